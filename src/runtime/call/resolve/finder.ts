import { Failure } from "../../failure.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import type { Entity } from "../../plan/plan.js";
import { fingerprint, own, pickBy } from "../../text/json.js";
import { walkPages } from "../requests/paging/walk.js";
import type { Session } from "../requests/session.js";
import {
  type Candidate,
  type Found,
  findExact,
  foldName,
  isDigits,
  mergeFound,
  readKey,
  toCandidate,
} from "./match.js";

const MAX_PAGES = 50;
const GLANCE_PAGES = 5;

const finders = new WeakMap<Session, Map<string, Finder>>();

/** The call's one finder for this list, so that a script or a list of items repeats no lookup. */
export function getFinder(session: Session, entity: Entity, search: Endpoint, parents: Values): Finder {
  const known = finders.get(session) ?? new Map<string, Finder>();
  finders.set(session, known);
  const id = fingerprint([entity, search.id, parents]);
  const finder = known.get(id) ?? new Finder(session, entity, search, parents);
  known.set(id, finder);
  return finder;
}

/** Reads an entity's records under one parent, and remembers them until the call changes such a record. */
export class Finder {
  /** The search's arguments, from the entity and from the call. */
  readonly searched: Values;
  private readonly query?: string;
  private readonly reads = new Map<string, Promise<Found>>();
  private writesSeen: number;

  constructor(
    private readonly session: Session,
    private readonly entity: Entity,
    readonly search: Endpoint,
    parents: Values,
  ) {
    // The search may be another list than the entity's own, with other arguments.
    const takes = (name = ""): boolean => own(search.fields, name) !== undefined;
    this.searched = { ...parents, ...pickBy(entity.with ?? {}, (_, name) => takes(name)) };
    this.query = takes(entity.query) ? entity.query : undefined;
    this.writesSeen = session.writes.length;
  }

  /** The records that may have this name. `key` is the field that the argument takes. */
  async find(name: string, key: string, isOneOfMany: boolean): Promise<Found> {
    const writes = this.session.writes.slice(this.writesSeen);
    if (writes.some(({ endpoint }) => endpoint.resource === this.search.resource)) this.forget();
    const found = await this.collect(name, key, isOneOfMany);
    if (this.writesSeen === this.session.writes.length || findExact(name, key, found).length > 0)
      return found;
    // Another kind of write may have made the record too.
    this.forget();
    return this.collect(name, key, isOneOfMany);
  }

  /** The record whose field `key` has this value. With `isGlance`, only the first few pages are read. */
  async findById(id: unknown, key: string, isGlance = false): Promise<Candidate | undefined> {
    const { candidates } = await this.list(isGlance ? GLANCE_PAGES : MAX_PAGES);
    return candidates.find((candidate) => String(readKey(candidate, key)) === String(id));
  }

  /** The record that an operation returns by itself, such as the current user. */
  async readOne(endpoint: Endpoint, given: Values = {}): Promise<Found> {
    return this.remember([endpoint.id, given], async () => {
      const values = await this.session.prepare(endpoint, given);
      const { response } = await this.session.send({ endpoint, values }, { fresh: this.isForWrite() });
      return { candidates: [toCandidate(response.data, this.entity, true)], isWhole: true };
    });
  }

  /** The API's search may heed case or skip a label, so the whole list is read where it finds no match. */
  private async collect(name: string, key: string, isOneOfMany: boolean): Promise<Found> {
    const { query, search } = this;
    const direct = isOneOfMany ? undefined : await this.readByKey(name, key);
    if (direct) return direct;
    if (query === undefined) return this.orByKey(name, key, await this.list());
    if (own(search.fields, query)?.required) return this.orByKey(name, key, await this.searchFor(name, key));
    if (isOneOfMany) {
      const all = await this.list();
      return this.orByKey(name, key, all.isWhole ? all : mergeFound(all, await this.searchFor(name, key)));
    }
    const found = await this.searchFor(name, key);
    const exact = findExact(name, key, found);
    const isId = exact.some((candidate) => String(readKey(candidate, key)) === name);
    if (isId || (exact.length > 0 && !isDigits(name))) return found;
    // Digits that are a name may be another record's ID too. Other digits are an ID, and only its name is sought.
    const all = await this.list(isDigits(name) && exact.length === 0 ? GLANCE_PAGES : MAX_PAGES);
    return mergeFound(found, all);
  }

  /** A list may leave out records that exist, so a name that it lacks is also tried as a key. */
  private async orByKey(name: string, key: string, found: Found): Promise<Found> {
    return findExact(name, key, found).length > 0 ? found : ((await this.readByKey(name, key)) ?? found);
  }

  /** Reads the record whose key this text may be, where the entity has a `get`. */
  private async readByKey(name: string, key: string): Promise<Found | undefined> {
    const { get } = this.entity;
    // Digits for a numeric ID must not be taken for the login "123".
    if (get === undefined || /\s/.test(name) || (isDigits(name) && get.key !== key)) return undefined;
    const endpoint = this.session.lookup(get.operation);
    const parents = pickBy(this.searched, (_, other) => own(endpoint.fields, other)?.in === "path");
    try {
      const found = await this.readOne(endpoint, { ...parents, [get.argument]: name });
      const [value] = found.candidates.map((record) => readKey(record, get.key));
      return typeof value === "string" && foldName(value) === foldName(name) ? found : undefined;
    } catch (error) {
      if (this.session.halt) throw Failure.from(error);
      return undefined;
    }
  }

  private searchFor(name: string, key: string): Promise<Found> {
    // A record whose ID is this text wins over every name, so no later page can change the choice.
    const until = (items: unknown[]): boolean =>
      items.some((item) => readKey(toCandidate(item, this.entity), key) === name);
    return this.remember([name, key], () => this.walk({ [this.query ?? ""]: name }, MAX_PAGES, until));
  }

  private list(maxPages = MAX_PAGES): Promise<Found> {
    return this.reads.get(fingerprint(MAX_PAGES)) ?? this.remember(maxPages, () => this.walk({}, maxPages));
  }

  private async walk(query: Values, maxPages: number, until?: (items: unknown[]) => boolean): Promise<Found> {
    const { session, search: endpoint } = this;
    const values = await session.prepare(endpoint, { ...this.searched, ...query });
    const options = { fresh: this.isForWrite(), maxPages, until };
    const { items, incomplete } = await walkPages(session, { endpoint, values }, options);
    return { candidates: items.map((item) => toCandidate(item, this.entity)), isWhole: !incomplete };
  }

  private remember(what: unknown, read: () => Promise<Found>): Promise<Found> {
    const id = fingerprint(what);
    const reading = this.reads.get(id) ?? read();
    this.reads.set(id, reading);
    return reading;
  }

  private forget(): void {
    this.reads.clear();
    this.writesSeen = this.session.writes.length;
  }

  /** A write must not act on a cached list. */
  private isForWrite(): boolean {
    return this.session.call.route.risk !== "read";
  }
}

import type { Endpoint, Values } from "../../plan/endpoint.js";
import { render } from "../../plan/expression.js";
import type { Entity } from "../../plan/plan.js";
import type { Input } from "../../plan/tool.js";
import { own, pickBy, valueAt } from "../../text/json.js";
import { walkPages } from "../requests/paging/walk.js";
import type { Session } from "../requests/session.js";

export interface Candidate {
  id: unknown;
  labels: string[];
  item: unknown;
}

export interface Found {
  candidates: Candidate[];
  /** False where the list was too long to read to its end. */
  isWhole: boolean;
}

const MAX_PAGES = 50;
const GLANCE_PAGES = 5;

/** Letter case, spacing, a leading # or @ and a closing dot do not make another name. */
export const fold = (name: string): string =>
  name
    .normalize("NFKC")
    .trim()
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/^[#@](?=.)|(?<=.)\.$/g, "");

/** Reads an entity's records for one tool call. The whole list is read at most once. */
export class Finder {
  private readonly endpoint: Endpoint;
  /** The search's arguments, from the entity and from the call. */
  readonly searched: Values;
  private glance?: Promise<Found | undefined>;
  private everything?: Promise<Found>;

  constructor(
    private readonly session: Session,
    private readonly entity: Entity,
    { within }: Input,
    inputs: Values,
  ) {
    this.endpoint = session.lookup(entity.search);
    const given = within ? (render(within, { inputs }) as Values) : inputs;
    const isRequired = (name: string): boolean =>
      name !== entity.query && Boolean(own(this.endpoint.fields, name)?.required);
    this.searched = { ...pickBy(given, (_, name) => isRequired(name)), ...entity.with };
  }

  /** The records that may have this name. The API's search may heed case or skip a label, so the whole list
   * is read where it finds no match. It is also read for digits, which may be another record's ID. */
  async around(name: string, isOneOfMany: boolean): Promise<Found> {
    const { query } = this.entity;
    if (query === undefined) return this.all();
    const search = (): Promise<Found> => this.read({ [query]: name });
    if (own(this.endpoint.fields, query)?.required) return search();

    const hasIt = ({ candidates }: Found): boolean =>
      candidates.some(
        ({ id, labels }) =>
          String(id) === name || (!/^\d+$/.test(name) && labels.some((label) => fold(label) === fold(name))),
      );
    const first = await (isOneOfMany ? this.all() : search());
    if (isOneOfMany ? first.isWhole : hasIt(first)) return first;
    const second = await (isOneOfMany ? search() : this.all());
    const byId = new Map([...first.candidates, ...second.candidates].map((one) => [String(one.id), one]));
    return { candidates: [...byId.values()], isWhole: first.isWhole || second.isWhole };
  }

  /** Looks in the first few pages. The name only improves a message, so a failed lookup is ignored. */
  async nameOf(id: unknown): Promise<string | undefined> {
    this.glance ??= this.read({}, GLANCE_PAGES).catch(() => undefined);
    return (await this.glance)?.candidates.find((candidate) => String(candidate.id) === String(id))
      ?.labels[0];
  }

  private all(): Promise<Found> {
    this.everything ??= this.read({});
    return this.everything;
  }

  private async read(query: Values, maxPages = MAX_PAGES): Promise<Found> {
    const { session, endpoint, entity } = this;
    const values = await session.prepare(endpoint, { ...this.searched, ...query });
    const byId = new Map<string, Candidate>();
    const fresh = session.call.route.risk !== "read";
    const { items, incomplete } = await walkPages(session, { endpoint, values }, { fresh, maxPages });
    for (const item of items) {
      const id = valueAt(item, entity.id.split("."));
      const labels = entity.labels.flatMap((label) => valueAt(item, label.split(".")) ?? []).map(String);
      if (id !== undefined && id !== null) byId.set(String(id), { id, labels: labels.filter(Boolean), item });
    }
    return { candidates: [...byId.values()], isWhole: !incomplete };
  }
}

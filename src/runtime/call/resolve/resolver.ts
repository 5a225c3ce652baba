import { Failure } from "../../failure.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import type { Entity } from "../../plan/plan.js";
import { flatten, getItemSchema } from "../../plan/schema.js";
import type { Route } from "../../plan/tool.js";
import { own } from "../../text/json.js";
import { words } from "../../text/words.js";
import { conform } from "../arguments/validate.js";
import type { Session } from "../requests/session.js";
import { type Choice, chooseRecord, type Lookup } from "./choose.js";
import { getFinder } from "./finder.js";
import { readKey } from "./match.js";
import { findParents, type ParentSource } from "./parents.js";
import { listSlots, type Slot } from "./slots.js";

/** Above this many names in one list, reading the whole list is cheaper than a search for each. */
const MANY = 3;

/** Turns the names in one set of inputs into IDs. A slot is resolved once, after the parents that it needs. */
export class NameResolver implements ParentSource {
  readonly slots: Slot[];
  private readonly chosen = new Map<Slot, Choice[]>();

  constructor(
    readonly session: Session,
    readonly route: Route,
    inputs: Values,
    /** The inputs that hold IDs already. */
    private readonly settled: string[] = [],
  ) {
    const { registry } = session.call;
    this.slots = Object.entries(registry.getParameters(route)).flatMap(([name, parameter]) => {
      const value = own(inputs, name);
      return value === undefined || value === null ? [] : listSlots(name, value, parameter, registry.schemas);
    });
  }

  findEntity(slot: Slot): Entity | undefined {
    const entity = own(this.session.call.program.entities, slot.entity ?? "");
    return entity && slot.value !== null && !this.isNewId(slot) ? entity : undefined;
  }

  /** What each of the slot's values means. Two names for one record count once, or one person could get two messages. */
  async choose(slot: Slot, entity: Entity, trail: Slot[] = []): Promise<Choice[]> {
    const known = this.chosen.get(slot);
    if (known) return known;
    const { call } = this.session;
    const values = splitValues(slot);
    const isSettled = this.settled.includes(String(slot.path[0]));
    if (isSettled || values.every((value) => typeof value !== "string"))
      return listDistinct(values.map((id) => ({ id })));

    const lookup = await this.openLookup(slot, entity, trail);
    const path = this.route === call.route ? slot.path : undefined;
    const choices: Choice[] = [];
    for (const value of values) {
      const written = String(value);
      const mention = { entity: slot.entity ?? "", value: written, written, path, separator: slot.separator };
      const choice = await chooseRecord(lookup, mention, value);
      choices.push({ ...choice, id: conform(choice.id, lookup.schema, call.registry.schemas).value });
    }
    this.chosen.set(slot, listDistinct(choices));
    return listDistinct(choices);
  }

  async resolveSlot(slot: Slot, trail: Slot[], key?: string): Promise<unknown> {
    const entity = this.findEntity(slot);
    if (!entity) return slot.value;
    const choices = await this.choose(slot, entity, trail);
    const [first] = choices;
    if (!first || key === undefined || key === (slot.key ?? entity.id)) return joinValues(slot, choices);
    const lookup = await this.openLookup(slot, entity, trail);
    const record = first.record ?? (await (await lookup.openFinder()).findById(first.id, lookup.key));
    if (record) return readKey(record, key);
    throw new Failure("validation", `The ${key} of the ${slot.entity} ${first.id} could not be looked up.`);
  }

  /** The name of a record that was given by ID. It only improves a message, so a failed lookup is ignored. */
  async findName(slot: Slot, entity: Entity, id: unknown): Promise<string | undefined> {
    try {
      const lookup = await this.openLookup(slot, entity, []);
      return (await (await lookup.openFinder()).findById(id, lookup.key, true))?.labels[0];
    } catch {
      return undefined;
    }
  }

  private async openLookup(slot: Slot, entity: Entity, trail: Slot[]): Promise<Lookup> {
    const { session } = this;
    const { registry } = session.call;
    const searchId = slot.search ?? entity.search;
    // The server starts without the lookups that no listed argument needs.
    if (![searchId, entity.me, entity.get?.operation].every((id) => id === undefined || registry.find(id)))
      await registry.openCatalog();
    const search: Endpoint = session.lookup(searchId);
    return {
      session,
      entity,
      key: slot.key ?? entity.id,
      schema: getItemSchema(slot.schema, registry.schemas) ?? slot.schema,
      description: flatten(slot.schema, registry.schemas).description ?? "",
      isInPath: (slot.in ?? registry.findField(this.route, String(slot.path[0]))?.in) === "path",
      isOneOfMany: splitValues(slot).filter((value) => typeof value === "string").length > MANY,
      openFinder: async () =>
        getFinder(session, entity, search, await findParents(this, entity, search, [...trail, slot])),
      directFinder: () => getFinder(session, entity, search, {}),
    };
  }

  /** The ID in the body of a record that is being created refers to nothing yet. */
  private isNewId({ path, name, entity = "" }: Slot): boolean {
    const endpoint = this.session.call.registry.find(this.route.steps[0]?.operation ?? "");
    const noun = words(entity).join(" ");
    const isCreated = endpoint?.role === "create" && endpoint.resource === noun;
    return isCreated && path.length > 1 && words(name).join(" ") === `${noun} id`;
  }
}

const listDistinct = (choices: Choice[]): Choice[] => [
  ...new Map(choices.map((choice) => [String(choice.id), choice])).values(),
];

function splitValues({ value, separator }: Slot): unknown[] {
  if (Array.isArray(value)) return value;
  if (separator === undefined || typeof value !== "string") return [value];
  return value.split(separator).flatMap((item) => item.trim() || []);
}

/** The IDs in the form in which the names were given. */
export function joinValues({ value, separator }: Slot, choices: Choice[]): unknown {
  const ids = choices.map(({ id }) => id);
  return Array.isArray(value) ? ids : separator === undefined ? ids[0] : ids.join(separator);
}

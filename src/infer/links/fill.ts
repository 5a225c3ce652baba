import type { Link, LinkSource } from "../../runtime/plan/endpoint.js";
import { flatten, type Schemas } from "../../runtime/plan/schema.js";
import { shorten } from "../../runtime/text/words.js";
import type { EmbeddedResource } from "../resources/embedded.js";
import { findKeyProperty, findProperty, isSameKey, splitName } from "../resources/keys.js";
import { classifySchema, propertiesIn, readDescription } from "../responses/shapes.js";
import { findMap } from "../text/collections.js";
import type { Node, Slot } from "./nodes.js";

/** Values for some of a target's arguments. */
export type Filling = Map<Slot, LinkSource>;

/** The call that a link follows, and what it has to give. */
export interface Source {
  node: Node;
  holdings: EmbeddedResource[];
  schemas: Schemas;
}

/** Adds to a filling what the request had, and the owners that the answer names. */
export function complete(filling: Filling, target: Node, source: Source, anchor?: Slot): Filling {
  // Where a spec requires nothing, the IDs that a method had are still what its kin are aimed at.
  const takesAll = source.node.info.subject.isAction && isKin(target, source.node);
  for (const slot of target.slots) {
    if (filling.has(slot) || !(slot.field.required || takesAll)) continue;
    // The thing that the link is about must not fill a second part, as in "merge this into itself".
    if (!slot.step && anchor?.things.some((resource) => slot.things.includes(resource))) continue;
    const found =
      fromRequest(slot, source) ??
      (anchor &&
        slot.step &&
        findMap(source.holdings, (holding) => fromHolding(holding, slot, target, source.schemas)));
    found?.forEach((value, filled) => void filling.set(filled, value));
  }
  return filling;
}

const isKin = ({ endpoint, anchors }: Node, source: Node): boolean =>
  endpoint.resource === source.endpoint.resource &&
  endpoint.role !== "create" &&
  !anchors.some(({ field }) => field.required);

/** What the request alone can fill, as after a call that failed. */
export const carried = (target: Node, source: Source): Filling => complete(new Map(), target, source);

export const openSlots = (filling: Filling, target: Node): Slot[] =>
  target.slots.filter((slot) => slot.field.required && !filling.has(slot));

export const lacksId = (filling: Filling, target: Node): boolean =>
  openSlots(filling, target).some(({ step, things }) => step || things.length > 0);

export function linkTo(on: Link["on"], target: Node, filling: Filling, why: string): Link {
  // An argument's name never starts with `_`, so it is safe as a key.
  const values: Link["with"] = {};
  for (const slot of target.slots) {
    const value = filling.get(slot);
    if (value) values[slot.argument] = value;
  }
  return { on, operation: target.endpoint.id, with: values, why };
}

export const purposeOf = ({ endpoint }: Node): string => shorten(endpoint.summary, 80);

export function fromRequest(slot: Slot, { node, schemas }: Source): Filling | undefined {
  const same =
    (slot.step &&
      node.slots.find((given) => inSamePlace(given, slot) && isSameKey(given.field, slot.field, schemas))) ??
    node.slots.findLast((given) => isSame(given, slot, schemas));
  if (!same) return undefined;
  const filling: Filling = new Map().set(slot, { request: same.argument });
  for (const companion of slot.companions) {
    const given = same.companions.find(({ field }) => field.name === companion.field.name);
    if (given) filling.set(companion, { request: given.argument });
  }
  return filling;
}

const inSamePlace = (one: Slot, other: Slot): boolean =>
  one.step !== undefined &&
  one.things[0] === other.things[0] &&
  one.step.place === other.step?.place &&
  one.step.parameters.indexOf(one.field.name) === other.step.parameters.indexOf(other.field.name);

function isSame(given: Slot, wanted: Slot, schemas: Schemas): boolean {
  const one = given.field;
  const other = wanted.field;
  if (given.things.length > 0 || wanted.things.length > 0) {
    const isAmong =
      given.things.length > 0 && given.things.every((resource) => wanted.things.includes(resource));
    const fitsCount = (): boolean =>
      classifySchema(one.schema, schemas) !== "list" || classifySchema(other.schema, schemas) === "list";
    return isAmong && fitsCount() && isSameKey(one, other, schemas);
  }
  // What is no ID is carried only where it is plainly the same setting: a tenant, an API version.
  if (one.name !== other.name || one.in !== other.in || one.in === "body" || one.in === "payload")
    return false;
  return (
    one.in === "header" || readDescription(one.schema, schemas) === readDescription(other.schema, schemas)
  );
}

export function fromHolding(
  holding: EmbeddedResource,
  slot: Slot,
  target: Node,
  schemas: Schemas,
): Filling | undefined {
  const { resource, path, properties, reference } = holding;
  if (!slot.things.includes(resource)) return undefined;
  const key = reference ?? findKeyProperty(slot.field, slot.alias ?? resource, properties, schemas);
  if (key === undefined) return undefined;
  if (reference && !isSameKey({ name: key, schema: properties[key] ?? {} }, slot.field, schemas))
    return undefined;
  const isList = classifySchema(properties[key] ?? {}, schemas) === "list";
  const filling: Filling = new Map().set(slot, { answer: path.concat(key, isList ? "0" : []) });
  for (const companion of slot.companions) {
    const found = companionIn(holding, companion, schemas);
    if (!found) return undefined;
    filling.set(companion, { answer: path.concat(found) });
  }
  // An argument that takes IDs of several kinds comes with one that says which.
  for (const other of splitName(slot.field.name).noun === "" ? target.slots : []) {
    const value = flatten(other.field.schema, schemas).enum?.find(
      (option) => splitName(String(option)).noun === resource,
    );
    if (value !== undefined) filling.set(other, { value });
  }
  return filling;
}

function companionIn(
  { properties }: EmbeddedResource,
  { field }: Slot,
  schemas: Schemas,
): string[] | undefined {
  const name = findProperty(field.name, properties);
  if (name === undefined) return undefined;
  const schema = properties[name] ?? {};
  if (classifySchema(schema, schemas) !== "object") return [name];
  const key = findKeyProperty(field, splitName(name).noun, propertiesIn(schema, schemas), schemas);
  return key === undefined ? undefined : [name, key];
}

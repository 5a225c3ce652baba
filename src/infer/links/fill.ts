import type { Link, LinkSource } from "../../runtime/plan/endpoint.js";
import { flatten, type Schemas } from "../../runtime/schema.js";
import { shorten } from "../../runtime/words.js";
import { firstOf } from "../collections.js";
import type { Holding } from "../holdings.js";
import { isSameKey, keyProperty, splitName } from "../keys.js";
import { squash } from "../nouns.js";
import { aboutOf, kindOf, propertiesIn } from "../shapes.js";
import type { Node, Slot } from "./nodes.js";

/** Values for some of a target's arguments. */
export type Filling = Map<Slot, LinkSource>;

/** The call that a link follows, and what it has to give. */
export interface Source {
  node: Node;
  holdings: Holding[];
  schemas: Schemas;
}

/** Completes a filling with what the request had, and with the owners that the answer names. */
export function completed(start: Filling, target: Node, source: Source): Filling {
  const filling = new Map(start);
  const used = new Set([...start.keys()].flatMap(({ things }) => things));
  for (const slot of target.slots) {
    // Where a spec requires nothing, the IDs that the call had are still what the next one is aimed at.
    const isNeeded =
      slot.field.required ||
      (!target.anchors.some(({ field }) => field.required) && isKin(target, source.node));
    // The thing that the link is about must not fill a second part, as in "merge this into itself".
    if (filling.has(slot) || !isNeeded || (!slot.step && slot.things.some((thing) => used.has(thing))))
      continue;
    const fromAnswer = (holding: Holding): Filling | undefined =>
      fromHolding(holding, slot, target, source.schemas);
    const found = fromRequest(slot, target, source) ?? (slot.step && firstOf(source.holdings, fromAnswer));
    for (const [filled, value] of found ?? []) if (!start.has(filled)) filling.set(filled, value);
  }
  return filling;
}

const isKin = (target: Node, source: Node): boolean =>
  target.endpoint.thing === source.endpoint.thing &&
  source.outline.subject.isAction &&
  target.endpoint.role !== "create";

/** What the request alone can fill, as after a call that failed. */
export const carried = (target: Node, source: Source): Filling =>
  completed(new Map(), target, { ...source, holdings: [] });

export const openSlots = (filling: Filling, target: Node): Slot[] =>
  target.slots.filter((slot) => slot.field.required && !filling.has(slot));

export const lacksId = (filling: Filling, target: Node): boolean =>
  openSlots(filling, target).some(({ step, things }) => step || things.length > 0);

export function linkTo(on: Link["on"], target: Node, filling: Filling, why: string): Link {
  const values = target.slots.flatMap((slot) =>
    filling.has(slot) ? [[slot.argument, filling.get(slot)]] : [],
  );
  return { on, operation: target.endpoint.id, with: Object.fromEntries(values), why };
}

export const purposeOf = ({ endpoint }: Node): string => shorten(endpoint.summary, 80);

/** The other parts of an address such as `{owner}/{repo}`, which must come from the same place. */
const companionsOf = (slot: Slot, { slots }: Node): Slot[] =>
  slots.filter(
    (other) => other !== slot && other.step && other.step === slot.step && other.things.length === 0,
  );

export function fromRequest(slot: Slot, target: Node, { node, schemas }: Source): Filling | undefined {
  const same =
    node.slots.find((given) => inSamePlace(given, slot) && isSameKey(given.field, slot.field, schemas)) ??
    node.slots.findLast((given) => isSame(given, slot, schemas));
  if (!same) return undefined;
  const filling: Filling = new Map([[slot, { request: same.argument }]]);
  for (const companion of slot.things.length > 0 ? companionsOf(slot, target) : []) {
    const given = companionsOf(same, node).find(({ field }) => field.name === companion.field.name);
    if (given) filling.set(companion, { request: given.argument });
  }
  return filling;
}

const inSamePlace = (one: Slot, other: Slot): boolean =>
  one.step !== undefined &&
  one.step.place === other.step?.place &&
  one.things[0] === other.things[0] &&
  one.step.parameters.indexOf(one.field.name) === other.step.parameters.indexOf(other.field.name);

function isSame(given: Slot, wanted: Slot, schemas: Schemas): boolean {
  const [one, other] = [given.field, wanted.field];
  if (given.things.length > 0 || wanted.things.length > 0) {
    const fitsCount = kindOf(one.schema, schemas) !== "list" || kindOf(other.schema, schemas) === "list";
    const isAmong = given.things.length > 0 && given.things.every((thing) => wanted.things.includes(thing));
    return isAmong && fitsCount && isSameKey(one, other, schemas);
  }
  // What is no ID is carried only where it is plainly the same setting: a tenant, an API version.
  if (one.name !== other.name || one.in !== other.in || one.in === "body" || one.in === "payload")
    return false;
  return one.in === "header" || aboutOf(one.schema, schemas) === aboutOf(other.schema, schemas);
}

export function fromHolding(
  holding: Holding,
  slot: Slot,
  target: Node,
  schemas: Schemas,
): Filling | undefined {
  const { thing, path, properties, reference } = holding;
  if (!slot.things.includes(thing)) return undefined;
  const key = reference ?? keyProperty(slot.field, slot.alias ?? thing, properties, schemas);
  if (key === undefined) return undefined;
  if (reference && !isSameKey({ name: key, schema: properties[key] ?? {} }, slot.field, schemas))
    return undefined;
  const filling: Filling = new Map([[slot, { answer: [...path, key] }]]);
  for (const companion of companionsOf(slot, target)) {
    const found = companionIn(holding, companion, schemas);
    if (!found) return undefined;
    filling.set(companion, { answer: [...path, ...found] });
  }
  // An argument that takes IDs of several kinds comes with one that says which.
  for (const other of splitName(slot.field.name).noun === "" ? target.slots : []) {
    const value = flatten(other.field.schema, schemas).enum?.find(
      (option) => splitName(String(option)).noun === thing,
    );
    if (value !== undefined) filling.set(other, { value });
  }
  return filling;
}

function companionIn({ properties }: Holding, { field }: Slot, schemas: Schemas): string[] | undefined {
  const [name, schema] = Object.entries(properties).find(([key]) => squash(key) === squash(field.name)) ?? [];
  if (name === undefined || !schema) return undefined;
  if (kindOf(schema, schemas) !== "object") return [name];
  const key = keyProperty(field, splitName(name).noun, propertiesIn(schema, schemas), schemas);
  return key === undefined ? undefined : [name, key];
}

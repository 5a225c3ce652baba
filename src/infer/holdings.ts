import type { Api } from "../openapi/api.js";
import type { Schema } from "../runtime/schema.js";
import { isAboutAnswer } from "./envelope.js";
import { ID_KEYS, splitName } from "./keys.js";
import { memoize } from "./memoize.js";
import type { Outline } from "./outline.js";
import { bareReferences, thingCalled } from "./references.js";
import { elementOf, kindOf, propertiesIn } from "./shapes.js";
import { vocabularyOf } from "./vocabulary.js";

/** A thing that an answer holds, whole or as a reference. */
export interface Holding {
  thing: string;
  /** To the object that has `properties`. A list on the way stands for its first item. */
  path: string[];
  properties: Record<string, Schema>;
  /** Set where one of the properties is all there is of the thing, as `space_id` is. */
  reference?: string;
  /** How many things lie between it and the answer: 0 for what was asked for. */
  depth: number;
}

const MAX_PATH = 3;
const MAX_HOLDINGS = 24;

/** The things in an operation's answer, nearest first. */
export const heldBy = memoize((outline: Outline, api: Api): Holding[] => {
  const { item, role } = outline;
  if (!item) return [];
  const vocabulary = vocabularyOf(api);
  const properties = propertiesIn(item.schema, api.schemas);
  const hasKey = Object.keys(properties).some((name) => splitName(name).key !== "");
  const isOwn = hasKey && role !== "delete" && (role !== "act" || item.schema.$ref === undefined);
  const thing = vocabulary.ofSchema(item.schema) ?? (isOwn ? vocabulary.ofOutline(outline) : undefined);
  const inner = within(properties, MAX_PATH, api).map((held) => ({
    ...held,
    path: [...item.path, ...held.path],
    depth: held.depth + (hasOwnId(properties) ? 1 : 0),
  }));
  return [...(thing ? [{ thing, path: item.path, properties, depth: 0 }] : []), ...inner];
});

const hasOwnId = memoize((properties: Record<string, Schema>): boolean =>
  Object.keys(properties).some((name) => {
    const { noun, key } = splitName(name);
    return noun === "" && key !== "";
  }),
);

const foundWithin = memoize((_: Record<string, Schema>): Holding[][] => []);

function within(properties: Record<string, Schema>, reach: number, api: Api): Holding[] {
  const known = foundWithin(properties);
  known[reach] ??= Object.entries(properties)
    .flatMap(([name, schema]) => inProperty(name, schema, properties, reach, api))
    .sort((a, b) => a.depth - b.depth)
    .slice(0, MAX_HOLDINGS);
  return known[reach];
}

function inProperty(
  name: string,
  schema: Schema,
  siblings: Record<string, Schema>,
  reach: number,
  api: Api,
): Holding[] {
  const vocabulary = vocabularyOf(api);
  const { noun, key } = splitName(name);
  const value = elementOf(schema, api.schemas);
  const kind = kindOf(value, api.schemas);
  if (kind === "flag") return [];
  if (kind === "text" || kind === "number") {
    const thing = thingCalled(noun, vocabulary) ?? (ID_KEYS.has(key) ? noun : undefined);
    const refers = thing && (key !== "" || bareReferences(api).has(noun));
    return refers ? [{ thing, path: [], properties: siblings, reference: name, depth: 0 }] : [];
  }
  if (reach === 0 || (isAboutAnswer(name) && !vocabulary.ofNoun(noun))) return [];
  const properties = propertiesIn(value, api.schemas);
  const isThing = hasOwnId(properties);
  const thing = isThing ? (vocabulary.ofSchema(value) ?? thingCalled(noun, vocabulary)) : undefined;
  const inner = within(properties, reach - 1, api).map((held) => ({
    ...held,
    path: [name, ...held.path],
    depth: held.depth + (isThing ? 1 : 0),
  }));
  return thing ? [{ thing, path: [name], properties, depth: 0 }, ...inner] : inner;
}

import type { Api } from "../openapi/api.js";
import type { Schema } from "../runtime/schema.js";
import { distinct } from "./collections.js";
import { isAboutAnswer } from "./envelope.js";
import { hasKey, ID_KEYS, splitName } from "./keys.js";
import { memoize } from "./memoize.js";
import { mentions, wordsOf } from "./nouns.js";
import type { Outline } from "./outline.js";
import { bareReferences, thingCalled } from "./references.js";
import { answerNoun } from "./schema-nouns.js";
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
const MAX_HOLDINGS = 16;

/** The things in an operation's answer, nearest first. */
export const heldBy = memoize((outline: Outline, api: Api): Holding[] => {
  const { item } = outline;
  if (!item) return [];
  const properties = propertiesIn(item.schema, api.schemas);
  const thing = vocabularyOf(api).ofSchema(item.schema) ?? unnamedThing(outline, properties, api);
  const inner = nested(within(properties, MAX_PATH, api), item.path, hasOwnId(properties));
  return thing ? [{ thing, path: item.path, properties, depth: 0 }, ...inner] : inner;
});

/** An answer of no known kind is the operation's own thing, unless something speaks against it. */
function unnamedThing(outline: Outline, properties: Record<string, Schema>, api: Api): string | undefined {
  const vocabulary = vocabularyOf(api);
  const own = vocabulary.ofOutline(outline);

  if (!hasKey(properties) || outline.role === "delete" || outline.role === "act") return undefined;
  // A space's `members` may be memberships, whose IDs are no members' IDs.
  const noun = answerNoun(outline);
  const isOther =
    noun !== "" && vocabulary.isFetched(own) && !mentions(wordsOf(noun), wordsOf(own).at(-1) ?? "");
  return isOther && !isOwnCollection(outline) ? undefined : own;
}

const isOwnCollection = ({ wording: { steps }, subject }: Outline): boolean =>
  steps.every((step) => step === subject.step || step.parameters.length === 0);

const nested = (holdings: Holding[], under: string[], isThing: boolean): Holding[] =>
  holdings.map(({ thing, path, properties, depth, reference }) => ({
    thing,
    path: under.concat(path),
    properties,
    depth: isThing ? depth + 1 : depth,
    reference,
  }));

const hasOwnId = memoize((properties: Record<string, Schema>): boolean =>
  Object.keys(properties).some((name) => {
    const { noun, key } = splitName(name);
    return noun === "" && key !== "";
  }),
);

const foundWithin = memoize((_: Record<string, Schema>): Holding[][] => []);

function within(properties: Record<string, Schema>, reach: number, api: Api): Holding[] {
  const known = foundWithin(properties);
  if (known[reach]) return known[reach];
  const found: Holding[] = [];
  for (const [name, schema] of Object.entries(properties))
    found.push(...inProperty(name, schema, properties, reach, api));
  const nearestFirst = found.sort((a, b) => a.depth - b.depth);
  known[reach] = distinct(nearestFirst, ({ thing, reference }) =>
    reference ? `${thing}.${splitName(reference).key}` : thing,
  ).slice(0, MAX_HOLDINGS);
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
  const inner = nested(within(properties, reach - 1, api), [name], isThing);
  return thing ? [{ thing, path: [name], properties, depth: 0 }, ...inner] : inner;
}

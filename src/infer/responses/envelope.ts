import { flatten, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import { own } from "../../runtime/text/json.js";
import { firstOf, ranked } from "../text/collections.js";
import { memoize, memoizeText } from "../text/memoize.js";
import { isPlural, singular, squash, wordSet, wordsOf } from "../text/nouns.js";
import { elementOf, kindOf, propertiesIn, schemaAt } from "./shapes.js";

const LIST_KEYS =
  wordSet(`data items results result value values records entries elements content list rows hits
  resources objects nodes edges docs collection matches embedded response payload`);

/** Keys that tell about an answer and are no part of what was asked for, as words joined by spaces. */
const ABOUT_ANSWER = [
  /^(ok|success|status|code|message|kind|object|type|etag|href|ur[il]|self|api version|request id|took)$/,
  /^(errors?|warnings?|links?|included|expand|schemas|start( at| index)?|end|size|limit|offset)$/,
  /^(next|prev|previous|first|last|has|is|max|odata|incomplete)\b/,
  /\b(meta|metadata|page|paging|pagination|cursors?|total)\b|\b(count|token|marker)$/,
];

export const isAboutAnswer = memoizeText((key) =>
  ABOUT_ANSWER.some((pattern) => pattern.test(wordsOf(key).join(" "))),
);

/** What an answer holds besides such keys. `links` are contents after all where the operation is about links. */
function contentsOf(schema: Schema, names: readonly string[], schemas: Schemas): [string, Schema][] {
  const properties = propertiesIn(schema, schemas);
  const askedFor = [...new Set(names)].flatMap((name): [string, Schema][] => {
    const property = isAboutAnswer(name) && own(properties, name);
    return property && ["list", "object"].includes(kindOf(property, schemas)) ? [[name, property]] : [];
  });
  return withoutNotes(properties).concat(askedFor);
}

const withoutNotes = memoize((properties: Record<string, Schema>) =>
  Object.entries(properties).filter(([key]) => !isAboutAnswer(key)),
);

/** How many things an operation's own words promise. */
export type Expectation = "one" | "many" | "either";

interface Clues {
  expected: Expectation;
  /** The operation's own words. */
  names: readonly string[];
}

const MAX_DEPTH = 2;
const MAX_FIELDS_BESIDE = 6;

/** Where an answer's list sits. None where it is one thing that has lists, or several lists of equal claim. */
export function listPath(schema: Schema, clues: Clues, schemas: Schemas, depth = 0): string[] | undefined {
  if (kindOf(schema, schemas) === "list") return [];
  const contents = contentsOf(schema, clues.names, schemas);
  const { expected } = clues;
  if (depth > MAX_DEPTH || expected === "one" || (expected === "either" && contents.length > 1))
    return undefined;

  const hasId = contents.some(([key]) => squash(key) === "id");
  const lists = contents.flatMap(([key, property]) => {
    const fit = fitOf(key, clues.names);
    const isMany = isPlural(wordsOf(key).at(-1));
    const isPlausible = contents.length === 1 || (!hasId && isMany && contents.length <= MAX_FIELDS_BESIDE);
    if (fit === 0 && (expected === "either" ? !isMany : !isPlausible)) return [];
    const rest = listPath(property, { ...clues, expected: hasId ? "either" : expected }, schemas, depth + 1);
    if (!rest || (expected === "either" && rest.length === 0 && !isMany && fit < 3)) return [];
    const item = elementOf(schemaAt(property, rest, schemas) ?? {}, schemas);
    return [{ path: [key, ...rest], points: fit + (kindOf(item, schemas) === "object" ? 0.5 : 0) }];
  });
  const [best, second] = ranked(lists, ({ points }) => points);
  return best?.points === second?.points ? undefined : best?.path;
}

function fitOf(key: string, names: readonly string[]): number {
  if (LIST_KEYS.has(squash(key))) return 3;
  const head = singular(wordsOf(key).at(-1) ?? "");
  return names.some((word) => singular(word) === head) ? 2 : 0;
}

/** Where the thing sits in an answer that wraps it, as `{ data: … }` and `{ ok, user: … }` do. */
export function wrappedPath(schema: Schema, noun: string, schemas: Schemas): string[] {
  const contents = contentsOf(schema, [noun], schemas);
  if (contents.some(([key]) => squash(key) === "id")) return [];
  const isWrapper = (key: string): boolean =>
    contents.length === 1 || squash(key) === "data" || squash(key) === squash(noun);
  const inner = firstOf(contents, ([key, property]) =>
    isWrapper(key) &&
    flatten(property, schemas).type !== "array" &&
    Object.keys(propertiesIn(elementOf(property, schemas), schemas)).length > 0
      ? [key]
      : undefined,
  );
  return inner ?? [];
}

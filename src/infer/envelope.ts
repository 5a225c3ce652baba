import type { Schema, Schemas } from "../runtime/schema.js";
import { firstOf, ranked } from "./collections.js";
import { memoize, memoizeText } from "./memoize.js";
import { isPlural, singular, squash, wordSet, wordsOf } from "./nouns.js";
import { elementOf, kindOf, propertiesIn, schemaAt } from "./shapes.js";

const LIST_KEYS =
  wordSet(`data items results result value values records entries elements content list rows hits
  resources objects nodes edges docs collection matches embedded response payload`);

/** Keys that tell about an answer and are no part of what was asked for. */
const ABOUT_ANSWER =
  /^(ok|success|status|code|message|kind|object|type|etag|href|ur[il]|self|start|startat|startindex|end|size|limit|offset|apiversion|requestid|errors?|warnings?|links?|included|expand|schemas|took)$|^(next|prev|first|last|has|is|max|odata|incomplete)|meta|pag(e|ing|ination)|cursor|total|count$|token$|marker$/;

export const isAboutAnswer = memoizeText((key) => ABOUT_ANSWER.test(squash(key)));

const withoutNotes = memoize((properties: Record<string, Schema>) =>
  Object.entries(properties).filter((entry) => !isAboutAnswer(entry[0])),
);

const contentsOf = (schema: Schema, schemas: Schemas): [string, Schema][] =>
  withoutNotes(propertiesIn(schema, schemas));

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
  const contents = contentsOf(schema, schemas);
  const { expected } = clues;
  if (depth > MAX_DEPTH || expected === "one" || (expected === "either" && contents.length > 1))
    return undefined;

  const hasId = contents.some(([key]) => squash(key) === "id");
  const lists = contents.flatMap(([key, property]) => {
    const fit = fitOf(key, clues.names);
    const isMany = isPlural(wordsOf(key).at(-1));
    const isPlausible = contents.length === 1 || (!hasId && isMany && contents.length <= MAX_FIELDS_BESIDE);
    if (fit === 0 && !isPlausible) return [];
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
  const contents = contentsOf(schema, schemas);
  if (contents.some(([key]) => squash(key) === "id")) return [];
  const isWrapper = (key: string): boolean =>
    contents.length === 1 || squash(key) === "data" || squash(key) === squash(noun);
  const inner = firstOf(contents, ([key, property]) =>
    isWrapper(key) && Object.keys(propertiesIn(elementOf(property, schemas), schemas)).length > 0
      ? [key]
      : undefined,
  );
  return inner ?? [];
}

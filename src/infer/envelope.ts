import type { Schema, Schemas } from "../runtime/schema.js";
import { firstOf, ranked } from "./collections.js";
import { isPlural, singular, squash, wordSet, wordsOf } from "./nouns.js";
import { elementOf, kindOf, propertiesIn, schemaAt } from "./shapes.js";

const LIST_KEYS =
  wordSet(`data items results result value values records entries elements content list rows hits
  resources objects nodes edges docs collection matches embedded response payload`);

/** Keys that tell about an answer and are no part of what was asked for. */
const ABOUT_ANSWER =
  /^(ok|success|status|code|message|kind|object|type|etag|href|ur[il]|self|start|end|size|limit|offset|apiversion|requestid|errors?|warnings?|links?|included|expand|schemas|took)$|^(next|prev|first|last|has|is|max|odata|incomplete)|meta|pag(e|ing|ination)|cursor|total|count$|token$|marker$/;

export const isAboutAnswer = (key: string): boolean => ABOUT_ANSWER.test(squash(key));

const contentsOf = (schema: Schema, schemas: Schemas): [string, Schema][] =>
  Object.entries(propertiesIn(schema, schemas)).filter(([key]) => !isAboutAnswer(key));

/**
 * Where an answer's one list sits. `expected` says that the operation looks like a listing, so that other
 * fields beside the list do not make the answer a single thing. `names` are the operation's own words.
 */
export function listPath(
  schema: Schema,
  clues: { expected: boolean; names: readonly string[] },
  schemas: Schemas,
  depth = 0,
): string[] | undefined {
  if (kindOf(schema, schemas) === "list") return [];
  const contents = contentsOf(schema, schemas);
  if (depth > 2 || (!clues.expected && contents.length > 1)) return undefined;
  const hasId = contents.some(([key]) => squash(key) === "id");
  const lists = contents.flatMap(([key, property]) => {
    const fit = fitOf(key, clues.names);
    const direct = kindOf(property, schemas) === "list";
    if (hasId ? fit < 2 : !direct && fit === 0 && contents.length > 1 && !isPlural(wordsOf(key).at(-1)))
      return [];
    const rest = listPath(property, { ...clues, expected: clues.expected && !hasId }, schemas, depth + 1);
    if (!rest || (fit === 0 && contents.length > 6)) return [];
    const ofObjects =
      kindOf(elementOf(schemaAt(property, rest, schemas) ?? {}, schemas), schemas) === "object";
    return [{ path: [key, ...rest], points: fit + (ofObjects ? 0.5 : 0) }];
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
    isWrapper(key) && Object.keys(propertiesIn(property, schemas)).length > 0 ? [key] : undefined,
  );
  return inner ?? [];
}

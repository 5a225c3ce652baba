import { flatten, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import { findMap, sortByScore } from "../../runtime/text/collections.js";
import { own } from "../../runtime/text/json.js";
import { memoize, memoizeText } from "../../runtime/text/memoize.js";
import { isPlural, singular, splitWords, squash, wordSet } from "../text/nouns.js";
import { classifySchema, getElementSchema, propertiesIn, schemaAt } from "./shapes.js";

const LIST_KEYS =
  wordSet(`data items results result value values records entries elements content list rows hits
  resources objects nodes edges docs collection matches embedded response payload`);

/**
 * Keys that describe the response itself, not the data asked for. They are matched as words joined by spaces.
 */
const METADATA_KEYS = [
  /^(ok|success|status|code|message|kind|object|type|etag|href|ur[il]|self|api version|request id|took)$/,
  /^(errors?|warnings?|links?|included|expand|schemas|start( at| index)?|end|size|limit|offset)$/,
  /^(next|prev|previous|first|last|has|is|max|odata|incomplete)\b/,
  /\b(meta|metadata|page|paging|pagination|cursors?|total)\b|\b(count|token|marker)$/,
];

export const isResponseMetadata = memoizeText((key) =>
  METADATA_KEYS.some((pattern) => pattern.test(splitWords(key).join(" "))),
);

/** Lists a response's properties without its metadata. `links` is kept where the operation is about links. */
function listContents(schema: Schema, names: readonly string[], schemas: Schemas): [string, Schema][] {
  const properties = propertiesIn(schema, schemas);
  if (!names.some(isResponseMetadata)) return withoutMetadata(properties);
  const askedFor = [...new Set(names)].flatMap((name): [string, Schema][] => {
    const property = isResponseMetadata(name) && own(properties, name);
    return property && ["list", "object"].includes(classifySchema(property, schemas))
      ? [[name, property]]
      : [];
  });
  return withoutMetadata(properties).concat(askedFor);
}

const withoutMetadata = memoize((properties: Record<string, Schema>) =>
  Object.entries(properties).filter(([key]) => !isResponseMetadata(key)),
);

const includesId = memoize((contents: [string, Schema][]) => contents.some(([key]) => squash(key) === "id"));

/** How many resources an operation's name and summary suggest that it returns. */
export type Expectation = "one" | "many" | "either";

interface Clues {
  expected: Expectation;
  /** The words of the operation's name and path. */
  names: readonly string[];
}

const MAX_DEPTH = 2;
const MAX_FIELDS_BESIDE = 6;

/**
 * Finds the path of the list in a response. There is none where the response is one resource that contains
 * lists, or where several lists fit equally well.
 */
export function findListPath(
  schema: Schema,
  clues: Clues,
  schemas: Schemas,
  depth = 0,
): string[] | undefined {
  if (classifySchema(schema, schemas) === "list") return [];
  const { expected, names } = clues;
  if (depth > MAX_DEPTH || expected === "one") return undefined;
  const contents = listContents(schema, names, schemas);
  if (contents.length === 0 || (expected === "either" && contents.length > 1)) return undefined;
  // A large API returns the same record from many operations with the same name.
  const known = getListPaths(contents);
  const mark = `${depth} ${expected} ${names}`;
  if (!known.has(mark)) known.set(mark, chooseListPath(contents, clues, schemas, depth));
  return known.get(mark);
}

const getListPaths = memoize((_: [string, Schema][]) => new Map<string, string[] | undefined>());

function chooseListPath(
  contents: [string, Schema][],
  clues: Clues,
  schemas: Schemas,
  depth: number,
): string[] | undefined {
  const { expected } = clues;
  const hasId = includesId(contents);
  const lists = contents.flatMap(([key, property]) => {
    const fit = scoreListKey(key, clues.names);
    const isMany = isPlural(splitWords(key).at(-1));
    const isPlausible = contents.length === 1 || (!hasId && isMany && contents.length <= MAX_FIELDS_BESIDE);
    if (fit === 0 && (expected === "either" ? !isMany : !isPlausible)) return [];
    const rest = findListPath(
      property,
      { ...clues, expected: hasId ? "either" : expected },
      schemas,
      depth + 1,
    );
    if (!rest || (expected === "either" && rest.length === 0 && !isMany && fit < 3)) return [];
    const item = getElementSchema(schemaAt(property, rest, schemas) ?? {}, schemas);
    return [{ path: [key, ...rest], points: fit + (classifySchema(item, schemas) === "object" ? 0.5 : 0) }];
  });
  const [best, second] = sortByScore(lists, ({ points }) => points);
  return best?.points === second?.points ? undefined : best?.path;
}

function scoreListKey(key: string, names: readonly string[]): number {
  if (LIST_KEYS.has(squash(key))) return 3;
  const head = singular(splitWords(key).at(-1) ?? "");
  return names.some((word) => singular(word) === head) ? 2 : 0;
}

/** Finds the path of the resource in a response that wraps it, such as `{ data: … }` or `{ ok, user: … }`. */
export function findWrappedPath(schema: Schema, noun: string, schemas: Schemas): string[] {
  const contents = listContents(schema, [noun], schemas);
  if (includesId(contents)) return [];
  const isWrapper = (key: string): boolean =>
    contents.length === 1 || squash(key) === "data" || squash(key) === squash(noun);
  const inner = findMap(contents, ([key, property]) =>
    isWrapper(key) &&
    flatten(property, schemas).type !== "array" &&
    Object.keys(propertiesIn(getElementSchema(property, schemas), schemas)).length > 0
      ? [key]
      : undefined,
  );
  return inner ?? [];
}

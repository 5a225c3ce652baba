import type { Api, Operation } from "../../openapi/api.js";
import { type Problem, Problems } from "../../problem.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { didYouMean, listed } from "../../runtime/text/words.js";

export interface ScopeOptions {
  /** Where the spec is, as the manifest should name it. */
  spec: string;
  /** Only operations with one of these tags, or under one of `paths`. */
  tags?: string[];
  /** Path prefixes; `*` stands for any text. */
  paths?: string[];
  readOnly?: boolean;
}

/** The endpoints that the flags leave, and the `exclude` patterns that hold the catalog to them. */
export function applyScope(
  api: Api,
  endpoints: Endpoint[],
  options: ScopeOptions,
): { endpoints: Endpoint[]; exclude: string[] } {
  const wanted = chooseOperations(api, options);
  const chosen = endpoints.filter(({ id }) => wanted.has(id));
  const others = endpoints.filter(({ id }) => !wanted.has(id));
  const exclude = others.length > 0 ? ["*", ...buildPatterns(chosen, others).map((one) => `!${one}`)] : [];
  if (!options.readOnly) return { endpoints: chosen, exclude };

  const reads = chosen.filter(({ risk }) => risk === "read");
  const writes = chosen.filter(({ risk }) => risk !== "read");
  if (reads.length === 0) {
    const message = "none of the chosen operations is a read.";
    throw new Problems([{ place: { file: options.spec }, message, remedy: "Draft without --read-only." }]);
  }
  return { endpoints: reads, exclude: [...exclude, ...buildPatterns(writes, reads)] };
}

function chooseOperations({ operations }: Api, { spec, tags = [], paths = [] }: ScopeOptions): Set<string> {
  const filters = [
    ...tags.map((tag) => ({
      matches: operations.filter((one) => one.tags.some((own) => own.toLowerCase() === tag.toLowerCase())),
      complain: () => unknownTag(tag, operations),
    })),
    ...paths.map((path) => ({
      matches: operations.filter(isUnder(path)),
      complain: () => unknownPath(path, operations),
    })),
  ];
  const unmatched = filters.filter(({ matches }) => matches.length === 0);
  if (unmatched.length > 0) {
    throw new Problems(unmatched.map(({ complain }) => ({ place: { file: spec }, ...complain() })));
  }
  const chosen = filters.length > 0 ? filters.flatMap(({ matches }) => matches) : operations;
  return new Set(chosen.map(({ id }) => id));
}

/** A prefix ends where a segment does: `/user` takes `/user/keys` and `/user.info`, not `/users`. */
function isUnder(prefix: string): (operation: Operation) => boolean {
  const literals = prefix.replace(/^\/|\/$/g, "").split(/\*+/);
  const escaped = literals.map((literal) => literal.replace(/[^\w\s]/g, "\\$&")).join(".*");
  const pattern = new RegExp(`^/?${escaped}${escaped && "(?:$|[/.:#?])"}`);
  return ({ path }) => pattern.test(path);
}

function unknownTag(tag: string, operations: Operation[]): Omit<Problem, "place"> {
  const tags = [...new Set(operations.flatMap((operation) => operation.tags))];
  const otherwise =
    tags.length > 0 ? `The tags are ${listed(tags)}.` : "The spec has no tags; choose by path.";
  return {
    message: `no operation has the tag ${JSON.stringify(tag)}.`,
    remedy: didYouMean(tag, tags, otherwise),
  };
}

function unknownPath(path: string, operations: Operation[]): Omit<Problem, "place"> {
  const prefixes = operations.flatMap((operation) => listPathPrefixes(operation.path));
  const roots = new Set(operations.map((operation) => listPathPrefixes(operation.path)[0] ?? "/"));
  return {
    message: `no operation is under the path ${JSON.stringify(path)}.`,
    remedy: didYouMean(path, prefixes, `Paths start with ${listed([...roots], "or", 10)}.`),
  };
}

/** `/a/b.c` → `/a`, `/a/b`, `/a/b.c`. */
const listPathPrefixes = (path: string): string[] =>
  [...path.matchAll(/[^/.]+/g)].map((segment) => path.slice(0, segment.index + segment[0].length));

/** Few patterns that match all of `targets` and none of `spared`: by method, by an ID's namespace, or by path. */
function buildPatterns(targets: Endpoint[], spared: Endpoint[]): string[] {
  const sparedLines = spared.flatMap(({ id, method, path }) => [id, `${method} ${path}`, `* ${path}`]).sort();
  const patterns = targets.map(({ id, method, path }) => {
    const namespace = /^[a-z][\w-]*\//i.exec(id) ?? [];
    const under = ["*", method].flatMap((lead) =>
      listPathPrefixes(path).map((prefix) => `${lead} ${prefix}`),
    );
    const starts = [`${method} `, ...namespace, ...under];
    const widest = starts.find((start) => !start.includes("*", 1) && !anyStartsWith(sparedLines, start));
    if (widest) return `${widest}*`;
    return path.includes("*") ? id : `${method} ${path}`;
  });
  return [...new Set(patterns)];
}

function anyStartsWith(sorted: string[], start: string): boolean {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? "") < start) low = middle + 1;
    else high = middle;
  }
  return sorted[low]?.startsWith(start) ?? false;
}

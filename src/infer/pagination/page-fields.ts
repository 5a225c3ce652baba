import type { Schema, Schemas } from "../../runtime/plan/schema.js";
import type { OperationInfo } from "../operations/operation-info.js";
import { classifySchema, propertiesIn, type ValueKind } from "../responses/shapes.js";
import { findMap } from "../text/collections.js";
import { squash } from "../text/nouns.js";

// Patterns for response fields, most reliable first. Each is matched, ignoring case and punctuation, against a
// key alone and against the key prefixed with its parent's key.
const NEXT_CURSOR = [
  /^next(?!sync)\w*(cursor|token|marker)$/,
  /(cursors?|paging|pagination|page)(next|after)$/,
  /^(next|nextpage)offset$/,
  /^(end|after)?cursor$/,
  /^(continuation|pagination)(token)?$/,
  /^(continue|bookmark|scrollid|after|marker|lastevaluated\w+)$/,
];
const NEXT = [/^(odata)?next(page)?(url|uri|link|href)?$/];
const TOTAL = [
  /^total(count|items|results|records|elements|entries|size|hits|rows)?$/,
  /^(odatacount|numfound)$/,
];
const MORE = [/^(has|is)?(more|next)(page|pages|items|results)?$/, /^(is)?truncated$/];

/** The paths of the response fields that describe paging. `next` may hold a URL or a cursor. */
export type PageFields = Partial<Record<"nextCursor" | "next" | "total" | "more", string[]>>;

export function findPageFields({ response, items = [] }: OperationInfo, schemas: Schemas): PageFields {
  const candidates = response ? listCandidates(response, [], items, schemas) : [];
  const find = (patterns: RegExp[], ...kinds: ValueKind[]): string[] | undefined => {
    const fitting = candidates.filter(({ kind }) => kind === "any" || kinds.includes(kind));
    return findMap(
      patterns,
      (pattern) => fitting.find(({ names }) => names.some((name) => pattern.test(name)))?.path,
    );
  };
  const has = (key: string): boolean => candidates.some(({ path }) => path.join() === key);
  // `count` is often the size of one page; in `{ count, next, previous, results }` it is the total.
  const count = has("count") && has("next") && has("previous") ? ["count"] : undefined;
  return {
    nextCursor: find(NEXT_CURSOR, "text", "number"),
    next: find(NEXT, "text"),
    total: find(TOTAL, "number") ?? count,
    more: find(MORE, "flag"),
  };
}

interface Candidate {
  path: string[];
  schema: Schema;
  kind: ValueKind;
  names: [string, string];
}

const MAX_DEPTH = 3;

/** Lists the fields beside a list, shallowest first. It skips objects that are not about paging. */
function listCandidates(parent: Schema, path: string[], items: string[], schemas: Schemas): Candidate[] {
  const here = Object.entries(propertiesIn(parent, schemas)).map(
    ([key, schema]): Candidate => ({
      path: [...path, key],
      schema,
      kind: classifySchema(schema, schemas),
      names: [squash(key), squash(path.at(-1) ?? "") + squash(key)],
    }),
  );
  const mayHoldPaging = (candidate: Candidate): boolean =>
    candidate.path.at(-1) === items[path.length] || /meta|pag|link|cursor|next|info/.test(candidate.names[0]);
  const inner =
    path.length < MAX_DEPTH
      ? here.filter((candidate) => candidate.kind === "object" && mayHoldPaging(candidate))
      : [];
  return [
    ...here,
    ...inner.flatMap((candidate) => listCandidates(candidate.schema, candidate.path, items, schemas)),
  ];
}

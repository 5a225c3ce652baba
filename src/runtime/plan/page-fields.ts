import { words } from "../text/words.js";

// The names that APIs give to their paging metadata. Inference looks for them in a response's schema, and
// the server looks for them in the response itself, since many specs do not describe it.

/** The kinds of value that tell one paging field from another. `any` stands for an unknown type or null. */
type ValueKind = "text" | "number" | "flag" | "list" | "object" | "any";

/**
 * The kinds and names of each field, most reliable name first. A name is matched, ignoring case and
 * punctuation, against a key alone and against the key prefixed with its parent's key.
 */
const PAGE_FIELDS = {
  nextCursor: [
    ["text", "number"],
    /^next(?!sync)\w*(cursor|token|marker)$/,
    /(cursors?|paging|pagination|page)(next|after)$/,
    /^(next|nextpage)offset$/,
    /^(end|after)?cursor$/,
    /^(continuation|pagination)(token)?$/,
    /^(continue|bookmark|scrollid|after|marker|lastevaluated\w+)$/,
  ],
  /** A URL or a cursor. */
  next: [["text"], /^(odata)?next(page)?(url|uri|link|href)?$/],
  total: [
    ["number"],
    /^total(count|items|results|records|elements|entries|size|hits|rows)?$/,
    /^(odatacount|numfound)$/,
  ],
  more: [["flag"], /^(has|is)?(more|next)(page|pages|items|results)?$/, /^(is)?truncated$/],
  isLast: [["flag"], /^(is)?last(page)?$/],
  /** Set by a search that gave up before it had looked everywhere. */
  isPartial: [["flag"], /^(incomplete(results|search)|timedout)$/],
  pageNumber: [["number"], /^(current)?page(number|num|no|index)?$/, /^paginationcurrent$/],
  pageCount: [["number"], /^(total|num|nb|numberof)?pages$/, /^(total)?pages?count$/, /^lastpage$/],
  pageSize: [["number"], /^((items|results)?perpage|pagesize|pagelen)$/, /^(limit|maxresults)$/],
} satisfies Record<string, [ValueKind[], ...RegExp[]]>;

/** The path of each paging field that a response has. */
export type PageFields = Partial<Record<keyof typeof PAGE_FIELDS, string[]>>;

/** Lists the fields of a schema or a value, each with its kind. */
export type FieldLister<Node> = (node: Node) => [key: string, kind: ValueKind, child: Node][];

const MAX_DEPTH = 3;

/** Finds the paging fields of a response whose list is at the path `items`. */
export function findPageFields<Node>(response: Node, items: string[], list: FieldLister<Node>): PageFields {
  const candidates = listCandidates(response, [], items, list);
  const match = (kinds: ValueKind[], pattern: RegExp): string[] | undefined =>
    candidates.find(
      ({ kind, names }) =>
        (kind === "any" || kinds.includes(kind)) && names.some((name) => pattern.test(name)),
    )?.path;
  const found: PageFields = {};
  for (const [field, [kinds, ...patterns]] of Object.entries(PAGE_FIELDS)) {
    let path: string[] | undefined;
    for (const pattern of patterns) path ??= match(kinds, pattern);
    if (path) found[field as keyof PageFields] = path;
  }
  // These names are too common to mean paging, except among their usual neighbours.
  if (match(["text"], /^previous$/) && found.next) found.total ??= match(["number"], /^count$/);
  if (found.pageCount) {
    found.pageNumber ??= match(["number"], /^number$/);
    found.pageSize ??= match(["number"], /^size$/);
  }
  return found;
}

interface Candidate {
  path: string[];
  kind: ValueKind;
  names: [alone: string, withParent: string];
}

/** Lists the fields beside a list, shallowest first. It skips objects that are not about paging. */
function listCandidates<Node>(
  parent: Node,
  path: string[],
  items: string[],
  list: FieldLister<Node>,
): Candidate[] {
  const prefix = words(path.at(-1) ?? "").join("");
  const here: Candidate[] = [];
  const inner: Candidate[] = [];
  for (const [key, kind, child] of list(parent)) {
    const name = words(key).join("");
    here.push({ path: [...path, key], kind, names: [name, prefix + name] });
    const mayHoldPaging = key === items[path.length] || /meta|pag|link|cursor|next|info/.test(name);
    if (kind === "object" && mayHoldPaging && path.length < MAX_DEPTH)
      inner.push(...listCandidates(child, [...path, key], items, list));
  }
  return [...here, ...inner];
}

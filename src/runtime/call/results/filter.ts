import { Failure } from "../../failure.js";
import { parseExpression, search } from "../../text/jmespath.js";
import { isRecord } from "../../text/json.js";
import { listed } from "../../text/words.js";
import { type Invocation, warn } from "../context/invocation.js";

/** The two views of a response that a filter may be written for. */
export interface Views {
  /** As the API gave it. */
  whole: unknown;
  /** What `data` would hold with no filter, before anything is trimmed from it. */
  data: unknown;
}

export interface Filtered {
  data: unknown;
  /** The rows that `data` was made from. Absent where the filter makes something else, such as one total. */
  rows?: unknown[];
}

interface FilterInput {
  views: Views;
  /** Gives the copy of a view that the filter may see, with the same rows in the same order. */
  prepare(view: unknown): unknown;
  /** The rows, where the response is one list. */
  list?: unknown[];
  hasWritten: boolean;
}

/** Applies `response_filter`. Returns nothing if it fails after a write, which must not look like a failure. */
export function applyFilter(call: Invocation, filter: string, input: FilterInput): Filtered | undefined {
  const { views, prepare, list, hasWritten } = input;
  const attempts: (Attempt & { original: unknown })[] = [];
  for (const original of listRoots(filter, views)) {
    attempts.push({ ...attempt(filter, prepare(original)), original });
    if (!isBlank(attempts.at(-1)?.data)) break;
  }
  // An empty list shows that the filter fits that view, where null shows only that it found no such field.
  const best =
    attempts.find(({ data }) => !isBlank(data)) ??
    attempts.find(({ data }) => data !== undefined && data !== null) ??
    attempts[0];
  if (best && best.error === undefined) {
    if (isBlank(best.data)) warn(call, `response_filter matched nothing. ${describeViews(views)}`);
    const originals = listRows(best.original);
    const wanted = new Set(list ?? originals);
    const rows = new Map(listRows(best.root).map((row, at) => [row, originals[at]]));
    const kept = findKeptRows(filter, best, (row) => rows.has(row) && wanted.has(rows.get(row)));
    return { data: best.data, rows: kept?.map((row) => rows.get(row)) };
  }
  const problem = `response_filter failed: ${best?.error}`;
  if (!hasWritten) throw new Failure("validation", problem, { suggestion: describeViews(views) });
  warn(call, `${problem} The write was made, and its response is shown unfiltered.`);
  return undefined;
}

/** The values that a filter may start from, in the order in which they are tried. */
function listRoots(filter: string, { whole, data }: Views): unknown[] {
  const keys = isRecord(whole) ? Object.keys(whole) : [];
  // Text in quotes is no field, and neither is one that follows a dot or opens a row's condition.
  const names: string[] = filter.replace(/'[^']*'|`[^`]*`/g, "").match(/(?<![\w.?&])\w+/g) ?? [];
  if (!names.includes("data")) {
    // `length(@)` means the number of rows, and not that of the keys around them.
    const isForRows =
      Array.isArray(data) && /\[|\blength\(\s*@/.test(filter) && !keys.some((key) => filter.includes(key));
    return [...new Set(isForRows ? [data, whole] : [whole, data])];
  }
  const result = { ...(isRecord(whole) && whole), data };
  // The API's own `data` comes first, unless the filter takes for a list what only the result shows as one.
  const isOwn = keys.includes("data") && (!Array.isArray(data) || /\bdata\./.test(filter));
  const isOfRow = Array.isArray(whole) && /^\s*\[[^d]/.test(filter);
  return isOwn || isOfRow ? [whole, result] : [result, whole];
}

const MAX_LIST_DEPTH = 5;

/** The items of each list in a response, apart from the lists within those items. */
function listRows(value: unknown, depth = 0): unknown[] {
  if (Array.isArray(value)) return value;
  if (!isRecord(value) || depth === MAX_LIST_DEPTH) return [];
  return Object.values(value).flatMap((part) => listRows(part, depth + 1));
}

interface Attempt {
  root: unknown;
  data?: unknown;
  error?: string;
}

function attempt(filter: string, root: unknown): Attempt {
  try {
    return { root, data: search(parseExpression(filter), root) };
  } catch (error) {
    return { root, error: (error as Error).message };
  }
}

function isBlank(value: unknown): boolean {
  if (Array.isArray(value)) return value.every((item) => item === null);
  return isRecord(value) ? Object.values(value).every(isBlank) : value === null || value === undefined;
}

const MAX_PREFIXES = 12;

/**
 * A filter usually picks rows and then reshapes them, as `data[?open].{id: id}` does. The longest start of the
 * filter that gives whole rows, here `data[?open]`, tells which rows those were.
 */
function findKeptRows(
  filter: string,
  { root, data }: Attempt,
  isRow: (value: unknown) => boolean,
): unknown[] | undefined {
  const asRows = (value: unknown): unknown[] | undefined => {
    const items = Array.isArray(value) ? value : [value];
    const count = Array.isArray(data) && Array.isArray(value) ? data.length : 1;
    return items.length === count && items.every(isRow) ? items : undefined;
  };
  const ends = [...filter.matchAll(/[.|[]/g)].map(({ index }) => index).slice(-MAX_PREFIXES);
  let kept = asRows(data);
  for (const end of ends.reverse()) kept ??= asRows(attempt(filter.slice(0, end), root).data);
  return kept;
}

function describeViews({ whole, data }: Views): string {
  const [first] = Array.isArray(data) ? data : [data];
  const fields = isRecord(first) ? listed(Object.keys(first), "and", 30) : "";
  const layout = Array.isArray(data)
    ? `data is a list, so start with data[] or data[0]${fields && `; a row has ${fields}`}.`
    : `data ${fields ? `has ${fields}` : "is no JSON object"}.`;
  return isRecord(whole) && Array.isArray(data)
    ? `${layout} The API's response has ${listed(Object.keys(whole))}.`
    : layout;
}

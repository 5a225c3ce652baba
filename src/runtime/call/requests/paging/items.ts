import type { Endpoint } from "../../../plan/endpoint.js";
import { isRecord, valueAt } from "../../../text/json.js";
import { words } from "../../../text/words.js";

export interface ItemList {
  items: unknown[];
  path: string[];
  /** Whether the rest of the response is only paging metadata. */
  isAll: boolean;
}

const ENVELOPE_WORDS = new Set(
  "total count size page pages per limit offset start at max next prev previous first last cursor cursors token has more is results result items entries elements records paging pagination meta metadata response info links link href url uri self ok success object kind etag incomplete index number current after before odata context".split(
    " ",
  ),
);

const isEnvelope = (key: string): boolean => words(key).every((word) => ENVELOPE_WORDS.has(word));

/** Finds the list in a response: where the spec says it is, or else the only list among the paging fields. */
export function listIn(data: unknown, endpoint?: Endpoint): ItemList | undefined {
  if (Array.isArray(data)) return { items: data, path: [], isAll: true };
  if (!isRecord(data)) return undefined;
  const declared =
    endpoint?.items?.length && Array.isArray(valueAt(data, endpoint.items)) ? endpoint.items : undefined;
  const lists = Object.keys(data).filter((key) => Array.isArray(data[key]) && !/^_?links$/.test(key));
  const path = declared ?? lists;
  if (!declared && lists.length !== 1) return undefined;

  const paging = [endpoint?.paging?.next, endpoint?.paging?.total, endpoint?.paging?.more].map((at) =>
    at?.at(-1),
  );
  const isAll = path.every((step, depth) =>
    Object.entries(valueAt(data, path.slice(0, depth)) as object).every(
      ([key, value]) => key === step || value === null || paging.includes(key) || isEnvelope(key),
    ),
  );
  return declared || (isAll && endpoint) || endpoint?.paging
    ? { items: valueAt(data, path) as unknown[], path, isAll }
    : undefined;
}

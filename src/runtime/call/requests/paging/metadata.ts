import { type FieldLister, findPageFields } from "../../../plan/page-fields.js";
import { isRecord, valueAt } from "../../../text/json.js";
import type { Exchange } from "../../context/exchange.js";
import { listIn } from "./items.js";

/** What a response says about its list, in its body or its headers. */
export interface PageMetadata {
  total?: number;
  /** Whether more items follow. */
  more?: boolean;
  /** The next cursor or URL. It is null where the response says that there is none. */
  pointer?: unknown;
  /** Whether the API says that it did not find every item. */
  isPartial: boolean;
  pageNumber?: number;
  pageCount?: number;
  pageSize?: number;
}

export const toCount = (value: unknown): number | undefined =>
  /^\d+$/.test(String(value)) ? Number(value) : undefined;

/** What APIs write in place of a next cursor on the last page. */
const NO_POINTER = new Set<unknown>(["", false, 0, "0", -1]);

const CURSOR_HEADERS = [
  "x-next-cursor",
  "x-next-token",
  "x-next-page-token",
  "x-ms-continuation",
  "x-ms-continuationtoken",
  "x-continuation-token",
];

const listFields: FieldLister<unknown> = (parent) =>
  Object.entries(isRecord(parent) ? parent : {}).map(([key, value]) => {
    if (typeof value === "string") return [key, /^\d{1,15}$/.test(value) ? "any" : "text", value];
    if (typeof value === "number") return [key, "number", value];
    if (typeof value === "boolean") return [key, "flag", value];
    return [key, value === null ? "any" : Array.isArray(value) ? "list" : "object", value];
  });

/** Reads a page's metadata from where the plan says it is, or else from where APIs usually put it. */
export function readPageMetadata({ endpoint, response }: Exchange, itemCount: number): PageMetadata {
  const { data, headers } = response;
  const { paging } = endpoint;
  const found = findPageFields(data, listIn(data, endpoint)?.path ?? [], listFields);
  const at = (path: string[] | undefined): unknown => path && valueAt(data, path);
  const findCount = (path: string[] | undefined, ...names: string[]): number | undefined =>
    [at(path), ...names.map((name) => headers[name])].map(toCount).find((count) => count !== undefined);

  const totals = [
    findCount(paging?.total),
    findCount(undefined, "x-total-count", "x-total", "total-count", "x-wp-total", "x-pagination-total-count"),
    toCount(/^(?!bytes).*\/(\d+)$/.exec(headers["content-range"] ?? "")?.[1]),
    findCount(found.total),
  ];
  const [more, isLast] = [at(paging?.more ?? found.more), at(found.isLast)];
  const cursors =
    paging?.style === "cursor" ? [at(found.nextCursor), ...CURSOR_HEADERS.map((name) => headers[name])] : [];
  const guesses = [...cursors, at(found.next)].filter(
    (guess) => guess === null || (guess !== undefined && paging?.style === "cursor") || isUrl(guess),
  );
  const pointer = paging?.next ? at(paging.next) : (guesses.find((guess) => guess !== null) ?? guesses[0]);
  return {
    total: totals.find((count) => count !== undefined && count >= itemCount),
    more: typeof more === "boolean" ? more : typeof isLast === "boolean" ? !isLast : undefined,
    pointer: NO_POINTER.has(pointer) ? null : pointer,
    isPartial: at(found.isPartial) === true,
    pageNumber: findCount(found.pageNumber, "x-page"),
    pageCount: findCount(found.pageCount, "x-total-pages", "x-wp-totalpages"),
    pageSize: findCount(found.pageSize, "x-per-page") || undefined,
  };
}

export const isUrl = (value: unknown): value is string =>
  typeof value === "string" && /^(https?:\/\/|(\/[\w./~%:@-]*)?\?)/.test(value);

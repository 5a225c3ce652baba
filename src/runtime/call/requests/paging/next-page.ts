import type { Schemas } from "../../../plan/schema.js";
import type { Exchange } from "../../context/exchange.js";
import {
  type Continuation,
  findContinuation,
  findFirstPosition,
  findPageSize,
  isUsualPageSize,
  type Page,
} from "./continuation.js";
import type { NextRequest } from "./links.js";
import { readPageMetadata, toCount } from "./metadata.js";
import { changeArguments, readArgument } from "./page-arguments.js";

export interface PageState {
  total?: number;
  /** How many items follow this page, where that is known. */
  remaining?: number;
  next?: NextRequest;
  /** False where only another request can tell whether more follow. */
  isSure?: boolean;
  warning?: string;
}

/** Works out where one page stands in its list, for a result that shows only that page. */
export function pageState(exchange: Exchange, items: unknown[], schemas: Schemas): PageState {
  const page = { exchange, items, metadata: readPageMetadata(exchange, items.length) };
  const { total, isPartial, more } = page.metadata;
  const continuation = findContinuation(page, schemas);
  const { next, isSure, obstacle = isPartial ? PARTIAL_RESULTS : undefined } = continuation;
  const warning = obstacle && `The list may be incomplete: ${obstacle}.`;
  if (!next) return { total, warning };

  const remaining = countRemaining(page, schemas);
  const isLast = remaining === undefined ? !isSure && isLastPage(page, schemas) : remaining <= 0 && !more;
  if (isLast && !(isSure && items.length === total && isUsualPageSize(total))) return { total, warning };
  return {
    total,
    remaining: remaining !== undefined && remaining > 0 ? remaining : undefined,
    next: keepPageSize(page, continuation, schemas),
    isSure: isSure || remaining !== undefined,
    warning,
  };
}

export const PARTIAL_RESULTS = "the API says that its results are incomplete";

/** Counts the items after this page, where the total and the page's position are both certain. */
function countRemaining(page: Page, schemas: Schemas): number | undefined {
  const {
    exchange,
    items,
    metadata: { total, pageSize },
  } = page;
  const { style, argument } = exchange.endpoint.paging ?? {};
  if (total === undefined || exchange.url) return undefined;
  const current = readArgument(exchange, argument);
  if (current === undefined) return total - items.length;
  const [position, first] = [toCount(current), findFirstPosition(page)];
  if (position === undefined || first === undefined || (style !== "offset" && style !== "page"))
    return undefined;
  if (style === "offset" || position === first) return total - (position - first) - items.length;
  // A short page is either the last, or the server's largest. Only a size that the response states tells which.
  const size = findPageSize(page, schemas);
  if (size === undefined || (size !== items.length && pageSize === undefined)) return undefined;
  return total - (position - first) * size - items.length;
}

/** Judges by its number and length whether a page is the last. In doubt, it is not. */
function isLastPage(page: Page, schemas: Schemas): boolean {
  const {
    exchange,
    items,
    metadata: { total, pageCount, pageSize },
  } = page;
  const { style, argument, next } = exchange.endpoint.paging ?? {};
  const first = findFirstPosition(page) ?? 1;
  const pagesRead =
    style === "page" ? (toCount(readArgument(exchange, argument)) ?? first) - first + 1 : undefined;
  if (pagesRead !== undefined && pageCount !== undefined) return pagesRead >= pageCount;
  if (pagesRead !== undefined && total !== undefined && pagesRead * items.length >= total) return true;

  const size = findPageSize(page, schemas);
  if (size === undefined) return next !== undefined && !isUsualPageSize(items.length);
  return items.length < size && (pageSize !== undefined || !isUsualPageSize(items.length));
}

/**
 * Where a server gave a shorter first page than was asked for, the next page is asked for at the shorter size.
 * Otherwise a server that counts by the size asked for would skip the items in between.
 */
export function keepPageSize(
  page: Page,
  { next, isLinked }: Continuation,
  schemas: Schemas,
): NextRequest | undefined {
  const { exchange, items, metadata } = page;
  const { style, argument, size = "" } = exchange.endpoint.paging ?? {};
  const asked = toCount(readArgument(exchange, size)) ?? 0;
  const position = toCount(readArgument(exchange, argument));
  // Where counting may start at 0, a short page 1 may be the second and last, unless its size looks like a cap.
  const first = findFirstPosition(page) ?? (isUsualPageSize(items.length) ? 1 : undefined);
  const isFirst = position === undefined || position === first;
  const isCapped = items.length > 0 && items.length < asked && metadata.pageSize !== asked;
  if (!next || "url" in next || isLinked || style !== "page" || !isFirst || !isCapped) return next;
  const moved = { ...exchange, values: { ...exchange.values, ...next.changes } };
  return { changes: { ...next.changes, ...changeArguments(moved, { [size]: items.length }, schemas) } };
}

import type { Paging } from "../../../plan/endpoint.js";
import type { Schemas } from "../../../plan/schema.js";
import { isRecord } from "../../../text/json.js";
import type { Exchange } from "../../context/exchange.js";
import { findLink, followLink, type NextRequest } from "./links.js";
import { isUrl, type PageMetadata, toCount } from "./metadata.js";
import { changeArguments, findArgumentSchema, readArgument } from "./page-arguments.js";

/** One page of a list. */
export interface Page {
  exchange: Exchange;
  items: unknown[];
  metadata: PageMetadata;
}

/** How a list goes on after a page. With neither `next` nor `obstacle`, the page is the last. */
export interface Continuation {
  next?: NextRequest;
  /** Whether the API said that more follow. Otherwise `next` is only counted on from this page. */
  isSure?: boolean;
  /** Whether `next` comes from a link in the response. */
  isLinked?: boolean;
  /** Why items that follow, or may follow, cannot be requested. */
  obstacle?: string;
}

/** For APIs whose spec does not say it, the number of the first page once a walk has found it out. */
export const learnedFirstPages = new WeakMap<Paging, number>();

/** Whether a page has a size that servers choose, so that it may be full although more items were asked for. */
export const isUsualPageSize = (count: number): boolean =>
  count >= 10 && (count % 10 === 0 || count % 25 === 0 || count === 15);

/** The page size that the response states, else the one that was asked for, else the spec's default. */
export function findPageSize({ exchange, metadata }: Page, schemas: Schemas): number | undefined {
  const name = exchange.endpoint.paging?.size;
  const asked = readArgument(exchange, name) ?? findArgumentSchema(exchange.endpoint, name, schemas)?.default;
  return metadata.pageSize ?? (toCount(asked) || undefined);
}

/** The number of the first page, or the offset of the first item, where anything shows it. */
export function findFirstPosition({ exchange, metadata }: Page): number | undefined {
  const { paging } = exchange.endpoint;
  if (paging?.style !== "page") return paging?.first ?? 0;
  const asked = toCount(readArgument(exchange, paging.argument));
  const shown = asked === undefined && !exchange.url ? metadata.pageNumber : asked === 0 ? 0 : undefined;
  return learnedFirstPages.get(paging) ?? paging.first ?? (shown === 0 || shown === 1 ? shown : undefined);
}

/** Works out the request for the page after this one, whether or not that page will have items. */
export function findContinuation(page: Page, schemas: Schemas): Continuation {
  const { exchange, metadata } = page;
  const { paging } = exchange.endpoint;
  const { pointer, more } = metadata;
  const { link: header } = exchange.response.headers;
  const isLink = typeof pointer === "string" && (paging?.style === "link" || isUrl(pointer));
  const link = findLink(header, "next") ?? (isLink && more !== false ? pointer : undefined);
  const followed = link === undefined ? {} : followLink(link, exchange, schemas);
  if (followed.next) return { next: followed.next, isSure: true, isLinked: true };

  const isSure = more === true || followed.origin !== undefined;
  const hasEnded =
    more === false || pointer === null || findLink(header, "first|prev|previous|last") !== undefined;
  // A page that a link led to is the last if it has no link: counting on from it would repeat items.
  if (!isSure && (hasEnded || exchange.url)) return {};
  const next =
    exchange.url || (isLink && paging?.style === "cursor") ? undefined : findNextPosition(page, schemas);
  if (next !== undefined) {
    const changes = changeArguments(exchange, { [paging?.argument ?? ""]: next }, schemas);
    return { next: { changes }, isSure: isSure || (pointer !== undefined && !isLink) };
  }
  if (followed.origin)
    return { obstacle: `the next page is on another origin (${followed.origin}) and is not followed` };
  if (isSure) return { obstacle: "the API says that more follow, but not how to get them" };
  return { obstacle: findHiddenObstacle(page, schemas) };
}

function findNextPosition(page: Page, schemas: Schemas): unknown {
  const { exchange, items, metadata } = page;
  const { paging } = exchange.endpoint;
  const current = readArgument(exchange, paging?.argument);
  if (paging?.style === "cursor")
    return String(metadata.pointer) === String(current) && !isRecord(current)
      ? undefined
      : (metadata.pointer ?? undefined);
  if (paging?.style === "page") {
    if (items.length === 0 && !metadata.more) return undefined;
    const lowest = findArgumentSchema(exchange.endpoint, paging.argument, schemas)?.minimum === 0 ? 0 : 1;
    return (toCount(current) ?? findFirstPosition(page) ?? lowest) + 1;
  }
  if (items.length === 0) return undefined;
  if (paging?.style === "offset") return (toCount(current) ?? paging.first ?? 0) + items.length;
  return paging?.style === "lastId"
    ? (findItemId(items.at(-1)) ?? (isRecord(items.at(-1)) ? undefined : items.at(-1)))
    : undefined;
}

export const findItemId = (item: unknown): unknown =>
  isRecord(item)
    ? (item.id ?? item.uuid ?? item._id ?? item.Id ?? item.ID ?? item.key ?? undefined)
    : undefined;

/** A full page with no known way on may hide more items, unless the API has a way to say so and did not. */
function findHiddenObstacle(page: Page, schemas: Schemas): string | undefined {
  const { exchange, items, metadata } = page;
  const { paging } = exchange.endpoint;
  if (!paging || paging.next || paging.style === "link" || metadata.total !== undefined) return undefined;
  if (paging.style === "cursor" && readArgument(exchange, paging.argument) !== undefined) return undefined;
  const size = findPageSize(page, schemas);
  const isFull =
    items.length === size ||
    (items.length < (size ?? Infinity) && items.length % 50 === 0 && items.length > 0);
  if (!isFull && (size !== undefined || !isUsualPageSize(items.length))) return undefined;
  return paging.style === "single"
    ? `the list stops at ${items.length} items, and the API has no next page`
    : "the page is full, and the response does not say where the next one starts";
}

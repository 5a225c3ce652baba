import { isRecord, stringifyShown } from "../../../text/json.js";
import { words } from "../../../text/words.js";
import { findItemId, isUsualPageSize, type Page } from "./continuation.js";
import { PARTIAL_RESULTS } from "./next-page.js";

/** Why a walk did not cover its list. */
export interface Gap {
  /** The caller's own limit, the call's budget of requests, a list that changed meanwhile, or the API's paging. */
  cause: "limit" | "budget" | "changed" | "api";
  reason: string;
}

/** Fields that change by themselves, so that one record may differ in them from one request to the next. */
const VOLATILE =
  /\b(urls?|uri|href|links?|score|rank|relevance|position|views|count|updated|modified|seen|expires|age|etag)\b/;

/** Whether two items with one ID are one record. Others may share an ID, such as the revisions of a page. */
function isSameRecord(item: unknown, earlier: unknown): boolean {
  if (!isRecord(item) || !isRecord(earlier)) return false;
  return Object.keys({ ...item, ...earlier }).every(
    (key) =>
      stringifyShown(item[key]) === stringifyShown(earlier[key]) || VOLATILE.test(words(key).join(" ")),
  );
}

/** Collects the items of a list's pages, each once, and checks them against what the responses say. */
export class WalkProgress {
  readonly items: unknown[] = [];
  pages = 0;
  /** The length of the longest page. */
  pageSize = 0;
  /** The totals that the API reported last and highest. */
  total?: number;
  private highestTotal = 0;
  private hasOverlap = false;
  private isPartial = false;
  private readonly seenItems = new Set<string>();
  /** The items by ID, for as long as no page has two items with one ID. */
  private itemsById? = new Map<unknown, unknown>();
  private readonly seenPages = new Set<string>();

  constructor(
    /** The API's total counts from the top, so it cannot be checked if the walk starts further down. */
    private readonly startsAtTop: boolean,
    /** Whether pages are found by counting, so that a change to the list shifts them. */
    readonly isCounted: boolean,
  ) {}

  /** Adds a page and returns its new items, or undefined if the whole page was already read. */
  add({ items, metadata }: Page): unknown[] | undefined {
    const ids = items.map(findItemId);
    const areIdsUnique = !ids.includes(undefined) && new Set(ids).size === ids.length;
    if (!areIdsUnique) this.itemsById = undefined;
    const signature = stringifyShown(areIdsUnique ? ids : items);
    if (items.length > 0 && this.seenPages.has(signature)) return undefined;
    this.seenPages.add(signature);

    // Two equal items without an ID may both be real, so only items with one count as repeats.
    const keys = items.map((item, index) => (ids[index] === undefined ? undefined : stringifyShown(item)));
    const added = items.filter(
      (item, index) =>
        !this.seenItems.has(keys[index] ?? "") && !isSameRecord(item, this.itemsById?.get(ids[index])),
    );
    for (const [index, id] of ids.entries()) this.itemsById?.set(id, items[index]);
    for (const key of keys) if (key !== undefined) this.seenItems.add(key);
    for (const item of added) this.items.push(item);

    this.pages++;
    this.pageSize = Math.max(this.pageSize, items.length);
    this.hasOverlap ||= added.length < items.length;
    this.isPartial ||= metadata.isPartial;
    // Some APIs report a total of 0 on the empty page after the last.
    if (metadata.total !== undefined && this.startsAtTop && (items.length > 0 || this.pages === 1)) {
      this.total = metadata.total;
      this.highestTotal = Math.max(this.highestTotal, metadata.total);
    }
    return added;
  }

  /** How many items the API's total still promises. It is undefined where there is no total to believe. */
  get remaining(): number | undefined {
    const count = this.items.length;
    // Some APIs report the length of the page as the total.
    const mayBePageLength = this.pages === 1 && this.total === count && isUsualPageSize(count);
    return this.total === undefined || count > this.highestTotal || mayBePageLength
      ? undefined
      : this.highestTotal - count;
  }

  /** At the end of the list, finds any sign that items were missed. */
  findGap(): Gap | undefined {
    const { total, highestTotal, isCounted, items } = this;
    if (this.isPartial) return { cause: "api", reason: PARTIAL_RESULTS };
    const isShort = total !== undefined && items.length < total;
    const hasShrunk = total !== undefined && total < highestTotal && items.length < highestTotal;
    if (isCounted && (hasShrunk || (this.hasOverlap && (isShort || total === undefined))))
      return { cause: "changed", reason: "the list changed, or changed its order, while it was read" };
    return isShort
      ? { cause: "api", reason: "the API's pages ended before its total was reached" }
      : undefined;
  }
}

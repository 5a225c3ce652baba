import { Failure } from "../../../failure.js";
import type { Schemas } from "../../../plan/schema.js";
import { defined, stringifyShown } from "../../../text/json.js";
import type { Session } from "../session.js";
import {
  type Continuation,
  findContinuation,
  findFirstPosition,
  findPageSize,
  isUsualPageSize,
  learnedFirstPages,
  type Page,
} from "./continuation.js";
import type { NextRequest } from "./links.js";
import { keepPageSize } from "./next-page.js";
import { findComplaint, toPage } from "./page.js";
import { changeArguments, readArgument } from "./page-arguments.js";
import { type Gap, WalkProgress } from "./progress.js";

export type PageSender = Pick<Session, "call" | "send" | "used" | "budget">;

export interface WalkOptions {
  /** Whether to bypass the cache. */
  fresh?: boolean;
  maxItems?: number;
  maxPages?: number;
  /** Called with each page's new items. The walk stops when it returns true. */
  until?: (items: unknown[]) => boolean;
  /** Whether part of the list is of no use, so that a list too long for the budget is given up at once. */
  needsAll?: boolean;
}

/** A page with its new items, or why there is none. */
type PageResult = [Page, unknown[]] | Gap | "refused" | "repeated";

/** Reads the pages after the first, until the list ends or something stops it. */
export class PageWalker {
  readonly progress: WalkProgress;
  private readonly schemas: Schemas;
  private readonly requested = new Set<string>();

  constructor(
    private readonly session: PageSender,
    private readonly first: Page,
    private readonly options: WalkOptions,
  ) {
    const { style, argument } = first.exchange.endpoint.paging ?? {};
    const start = readArgument(first.exchange, argument);
    const isCounted = style === "page" || style === "offset";
    const startsAtTop =
      start === undefined || (isCounted && Number(start) <= (findFirstPosition(first) ?? 1));
    this.progress = new WalkProgress(startsAtTop, isCounted);
    this.schemas = session.call.registry.schemas;
  }

  async walk(): Promise<Gap | undefined> {
    const { progress, options } = this;
    let page = this.first;
    let added = progress.add(page) ?? [];
    for (;;) {
      const continuation = findContinuation(page, this.schemas);
      const isSure = continuation.isSure || (progress.remaining ?? 0) > 0;
      const isStopped = options.until?.(added) || progress.pages >= (options.maxPages ?? Infinity);
      const room = (options.maxItems ?? Infinity) - progress.items.length;
      if (room < 0) return { cause: "limit", reason: "there are more" };
      if (continuation.obstacle) return { cause: "api", reason: continuation.obstacle };
      if (!continuation.next || this.hasEnded(page, continuation)) return progress.findGap();
      if (isStopped || room === 0)
        return { cause: "limit", reason: isSure ? "there are more" : "there may be more" };

      const result = await this.readNext(page, continuation);
      if (result === "refused" || result === "repeated") return this.judgeDeadEnd(page, result, isSure);
      if ("cause" in result) return result;
      [page, added] = result;
    }
  }

  /** Whether the counts show that a page is the last, so that no request is spent on an empty one. */
  private hasEnded(page: Page, { isSure }: Continuation): boolean {
    const { progress } = this;
    const { remaining, pages, pageSize } = progress;
    const { items, metadata } = page;
    if (metadata.more) return false;
    // Some APIs link to a next page for ever. Only a cursor may lead past an empty page to more items.
    if (items.length === 0 && progress.isCounted && !remaining) return true;
    if (remaining !== undefined) return remaining === 0 && !(isSure && pages === 1);
    if (isSure) return false;
    if (metadata.pageCount !== undefined) return pages >= metadata.pageCount;
    // A server may drop items from a page after it has counted them, so only an empty page proves the end.
    if (this.options.needsAll && progress.isCounted) return false;
    // A server may give fewer items than it was asked for, so only its own pages show what a short one is.
    return items.length < pageSize;
  }

  /** Reads the next page that is not a repeat, and returns it with its new items. */
  private async readNext(page: Page, continuation: Continuation): Promise<PageResult> {
    const next = keepPageSize(page, continuation, this.schemas) as NextRequest;
    const { paging } = page.exchange.endpoint;
    const isFirstUnknown =
      paging?.style === "page" &&
      !("url" in next) &&
      !continuation.isLinked &&
      readArgument(page.exchange, paging.argument) === undefined &&
      learnedFirstPages.get(paging) !== 1 &&
      (findFirstPosition(page) !== 1 || page.metadata.pageNumber === 0);
    if (!isFirstUnknown) return this.read(page, next);

    // Pages may be counted from 0 or from 1. Page 1 tells which: it is either new, or the first page again.
    const moved = { ...page.exchange, values: { ...page.exchange.values, ...next.changes } };
    const toNumber = (number: number): NextRequest => ({
      changes: {
        ...next.changes,
        ...changeArguments(moved, { [paging.argument ?? ""]: number }, this.schemas),
      },
    });
    const probed = await this.read(page, toNumber(1));
    const result = probed === "repeated" ? await this.read(page, toNumber(2)) : probed;
    // A list of one page proves nothing, since some servers answer any number with the last page.
    const isAllNew =
      Array.isArray(result) && result[1].length > 0 && result[1].length === result[0].items.length;
    if (isAllNew) learnedFirstPages.set(paging, probed === "repeated" ? 1 : 0);
    return result;
  }

  private async read(
    { exchange: { endpoint, values }, items }: Page,
    next: NextRequest,
  ): Promise<PageResult> {
    const { session, progress, options } = this;
    const request =
      "url" in next ? { values, url: next.url } : { values: defined({ ...values, ...next.changes }) };
    if (this.requested.size === this.requested.add(stringifyShown(request)).size) return "repeated";
    const needed = options.needsAll
      ? Math.ceil((progress.remaining ?? 0) / (progress.pageSize || Infinity))
      : 1;
    if (session.used + Math.max(needed, 1) > session.budget)
      return {
        cause: "budget",
        reason: `the rest needs more than this call's budget of ${session.budget} requests`,
      };
    try {
      const page = toPage(
        await session.send({ endpoint, values: request.values }, { url: request.url, fresh: options.fresh }),
      );
      // After a page that looks like the last, a message only says that the list has ended.
      const wasFull = items.length === progress.pageSize && isUsualPageSize(items.length);
      const complaint = wasFull ? findComplaint(page, this.first) : undefined;
      if (complaint) return { cause: "api", reason: `the API gave ${complaint} in place of the next page` };
      const added = progress.add(page);
      return added ? [page, added] : "repeated";
    } catch (error) {
      const { errorCategory } = Failure.from(error).report;
      if (errorCategory !== "not_found" && errorCategory !== "validation") throw error;
      return "refused";
    }
  }

  /** Some APIs refuse the page after the last, or repeat the last. Others do so although more items exist. */
  private judgeDeadEnd(last: Page, how: "refused" | "repeated", isSure: boolean): Gap | undefined {
    const { progress } = this;
    const reason = how === "refused" ? "the API refused the next page" : "the API gave the same page again";
    if (isSure && (progress.remaining !== 0 || last.metadata.more)) return { cause: "api", reason };
    const size = findPageSize(this.first, this.schemas);
    const count = last.items.length;
    const mayBeFull = size === undefined || count === size || (count < size && isUsualPageSize(count));
    // A repeat of the first page means that the API ignores its paging argument, and may have cut the list.
    const isIgnored = how === "repeated" && progress.pages === 1 && progress.total === undefined && mayBeFull;
    // Searches often refuse to go past a round number of results.
    const isWindow = how === "refused" && progress.total === undefined && progress.items.length % 500 === 0;
    return isIgnored || isWindow
      ? { cause: "api", reason: `${reason}, so there may be more` }
      : progress.findGap();
  }
}

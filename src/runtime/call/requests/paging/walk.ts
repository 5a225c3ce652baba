import { Failure } from "../../../failure.js";
import type { Exchange, OperationCall } from "../../context/exchange.js";
import { findPageZero, requestFirstPage } from "./first-request.js";
import { toPage } from "./page.js";
import type { Gap } from "./progress.js";
import { type PageSender, PageWalker, type WalkOptions } from "./walker.js";

export type { PageSender };

export interface Walk {
  /** Every item that was read, once each. */
  items: unknown[];
  first: Exchange;
  /** Absent only if the walk reached the end of the list, and the API's totals agree. */
  incomplete?: { cause: Gap["cause"]; message: string };
}

/** Reads a list's pages in turn, and says whether it reached the end. A failed request throws. */
export async function walkPages(
  session: PageSender,
  sent: OperationCall,
  options: WalkOptions = {},
): Promise<Walk> {
  const { fresh, maxItems = Infinity } = options;
  const { schemas } = session.call.registry;
  const send = (request: OperationCall): Promise<Exchange> => session.send(request, { fresh });
  const asked = toPage(await requestFirstPage(sent, send, schemas));
  const top = (await findPageZero(asked, send, schemas)) ?? asked;
  const first = top.exchange;
  const walker = new PageWalker(session, top, options);
  const gap = await walker.walk();
  const { total } = walker.progress;
  const items = walker.progress.items.slice(0, maxItems);
  if (!gap) return { items, first };
  const share = total !== undefined && total > items.length ? ` (of ${total})` : "";
  const read = `${gap.cause === "limit" || gap.cause === "budget" ? "the first " : ""}${items.length}`;
  const message = `Only ${read} items of ${sent.endpoint.id} were read${share}: ${gap.reason}.`;
  return { items, first, incomplete: { cause: gap.cause, message } };
}

/** Reads every item of a list, or throws where it cannot be sure that it has them all. */
export async function readAllPages(
  session: PageSender,
  sent: OperationCall,
  { fresh }: Pick<WalkOptions, "fresh"> = {},
): Promise<Omit<Walk, "incomplete">> {
  const { incomplete, ...whole } = await walkPages(session, sent, { fresh, needsAll: true });
  if (incomplete) throw toWalkFailure(incomplete);
  return whole;
}

export const toWalkFailure = ({ cause, message }: NonNullable<Walk["incomplete"]>): Failure =>
  cause === "changed"
    ? new Failure("transient", message, {
        isRetryable: true,
        suggestion: "Call again, with a sort order if the list takes one.",
      })
    : new Failure("business", message, {
        suggestion: "Narrow the list with the operation's own arguments, or split it into several calls.",
      });

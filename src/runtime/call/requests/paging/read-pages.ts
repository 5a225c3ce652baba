import type { Exchange, OperationCall } from "../../context/exchange.js";
import { warn } from "../../context/invocation.js";
import { type PageSender, toWalkFailure, walkPages } from "./walk.js";

/** Reads the list of a step with `paginate`: every item, or the first `limit`. A list that is cut short says so. */
export async function readPages(
  session: PageSender,
  sent: OperationCall,
  limit: true | number,
  fresh: boolean,
): Promise<{ items: unknown[]; first: Exchange }> {
  // Part of a list is still worth reading, but no write may act on it as if it were whole.
  const isWrite = session.call.route.risk !== "read";
  const options = limit === true ? { needsAll: isWrite } : { maxItems: limit };
  const { items, first, incomplete } = await walkPages(session, sent, { ...options, fresh });
  if (incomplete && isWrite && incomplete.cause !== "limit") throw toWalkFailure(incomplete);
  if (incomplete) warn(session.call, incomplete.message);
  return { items, first };
}

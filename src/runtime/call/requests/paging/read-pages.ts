import { Failure } from "../../../failure.js";
import { flatten } from "../../../plan/schema.js";
import { fingerprint, own } from "../../../text/json.js";
import type { Exchange, OperationCall } from "../../context/exchange.js";
import { warn } from "../../context/invocation.js";
import type { Session } from "../session.js";
import { listIn } from "./items.js";
import { pageState } from "./next-page.js";

export interface Page {
  /** Absent from the empty page that closes a list of unknown length. */
  exchange?: Exchange;
  items: unknown[];
  /** Whether the list goes on, or may. */
  hasMore: boolean;
  warning?: string;
}

const LARGEST_PAGE = 200;

/** A list's pages in turn, each as large as the spec allows. */
export async function* pagesOf(
  session: Session,
  { endpoint, values: given }: OperationCall,
  fresh: boolean,
): AsyncGenerator<Page> {
  const { schemas } = session.call.registry;
  const sizeArgument = endpoint.paging?.size ?? "";
  const { maximum } = flatten(own(endpoint.fields, sizeArgument)?.schema ?? {}, schemas);
  let values = maximum ? { [sizeArgument]: Math.min(maximum, LARGEST_PAGE), ...given } : given;
  let url: string | undefined;
  const startsAtTop = given[endpoint.paging?.argument ?? ""] === undefined;
  const met = new Set<string>();
  let isSure = true;
  for (let seen = 0, pageSize = 0; ; ) {
    const exchange: Exchange | undefined = await session
      .send({ endpoint, values }, { url, fresh })
      .catch((error) => {
        // Some APIs refuse the page after the last.
        if (isSure || !["not_found", "validation"].includes(Failure.from(error).report.errorCategory))
          throw error;
        return undefined;
      });
    if (!exchange) return yield { items: [], hasMore: false };
    const { data } = exchange.response;
    const items = data === undefined || data === null ? [] : listIn(data, endpoint)?.items;
    if (!items && !(endpoint.items && typeof data === "object")) {
      throw new Failure("internal", `The answer of ${endpoint.id} holds no list.`, {
        suggestion: "Tell the user to set its `items` under `operations` in the manifest.",
      });
    }
    const page = items ?? [];
    // An API that ignores its paging argument would give the same page for ever.
    const mark = fingerprint(page.length > 0 ? page : [url, values]);
    if (met.has(mark)) return yield { items: [], hasMore: false };
    met.add(mark);
    seen += page.length;
    // An API may give fewer than it was asked for, so only its own pages tell what a short one is.
    pageSize = Math.max(pageSize, page.length);
    const state = pageState(exchange, page, schemas, { seen: startsAtTop ? seen : undefined, pageSize });
    const { next, warning } = state;
    isSure = Boolean(state.isSure);
    yield { exchange, items: page, hasMore: Boolean(next ?? warning), warning };
    if (!next) return;
    if ("url" in next) url = next.url;
    else [url, values] = [undefined, { ...values, ...next.changes }];
  }
}

/** All items, or the first `limit`. A list that is cut short says so. */
export async function readPages(
  session: Session,
  sent: OperationCall,
  limit: true | number,
  fresh: boolean,
): Promise<{ items: unknown[]; first: Exchange }> {
  const { call } = session;
  const most = limit === true ? Infinity : limit;
  const pages: Page[] = [];
  let count = 0;
  for await (const page of pagesOf(session, sent, fresh)) {
    pages.push(page);
    count += page.items.length;
    if (page.warning) warn(call, page.warning);
    // Part of a list is still worth reading, but no write should act on it as if it were whole.
    const isSpent = session.used >= session.budget && call.route.risk === "read";
    if (count > most || (page.hasMore && (count === most || isSpent))) {
      const reason = count >= most ? "" : `, as the budget of ${session.budget} requests is spent`;
      warn(
        call,
        `Only the first ${Math.min(count, most)} items of ${sent.endpoint.id} were read${reason}; there are more.`,
      );
      break;
    }
  }
  return { items: pages.flatMap(({ items }) => items).slice(0, most), first: pages[0]?.exchange as Exchange };
}

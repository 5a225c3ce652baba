import { readEtag } from "../../http/etag.js";
import { isRecord, stringifyShown } from "../../text/json.js";
import type { Exchange } from "../context/exchange.js";
import type { Reply } from "../context/invocation.js";

/** The response headers that a model needs for its next call, unless `data` already shows them. */
export function presentHeaders(
  exchange: Exchange | undefined,
  data: unknown,
  hasStatusHint: boolean,
): Pick<Reply, "etag" | "location"> {
  if (!exchange) return {};
  const { endpoint, response } = exchange;
  const unlessShown = (value?: string): string | undefined =>
    value && !stringifyShown(data ?? null).includes(JSON.stringify(value)) ? value : undefined;
  const { status, headers } = response;
  // The HTTP client has put a new record's `Location` into its data, but it cannot do that for text or a list.
  const hasLocation = status === 201 ? !isRecord(response.data) : status === 202 && !hasStatusHint;
  return {
    etag: endpoint.showsEtag ? unlessShown(readEtag(response)) : undefined,
    location: hasLocation ? unlessShown(headers.location) : undefined,
  };
}

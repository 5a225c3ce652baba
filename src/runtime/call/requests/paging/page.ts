import { Failure } from "../../../failure.js";
import { isRecord, stringifyShown, valueAt } from "../../../text/json.js";
import { shorten } from "../../../text/words.js";
import type { Exchange } from "../../context/exchange.js";
import type { Page } from "./continuation.js";
import { listIn } from "./items.js";
import { readPageMetadata } from "./metadata.js";

export function toPage(exchange: Exchange): Page {
  const {
    endpoint,
    response: { data },
  } = exchange;
  const items = data === undefined || data === null ? [] : listIn(data, endpoint)?.items;
  // Some APIs leave an empty list out of its envelope, but a response that holds another list is a surprise.
  const isEmpty =
    endpoint.items &&
    typeof data === "object" &&
    !Object.values(data ?? {}).some((part) => Array.isArray(part) && part.length > 0);
  if (!items && !isEmpty) {
    throw new Failure("internal", `The response of ${endpoint.id} holds no list.`, {
      suggestion: "Tell the user to set its `items` under `operations` in the manifest.",
    });
  }
  return { exchange, items: items ?? [], metadata: readPageMetadata(exchange, items?.length ?? 0) };
}

/** The message of a response that has no list, and that the first page did not have, such as "Slow down". */
export function findComplaint({ exchange }: Page, first: Page): string | undefined {
  const { data } = exchange.response;
  if (!isRecord(data) || listIn(data, exchange.endpoint)) return undefined;
  const key = Object.keys(data).find(
    (name) =>
      /^(message|msg|detail|errors?|note)$/i.test(name) &&
      data[name] &&
      !valueAt(first.exchange.response.data, [name]),
  );
  return key && shorten(stringifyShown(data[key]), 120);
}

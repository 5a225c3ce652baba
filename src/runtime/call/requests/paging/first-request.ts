import { Failure } from "../../../failure.js";
import type { Schemas } from "../../../plan/schema.js";
import { defined, stringifyShown } from "../../../text/json.js";
import type { Exchange, OperationCall } from "../../context/exchange.js";
import { findFirstPosition, findItemId, type Page } from "./continuation.js";
import { toCount } from "./metadata.js";
import { toPage } from "./page.js";
import { changeArguments, findArgumentSchema, readArgument } from "./page-arguments.js";

/** The page size to ask for where the spec states no maximum, and the most to ask for where it does. */
const USUAL_SIZE = 100;
const LARGEST_SIZE = 200;
/** The size to ask for where the list has only one page. */
const SINGLE_PAGE_SIZE = 1000;

/** Requests the first page of a walk, as large as the API is likely to allow. */
export async function requestFirstPage(
  sent: OperationCall,
  send: (request: OperationCall) => Promise<Exchange>,
  schemas: Schemas,
): Promise<Exchange> {
  for (const size of chooseSizes(sent, schemas)) {
    const changes = changeArguments(sent, { [sent.endpoint.paging?.size ?? ""]: size }, schemas);
    try {
      return await send({ ...sent, values: defined({ ...sent.values, ...changes }) });
    } catch (error) {
      // The size may be above a maximum that the spec does not state.
      if (Failure.from(error).report.errorCategory !== "validation") throw error;
    }
  }
  return send(sent);
}

/** Where a page number is required and the walk was given 1, finds out whether a page 0 comes before it. */
export async function findPageZero(
  one: Page,
  send: (request: OperationCall) => Promise<Exchange>,
  schemas: Schemas,
): Promise<Page | undefined> {
  const { endpoint, values } = one.exchange;
  const { paging } = endpoint;
  const argument = paging?.argument ?? "";
  const isForced = endpoint.fields[argument]?.required && toCount(readArgument(one.exchange, argument)) === 1;
  if (paging?.style !== "page" || !isForced || findFirstPosition(one) === 1) return undefined;
  const changes = changeArguments(one.exchange, { [argument]: 0 }, schemas);
  const zero = await send({ endpoint, values: { ...values, ...changes } }).then(toPage, (error) => {
    // An API that counts from 1 may fail in any way at page 0, but a rate limit says nothing about the page.
    if (Failure.from(error).report.errorCategory === "rate_limit") throw error;
    return undefined;
  });
  const identify = (item: unknown): string => stringifyShown(findItemId(item) ?? item);
  const known = new Set(one.items.map(identify));
  return zero?.items.length && !zero.items.some((item) => known.has(identify(item))) ? zero : undefined;
}

/** Lists the sizes to try in turn. There is none if the caller chose one, or the API's default is as good. */
function chooseSizes(sent: OperationCall, schemas: Schemas): number[] {
  const { style, size: name, argument } = sent.endpoint.paging ?? {};
  const schema = findArgumentSchema(sent.endpoint, name, schemas);
  if (!schema || readArgument(sent, name) !== undefined) return [];
  // OData's `$top` limits the whole list, not a page. A page number above 1 was counted at the default size.
  if (/^top$/i.test(name ?? "") && style !== "single") return [];
  if (style === "page" && Number(readArgument(sent, argument) ?? 0) > (sent.endpoint.paging?.first ?? 1))
    return [];

  const written = /\b(?:max(?:imum)?|up to|at most|between 1 and)\b\D{0,20}(\d[\d,]*)/i.exec(
    schema.description ?? "",
  );
  const allowed = schema.enum?.map(Number).filter((size) => size > 0) ?? [];
  const maximum =
    allowed.length > 0
      ? Math.max(...allowed)
      : (schema.maximum ?? toCount(written?.[1]?.replaceAll(",", "")));
  const largest = style === "single" ? SINGLE_PAGE_SIZE : LARGEST_SIZE;
  const guesses = style === "single" ? [SINGLE_PAGE_SIZE, USUAL_SIZE] : [USUAL_SIZE];
  const sizes = maximum ? [allowed.length > 0 ? maximum : Math.min(maximum, largest)] : guesses;
  return sizes.filter((size) => size >= (toCount(schema.default) ?? 0));
}

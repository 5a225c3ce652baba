import { Failure } from "../../failure.js";
import type { Endpoint, Field, Values } from "../../plan/endpoint.js";
import { escapeInJson } from "../../telemetry/line.js";
import { isRecord, own } from "../../text/json.js";
import { isForm, isJson, parseEssence } from "../media-type.js";
import type { BaseUrl } from "./base-url.js";
import { type BodyContext, buildContent, listMembers, type RequestContent } from "./body.js";
import { formPairs } from "./forms.js";
import { invalidArgument } from "./invalid.js";
import { type FieldValue, fillPath } from "./path.js";
import {
  isAbsent,
  joinPairs,
  joinSeparated,
  type Pair,
  percentEncode,
  queryPairs,
  splitPairs,
  stringifyDocument,
  toPairs,
  toText,
  verbatim,
} from "./styles.js";

/** A request without its credentials. The path, the query and the cookies are already encoded. */
export interface UnsignedRequest {
  method: string;
  origin: string;
  path: string;
  query: Pair[];
  /** Lower-case names. */
  headers: Record<string, string>;
  cookies: Pair[];
  content?: RequestContent;
}

/** These headers frame the request, so no argument may set them. */
const FRAMING = /^(host|content-length|transfer-encoding|connection|upgrade|expect|te|trailer)$/i;

export const hasControlCharacter = (text: string): boolean => /[^\t\x20-\x7e\x80-\uffff]/.test(text);

export async function buildRequest(
  endpoint: Endpoint,
  values: Values,
  base: BaseUrl,
  context: BodyContext,
): Promise<UnsignedRequest> {
  const all = Object.entries(endpoint.fields).map(([argument, field]) => ({
    argument,
    field,
    value: joinSeparated(field, own(values, argument)),
  }));
  const given = (place: Field["in"]): FieldValue[] =>
    all.filter(({ field, value }) => field.in === place && !isAbsent(value));
  // A null is kept only in a body, because no other location can express it.
  const inBody = all.filter(
    ({ field, value }) => (field.in === "body" || field.in === "payload") && value !== undefined,
  );

  const { path, query } = fillPath(
    endpoint.path,
    all.filter(({ field }) => field.in === "path"),
  );
  const headers = given("header").filter(({ field }) => !FRAMING.test(field.name));
  return {
    method: endpoint.method,
    origin: base.origin,
    path: base.path + path || "/",
    query: [...query, ...buildQuery(given("query")), ...given("querystring").flatMap(wholeQuery)],
    headers: Object.fromEntries(headers.map((one) => [one.field.name.toLowerCase(), headerValue(one)])),
    cookies: given("cookie").flatMap(cookiePairs),
    content: endpoint.body || inBody.length > 0 ? await buildContent(endpoint, inBody, context) : undefined,
  };
}

function buildQuery(given: FieldValue[]): Pair[] {
  return given.flatMap(({ argument, field, value }) => {
    const pairs = queryPairs(field, value);
    // The keys of an exploded object must not stand in for another argument, which the manifest may have fixed.
    const clash =
      isRecord(value) &&
      given.find(
        (other) => other.field !== field && pairs.some(([name]) => name === percentEncode(other.field.name)),
      );
    if (clash)
      throw invalidArgument(argument, `repeats the parameter ${clash.field.name}`, "Leave that key out.");
    return pairs;
  });
}

function wholeQuery({
  field: { mediaType = "application/x-www-form-urlencoded" },
  value,
}: FieldValue): Pair[] {
  if (!isForm(parseEssence(mediaType))) return [["", percentEncode(stringifyDocument(value, mediaType))]];
  return formPairs(
    listMembers(isRecord(value) ? value : Object.fromEntries(new URLSearchParams(String(value))), []),
  );
}

function headerValue({ argument, field, value }: FieldValue): string {
  const text = toText(field, value, verbatim);
  if (hasControlCharacter(text)) {
    throw invalidArgument(
      argument,
      "holds a line break or control character, which a header cannot carry",
      "Remove it.",
    );
  }
  return isJson(parseEssence(field.mediaType)) ? escapeInJson(text, /[\x80-\uffff]/g) : text;
}

function cookiePairs({ argument, field, value }: FieldValue): Pair[] {
  const pairs = toPairs(field, value, field.style === "cookie" ? verbatim : percentEncode);
  if (pairs.flat().some((text) => text.includes(";") || hasControlCharacter(text))) {
    throw invalidArgument(
      argument,
      'holds a ";" or a control character, which a cookie cannot carry',
      "Remove it.",
    );
  }
  return pairs;
}

export const formatTarget = ({ path, query }: Pick<UnsignedRequest, "path" | "query">): string =>
  query.length > 0 ? `${path}?${joinPairs(query)}` : path;

export const formatUrl = (unsigned: UnsignedRequest): string => unsigned.origin + formatTarget(unsigned);

export function withUrl(unsigned: UnsignedRequest, url: URL): UnsignedRequest {
  return { ...unsigned, origin: url.origin, path: url.pathname, query: splitPairs(url.search.slice(1)) };
}

export const resolveUrl = (unsigned: UnsignedRequest, reference: string): URL | undefined =>
  URL.canParse(reference, formatUrl(unsigned)) ? new URL(reference, formatUrl(unsigned)) : undefined;

/** The same request for a URL that the API gave, such as that of the next page. */
export function withLinkedUrl(unsigned: UnsignedRequest, reference: string): UnsignedRequest {
  const url = resolveUrl(unsigned, reference);
  if (url?.origin === unsigned.origin) return withUrl(unsigned, url);
  const message = `The API's link leads to ${url?.origin ?? "no valid URL"}, so it was not followed.`;
  const suggestion = "Ask for the rest through the operation's own paging arguments.";
  throw new Failure("permission", message, { suggestion });
}

import { Failure } from "../failure.js";
import { pickBy } from "../text/json.js";
import { resolveUrl, withUrl } from "./request/unsigned-request.js";
import type { Redact } from "./response/decode.js";
import { type ApiRequest, isWrite } from "./send.js";
import type { HttpSettings } from "./settings.js";
import type { WireResponse } from "./wire/wire.js";

interface RedirectContext {
  /** How many redirects have been followed. */
  hops: number;
  redact: Redact;
  settings: HttpSettings;
}

/** The only request headers that are forwarded to another origin. */
const CROSS_ORIGIN_HEADERS = /^(accept(-language)?|range|if-none-match)$/;

export const isRedirect = ({ status }: WireResponse): boolean =>
  status >= 300 && status < 400 && status !== 304;

/** Whether a redirect may be reused for as long as its target may. */
export const isPermanent = ({ status, headers }: WireResponse): boolean =>
  (status === 301 || status === 308) && !headers["cache-control"] && !headers.expires;

/** The request that a redirect asks for. Throws where it is not safe to follow. */
export function followRedirect(
  request: ApiRequest,
  { status, headers }: WireResponse,
  context: RedirectContext,
): ApiRequest {
  const { hops, redact, settings } = context;
  const url = headers.location ? resolveUrl(request.unsigned, headers.location) : undefined;
  // Only a 307 or a 308 promises that the write was not made.
  const isOutcomeUnknown = isWrite(request) && status !== 307 && status !== 308;
  const refuse = (reason: string): Failure => {
    const place = url ? ` to ${redact(url.origin + url.pathname)}` : "";
    const message = `The API redirected (${status})${place}, which was not followed: ${reason}.`;
    const outcome = isOutcomeUnknown ? "unknown" : "not_applied";
    return new Failure(
      "internal",
      message,
      { outcome, suggestion: suggestNewBaseUrl(settings) },
      { status, codes: [] },
    );
  };
  if (!url || !/^https?:$/.test(url.protocol)) throw refuse("it names no HTTP address");
  if (hops >= settings.maxRedirects) throw refuse("there were too many redirects");
  if (isOutcomeUnknown && status !== 303) throw refuse("it does not say whether the write was made");

  const next = { ...(status === 303 ? asRead(request) : request) };
  next.unsigned = withUrl(next.unsigned, url);
  // The cache's ETag belongs to the URL that it was read from, and another URL may have the same one.
  if (next.shareKey)
    next.unsigned.headers = pickBy(next.unsigned.headers, (_, name) => name !== "if-none-match");
  if (url.origin === request.unsigned.origin) return next;
  if (isWrite(next) || next.unsigned.content) throw refuse("no write and no body goes to another origin");
  if (holdsSecret(url.host + url.pathname, request, redact)) throw refuse("its address holds a credential");
  return withoutCredentials(next, context);
}

const suggestNewBaseUrl = ({ variable }: HttpSettings): string =>
  `If the API has moved, ask the user to set ${variable("baseUrl")} to its new address.`;

/** After a 303 (See Other) the write is done, and the next request only reads its result. */
function asRead(request: ApiRequest): ApiRequest {
  const { unsigned, endpoint } = request;
  const method = unsigned.method === "HEAD" ? "HEAD" : "GET";
  return {
    ...request,
    unsigned: { ...unsigned, method, content: undefined },
    endpoint: { ...endpoint, risk: "read" },
  };
}

const holdsSecret = (text: string, { placements }: ApiRequest, redact: Redact): boolean =>
  redact(text) !== text || placements.some(({ value }) => text === encodeURIComponent(value));

function withoutCredentials(request: ApiRequest, { redact, settings }: RedirectContext): ApiRequest {
  const { unsigned, authorization } = request;
  const query = unsigned.query.filter((pair) => !pair.some((text) => holdsSecret(text, request, redact)));
  const headers = pickBy(unsigned.headers, (_, name) => CROSS_ORIGIN_HEADERS.test(name));
  const advice = (): string =>
    `The API redirected to ${unsigned.origin}, where no credential is sent. ${suggestNewBaseUrl(settings)}`;
  return {
    ...request,
    unsigned: { ...unsigned, query, headers, cookies: [] },
    authorization: { ...authorization, credentials: [], advice },
    placements: [],
    isCrossOrigin: true,
  };
}

import { Failure } from "../failure.js";
import { pickBy } from "../json.js";
import type { Redact } from "./answer/decode.js";
import { movedTo, urlOf } from "./request/draft.js";
import { type ApiRequest, isWrite } from "./send.js";
import type { HttpSettings } from "./settings.js";
import type { Reply } from "./wire/wire.js";

/** The only headers of a request that go with it to another origin. */
const HARMLESS = /^(accept(-language)?|range|if-none-match)$/;

export const isRedirect = ({ status }: Reply): boolean => status >= 300 && status < 400 && status !== 304;

/** The request that a redirect asks for. Throws where it is not safe to follow. */
export function redirected(
  request: ApiRequest,
  { status, headers: { location } }: Reply,
  hops: number,
  { redact, settings }: { redact: Redact; settings: HttpSettings },
): ApiRequest {
  const { draft, endpoint, placements } = request;
  const url = location && URL.canParse(location, urlOf(draft)) ? new URL(location, urlOf(draft)) : undefined;
  // Only these two promise that nothing was done.
  const isUntouched = status === 307 || status === 308;
  const refuse = (reason: string): Failure => {
    const place = url ? ` to ${redact(url.origin + url.pathname)}` : "";
    const details = {
      outcome: isWrite(request) && !isUntouched ? ("unknown" as const) : ("not_applied" as const),
      suggestion: `If the API has moved, ask the user to set ${settings.variable("baseUrl")} to its new address.`,
    };
    return new Failure(
      "internal",
      `The API redirected (${status})${place}, which was not followed: ${reason}.`,
      details,
      { status, codes: [] },
    );
  };
  if (!url || !/^https?:$/.test(url.protocol)) throw refuse("it names no HTTP address");
  if (hops >= settings.maxRedirects) throw refuse("there were too many redirects");
  if (isWrite(request) && !isUntouched && status !== 303)
    throw refuse("it does not say whether the write was made");

  // "See other": the work is done, and what remains is to read its result.
  const seeOther = status === 303 && {
    draft: { ...draft, method: draft.method === "HEAD" ? "HEAD" : "GET", content: undefined },
    endpoint: { ...endpoint, risk: "read" as const },
  };
  const next = { ...request, ...seeOther };
  const moved = movedTo(next.draft, url);
  if (url.origin === draft.origin) return { ...next, draft: moved };

  if (isWrite(next) || moved.content) throw refuse("no write and no body goes to another origin");
  const holdsSecret = (text: string): boolean =>
    redact(text) !== text || placements.some(({ value }) => text === encodeURIComponent(value));
  if (holdsSecret(url.host + url.pathname)) throw refuse("its address holds a credential");
  const query = moved.query.filter((pair) => !pair.some(holdsSecret));
  const headers = pickBy(moved.headers, (_, name) => HARMLESS.test(name));
  const advice = (): string =>
    `The API redirected to ${url.origin}, and no credential goes to another origin. If the API has moved, ask the user to change ${settings.variable("baseUrl")}.`;
  const access = { ...request.access, keys: [], advice };
  return { ...next, draft: { ...moved, query, headers, cookies: [] }, access, placements: [], abroad: true };
}

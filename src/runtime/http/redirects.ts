import { Failure } from "../failure.js";
import { pickBy } from "../text/json.js";
import { movedTo, resolveUrl } from "./request/unsigned-request.js";
import type { Redact } from "./response/decode.js";
import { type ApiRequest, isWrite } from "./send.js";
import type { HttpSettings } from "./settings.js";
import type { Reply } from "./wire/wire.js";

interface Context {
  /** How many redirects have been followed. */
  hops: number;
  redact: Redact;
  settings: HttpSettings;
}

/** The only headers of a request that go with it to another origin. */
const HARMLESS = /^(accept(-language)?|range|if-none-match)$/;

export const isRedirect = ({ status }: Reply): boolean => status >= 300 && status < 400 && status !== 304;

/** The request that a redirect asks for. Throws where it is not safe to follow. */
export function redirected(request: ApiRequest, { status, headers }: Reply, context: Context): ApiRequest {
  const { hops, redact, settings } = context;
  const url = headers.location ? resolveUrl(request.draft, headers.location) : undefined;
  // Only these two promise that nothing was done.
  const isInDoubt = isWrite(request) && status !== 307 && status !== 308;
  const refuse = (reason: string): Failure => {
    const place = url ? ` to ${redact(url.origin + url.pathname)}` : "";
    const message = `The API redirected (${status})${place}, which was not followed: ${reason}.`;
    const outcome = isInDoubt ? "unknown" : "not_applied";
    return new Failure(
      "internal",
      message,
      { outcome, suggestion: ifMoved(settings) },
      { status, codes: [] },
    );
  };
  if (!url || !/^https?:$/.test(url.protocol)) throw refuse("it names no HTTP address");
  if (hops >= settings.maxRedirects) throw refuse("there were too many redirects");
  if (isInDoubt && status !== 303) throw refuse("it does not say whether the write was made");

  const next = { ...(status === 303 ? asRead(request) : request) };
  next.draft = movedTo(next.draft, url);
  if (url.origin === request.draft.origin) return next;
  if (isWrite(next) || next.draft.content) throw refuse("no write and no body goes to another origin");
  if (holdsSecret(url.host + url.pathname, request, redact)) throw refuse("its address holds a credential");
  return withoutCredentials(next, context);
}

const ifMoved = ({ variable }: HttpSettings): string =>
  `If the API has moved, ask the user to set ${variable("baseUrl")} to its new address.`;

/** "See other": the work is done, and what remains is to read its result. */
function asRead(request: ApiRequest): ApiRequest {
  const { draft, endpoint } = request;
  const method = draft.method === "HEAD" ? "HEAD" : "GET";
  return {
    ...request,
    draft: { ...draft, method, content: undefined },
    endpoint: { ...endpoint, risk: "read" },
  };
}

const holdsSecret = (text: string, { placements }: ApiRequest, redact: Redact): boolean =>
  redact(text) !== text || placements.some(({ value }) => text === encodeURIComponent(value));

function withoutCredentials(request: ApiRequest, { redact, settings }: Context): ApiRequest {
  const { draft, access } = request;
  const query = draft.query.filter((pair) => !pair.some((text) => holdsSecret(text, request, redact)));
  const headers = pickBy(draft.headers, (_, name) => HARMLESS.test(name));
  const advice = (): string =>
    `The API redirected to ${draft.origin}, where no credential is sent. ${ifMoved(settings)}`;
  return {
    ...request,
    draft: { ...draft, query, headers, cookies: [] },
    access: { ...access, keys: [], advice },
    placements: [],
    abroad: true,
  };
}

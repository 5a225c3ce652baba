// https://www.rfc-editor.org/rfc/rfc6749#section-4.4 and #section-6

import { Failure } from "../../failure.js";
import { defined, isRecord } from "../../text/json.js";
import type { CallScope } from "../../types.js";
import { flattenErrorBody } from "../response/error-body.js";
import { readRetryAfter } from "../response/rate-limit.js";
import type { Wire, WireResponse } from "../wire/wire.js";
import { formatClientAuthorization } from "./basic.js";
import type { ResolvedCredential } from "./credential.js";
import { adviseOnCredentials } from "./remedies.js";
import type { Tokens } from "./tokens.js";

export interface TokenRequest {
  url: URL;
  key: ResolvedCredential;
  /** Without a refresh token, the client credentials grant is used. */
  refresh?: string;
  scope: CallScope;
  redact(text: string): string;
}

const EARLY_MS = 30_000;

/** An OAuth client. A public one has no secret. */
export interface OAuthClient {
  id: string;
  secret?: string;
}

export async function requestTokens(wire: Wire, request: TokenRequest): Promise<Tokens> {
  const { url, key, refresh, scope } = request;
  const { _CLIENT_ID: id = "", _CLIENT_SECRET: secret } = key.parts;
  const grant = refresh
    ? { grant_type: "refresh_token", refresh_token: refresh }
    : { grant_type: "client_credentials", scope: key.scopes.join(" ") || undefined };
  const started = Date.now();
  const reply = await postAsClient(wire, url, grant, { id, secret }, scope);
  const tokens = reply.status < 300 ? readTokens(parseFields(reply), started) : undefined;
  if (!tokens) throw explainTokenRefusal(reply, request);
  return { ...tokens, refresh: tokens.refresh ?? refresh };
}

/** Reads a token response. `started` is when its request was sent. */
export function readTokens(fields: Record<string, unknown>, started: number): Tokens | undefined {
  const { access_token, refresh_token, expires_in } = fields;
  if (typeof access_token !== "string") return undefined;
  const lifeMs = Number(expires_in) * 1000;
  return {
    access: access_token,
    refresh: typeof refresh_token === "string" && refresh_token ? refresh_token : undefined,
    renewAt: lifeMs > 0 ? started + lifeMs - Math.min(EARLY_MS, lifeMs / 10) : undefined,
  };
}

/** Posts a form to one of an issuer's endpoints, authenticated as the client. */
export async function postAsClient(
  wire: Wire,
  url: URL,
  form: Record<string, string | undefined>,
  { id, secret }: OAuthClient,
  scope: CallScope,
): Promise<WireResponse> {
  const post = (fields: typeof form, headers?: Record<string, string>): Promise<WireResponse> =>
    wire({
      method: "POST",
      origin: url.origin,
      target: url.pathname + url.search,
      headers: {
        "content-type": "application/x-www-form-urlencoded",
        accept: "application/json",
        ...headers,
      },
      body: Buffer.from(new URLSearchParams(defined(fields) as Record<string, string>).toString()),
      scope,
      once: true,
    });
  const reply = secret && (await post(form, { authorization: formatClientAuthorization(id, secret) }));
  // Every issuer must accept Basic, but some want the client in the body. A public client always goes there.
  if (reply && !wantsClientInBody(reply)) return reply;
  return post({ ...form, client_id: id || undefined, client_secret: secret });
}

/** An issuer that gives one of these errors has recognized the client. */
const GRANT_ERROR = /^(invalid_(grant|scope)|authorization_pending|slow_down|access_denied|expired_token)$/;

const wantsClientInBody = (reply: WireResponse): boolean =>
  [400, 401, 403].includes(reply.status) && !GRANT_ERROR.test(String(parseFields(reply).error));

/** Reads JSON, or the form that some issuers send instead. */
export function parseFields({ body }: WireResponse): Record<string, unknown> {
  try {
    const fields: unknown = JSON.parse(body.toString());
    return isRecord(fields) ? fields : {};
  } catch {
    return Object.fromEntries(new URLSearchParams(body.toString()));
  }
}

function explainTokenRefusal(reply: WireResponse, { key, url, redact }: TokenRequest): Failure {
  const { status, headers } = reply;
  // Only the standard error fields are shown: any other could be a token.
  const { error, error_description, message } = parseFields(reply);
  const reason = redact(flattenErrorBody({ error, error_description, message }));
  const said = `The OAuth server at ${url.origin} gave no token (${status})${reason ? `: ${reason}` : "."}`;
  if (status >= 500 || status === 429) {
    const details = {
      isRetryable: true,
      retryAfterMs: readRetryAfter(headers),
      suggestion: "Try again in a moment.",
    };
    return new Failure(status === 429 ? "rate_limit" : "transient", said, defined(details));
  }
  return new Failure("auth", said, { suggestion: adviseOnCredentials([key], "the token URL") });
}

// https://www.rfc-editor.org/rfc/rfc6749#section-4.4 and #section-6

import { Failure } from "../../failure.js";
import { defined, isRecord } from "../../text/json.js";
import { listed } from "../../text/words.js";
import type { CallScope } from "../../types.js";
import { flattenErrorBody } from "../response/error-body.js";
import { readRetryAfter } from "../response/rate-limit.js";
import type { Wire, WireResponse } from "../wire/wire.js";
import { formatClientAuthorization } from "./basic.js";
import type { ResolvedCredential } from "./credential.js";

export interface Tokens {
  access: string;
  refresh?: string;
  /** In `Date.now()` time, a little before the token expires. Absent where the issuer does not say. */
  renewAt?: number;
}

export interface TokenRequest {
  url: URL;
  key: ResolvedCredential;
  /** Without a refresh token, the client credentials grant is used. */
  refresh?: string;
  scope: CallScope;
  redact(text: string): string;
}

const EARLY_MS = 30_000;

export async function requestTokens(wire: Wire, request: TokenRequest): Promise<Tokens> {
  const { url, key, refresh, scope } = request;
  const { _CLIENT_ID: id = "", _CLIENT_SECRET: secret } = key.parts;
  const grant = refresh
    ? { grant_type: "refresh_token", refresh_token: refresh }
    : { grant_type: "client_credentials", scope: key.scopes.join(" ") || undefined };
  const post = (
    fields: Record<string, string | undefined>,
    headers?: Record<string, string>,
  ): Promise<WireResponse> =>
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

  const started = Date.now();
  let reply = secret && (await post(grant, { authorization: formatClientAuthorization(id, secret) }));
  // Every issuer must accept Basic, but some want the client in the body. A public client always goes there.
  if (!reply || wantsClientInBody(reply))
    reply = await post({ ...grant, client_id: id || undefined, client_secret: secret });

  const { access_token, refresh_token, expires_in } = parseFields(reply);
  if (reply.status >= 300 || typeof access_token !== "string") throw explainTokenRefusal(reply, request);
  const lifeMs = Number(expires_in) * 1000;
  return {
    access: access_token,
    refresh: typeof refresh_token === "string" && refresh_token ? refresh_token : refresh,
    renewAt: lifeMs > 0 ? started + lifeMs - Math.min(EARLY_MS, lifeMs / 10) : undefined,
  };
}

const wantsClientInBody = (reply: WireResponse): boolean =>
  [400, 401, 403].includes(reply.status) &&
  !["invalid_grant", "invalid_scope"].includes(String(parseFields(reply).error));

function parseFields({ body }: WireResponse): Record<string, unknown> {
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
  const variables = Object.keys(key.parts).map((suffix) => key.variable + suffix);
  return new Failure("auth", said, {
    suggestion: `Ask the user to check ${listed([...variables, "the token URL"])}.`,
  });
}

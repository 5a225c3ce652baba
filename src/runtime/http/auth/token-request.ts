// https://www.rfc-editor.org/rfc/rfc6749#section-4.4 and #section-6

import { Failure } from "../../failure.js";
import { defined, isRecord } from "../../text/json.js";
import { listed } from "../../text/words.js";
import type { CallScope } from "../../types.js";
import { percentEncode } from "../request/styles.js";
import { explain } from "../response/explain.js";
import { retryAfterOf } from "../response/rate-limit.js";
import type { Reply, Wire } from "../wire/wire.js";
import type { Key } from "./keys.js";
import { basicToken } from "./schemes.js";

export interface Tokens {
  access: string;
  refresh?: string;
  /** In `Date.now()` time, a little before the token expires. Absent where the issuer does not say. */
  renewAt?: number;
}

export interface TokenRequest {
  url: URL;
  key: Key;
  /** Where absent, the client's own credentials are the grant. */
  refresh?: string;
  scope: CallScope;
  redact(text: string): string;
}

const EARLY_MS = 30_000;

export async function requestTokens(wire: Wire, request: TokenRequest): Promise<Tokens> {
  const { url, key, refresh, scope } = request;
  const { _CLIENT_ID: id = "", _CLIENT_SECRET: secret } = key.pieces;
  const grant = refresh
    ? { grant_type: "refresh_token", refresh_token: refresh }
    : { grant_type: "client_credentials", scope: key.scopes.join(" ") || undefined };
  const post = (
    fields: Record<string, string | undefined>,
    headers?: Record<string, string>,
  ): Promise<Reply> =>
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
  let reply =
    secret &&
    (await post(grant, { authorization: `Basic ${basicToken(percentEncode(id), percentEncode(secret))}` }));
  // Every issuer must take Basic, but some want the client in the body; a public client can only be there.
  if (!reply || wantsClientInBody(reply))
    reply = await post({ ...grant, client_id: id || undefined, client_secret: secret });

  const { access_token, refresh_token, expires_in } = fieldsOf(reply);
  if (reply.status >= 300 || typeof access_token !== "string") throw refusalOf(reply, request);
  const lifeMs = Number(expires_in) * 1000;
  return {
    access: access_token,
    refresh: typeof refresh_token === "string" && refresh_token ? refresh_token : refresh,
    renewAt: lifeMs > 0 ? started + lifeMs - Math.min(EARLY_MS, lifeMs / 10) : undefined,
  };
}

const wantsClientInBody = (reply: Reply): boolean =>
  [400, 401, 403].includes(reply.status) &&
  !["invalid_grant", "invalid_scope"].includes(String(fieldsOf(reply).error));

function fieldsOf({ body }: Reply): Record<string, unknown> {
  try {
    const fields: unknown = JSON.parse(body.toString());
    return isRecord(fields) ? fields : {};
  } catch {
    return Object.fromEntries(new URLSearchParams(body.toString()));
  }
}

function refusalOf(reply: Reply, { key, url, redact }: TokenRequest): Failure {
  const { status, headers } = reply;
  // Only the standard error fields are shown: any other could be a token.
  const { error, error_description, message } = fieldsOf(reply);
  const reason = redact(explain({ error, error_description, message }));
  const said = `The OAuth server at ${url.origin} gave no token (${status})${reason ? `: ${reason}` : "."}`;
  if (status >= 500 || status === 429) {
    const details = {
      isRetryable: true,
      retryAfterMs: retryAfterOf(headers),
      suggestion: "Try again in a moment.",
    };
    return new Failure(status === 429 ? "rate_limit" : "transient", said, defined(details));
  }
  const variables = Object.keys(key.pieces).map((suffix) => key.variable + suffix);
  return new Failure("auth", said, {
    suggestion: `Ask the user to check ${listed([...variables, "the token URL"])}.`,
  });
}

import { LRUCache } from "lru-cache";
import { Failure } from "../../../failure.js";
import { formatClientAuthorization } from "../../../http/auth/basic.js";
import { SettingError } from "../../../settings.js";
import { fingerprint, pickBy, valueAt } from "../../../text/json.js";
import { shorten } from "../../../text/words.js";
import { secureUrlSetting } from "../http/urls.js";
import type { ServeSettings } from "../settings.js";
import { describeFetchError, ISSUER_TIMEOUT_MS, type Issuer } from "./issuer.js";

const ACCESS_TOKEN = "urn:ietf:params:oauth:token-type:access_token";
const MAX_KEPT = 10_000;
/** A token is kept for part of its life, and never long, since it may be revoked. */
const KEPT_SHARE = 0.8;
const MAX_KEPT_MS = 300_000;

/** Trades a caller's token for one to the API (RFC 8693). Tokens are kept in this process, never in the store. */
export function createExchange(settings: ServeSettings, issuer?: Issuer): (token: string) => Promise<string> {
  const { mcpExchangeUrl, mcpExchangeClientId, variable } = settings;
  if (!issuer || !mcpExchangeClientId) {
    throw new SettingError(
      `Token exchange needs ${variable("mcpIssuer")} and ${variable("mcpExchangeClientId")}.`,
    );
  }
  const url = mcpExchangeUrl && secureUrlSetting(variable("mcpExchangeUrl"), mcpExchangeUrl);

  const post = async (subjectToken: string): Promise<Response> => {
    try {
      return await fetch(
        url || (await issuer.endpoint("token_endpoint")),
        requestFor(subjectToken, settings),
      );
    } catch (error) {
      throw unavailable(describeFetchError(error));
    }
  };
  // The cache's `fetch` makes one request for all calls that wait for the same token.
  const kept = new LRUCache<string, string, string>({
    max: MAX_KEPT,
    ttl: MAX_KEPT_MS,
    async fetchMethod(_key, _stale, { context: subjectToken, options }) {
      const { token, lifeMs } = await readTokenResponse(await post(subjectToken), subjectToken);
      options.ttl = Math.max(1, Math.floor(Math.min(lifeMs * KEPT_SHARE, MAX_KEPT_MS)));
      return token;
    },
  });
  return (token) => kept.forceFetch(fingerprint(token), { context: token });
}

function requestFor(subjectToken: string, settings: ServeSettings): RequestInit {
  const { mcpExchangeClientId: id, mcpExchangeClientSecret: secret } = settings;
  const form = {
    grant_type: "urn:ietf:params:oauth:grant-type:token-exchange",
    subject_token: subjectToken,
    subject_token_type: ACCESS_TOKEN,
    requested_token_type: ACCESS_TOKEN,
    audience: settings.mcpExchangeAudience,
    resource: settings.mcpExchangeResource,
    scope: settings.mcpExchangeScope,
    client_id: secret ? "" : id,
  };
  return {
    method: "POST",
    headers: {
      accept: "application/json",
      ...(secret && { authorization: formatClientAuthorization(id, secret) }),
    },
    body: new URLSearchParams(pickBy(form, Boolean)),
    redirect: "manual",
    signal: AbortSignal.timeout(ISSUER_TIMEOUT_MS),
  };
}

async function readTokenResponse(
  response: Response,
  subjectToken: string,
): Promise<{ token: string; lifeMs: number }> {
  const body: unknown = await response.json().catch(() => undefined);
  if (response.status >= 500 || response.status === 429) throw unavailable(`HTTP ${response.status}`);
  const token = valueAt(body, ["access_token"]);
  if (!response.ok || typeof token !== "string" || token === "") {
    // Only the error code is shown, because a description may repeat the token.
    const code = valueAt(body, ["error"]);
    throw refused(typeof code === "string" ? shorten(code, 40) : `HTTP ${response.status}`);
  }
  if (token === subjectToken) throw refused("it gave the caller's own token back, which is never passed on");
  const seconds = Number(valueAt(body, ["expires_in"]) ?? Number.NaN);
  return { token, lifeMs: Number.isNaN(seconds) ? MAX_KEPT_MS : seconds * 1000 };
}

const unavailable = (reason: string): Failure =>
  new Failure("transient", `Token exchange failed, as the issuer did not answer: ${reason}.`, {
    isRetryable: true,
  });

const refused = (reason: string): Failure =>
  new Failure("auth", `The issuer gave no token for the API: ${reason}.`, {
    suggestion: "Tell the user: they may need to sign in again, or to be given access to the API.",
  });

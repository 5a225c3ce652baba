import { valueAt } from "../../../text/json.js";
import { isSecure } from "../http/urls.js";

export const ISSUER_TIMEOUT_MS = 5000;

/** An authorization server. Its metadata is read on first use, so the server starts while it is down. */
export interface Issuer {
  endpoint(name: "jwks_uri" | "token_endpoint"): Promise<URL>;
}

export function createIssuer(identifier: string): Issuer {
  let metadata: Promise<unknown> | undefined;
  return {
    async endpoint(name) {
      metadata ??= discover(identifier);
      try {
        const url = String(valueAt(await metadata, [name]));
        if (URL.canParse(url) && isSecure(new URL(url))) return new URL(url);
        throw new Error(`the metadata of ${identifier} gives no HTTPS ${name}`);
      } catch (error) {
        metadata = undefined;
        throw error;
      }
    },
  };
}

/** Tries the places of RFC 8414 and of OpenID Connect, in the order that MCP gives. */
async function discover(identifier: string): Promise<unknown> {
  const { origin, pathname } = new URL(identifier);
  const path = pathname.replace(/\/$/, "");
  const places = new Set([
    `${origin}/.well-known/oauth-authorization-server${path}`,
    `${origin}/.well-known/openid-configuration${path}`,
    `${origin}${path}/.well-known/openid-configuration`,
  ]);
  for (const place of places) {
    const response = await fetch(place, {
      redirect: "manual",
      signal: AbortSignal.timeout(ISSUER_TIMEOUT_MS),
    });
    const metadata: unknown = await response.json().catch(() => undefined);
    if (response.ok && valueAt(metadata, ["issuer"]) === identifier) return metadata;
  }
  throw new Error(`no metadata there names the issuer as exactly ${identifier}`);
}

/** `fetch` hides what went wrong in its error's cause. */
export function describeFetchError(error: unknown): string {
  return String(valueAt(error, ["cause", "code"]) ?? (error as Error).message);
}

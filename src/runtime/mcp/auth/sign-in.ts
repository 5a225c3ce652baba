import type { Caller } from "../../call.js";
import { fingerprint } from "../../json.js";
import { SettingError } from "../../settings.js";
import { HttpError } from "../http/http-error.js";
import type { Service } from "../service.js";
import { commaList, type ServeSettings } from "../settings.js";
import { challenge } from "./challenge.js";
import type { Issuer } from "./issuer.js";

/** Who signed in, and what they may do. */
export interface Identity extends Pick<Caller, "id" | "maxRisk" | "toolsets"> {
  /** What they signed in with. It goes to no one but its issuer. */
  token?: string;
  /** The client and scopes of the token, on which the outcome of token exchange may depend. */
  grant?: string[];
}

export interface SignIn {
  /** Rejects with an `HttpError`. */
  identify(token: string | undefined): Promise<Identity>;
  /** Throws an `HttpError` where signing in again, with more scopes, would open this tool. */
  checkTool?(caller: Caller, tool: string): void;
  /** RFC 9728's protected-resource metadata. */
  metadata?: object;
  issuer?: Issuer;
}

export const bearerToken = (header = ""): string | undefined => /^bearer +(\S+)$/i.exec(header)?.[1];

export async function createSignIn(service: Service, settings: ServeSettings, url: URL): Promise<SignIn> {
  const { mcpToken, mcpIssuer, variable } = settings;
  if (mcpToken && mcpIssuer) {
    throw new SettingError(`Set ${variable("mcpToken")} or ${variable("mcpIssuer")}, not both.`);
  }
  if (mcpIssuer) return (await import("./oauth.js")).oauthSignIn(service, settings, url);
  if (!mcpToken) return { identify: async () => ({ id: "anonymous" }) };
  const tokens = commaList(mcpToken);
  for (const token of tokens) service.observer.addSecret(token);
  return tokenSignIn(tokens);
}

function tokenSignIn(tokens: string[]): SignIn {
  // Hashes are compared, so the time that it takes tells nothing about a token.
  const known = new Set(tokens.map(fingerprint));
  return {
    async identify(token) {
      if (token === undefined) throw new HttpError(401, "Send a bearer token.", challenge({}));
      const hash = fingerprint(token);
      if (known.has(hash)) return { id: `token/${hash.slice(0, 12)}`, token };
      throw new HttpError(401, "The bearer token is wrong.", challenge({ error: "invalid_token" }));
    },
  };
}

import { commaList, SettingError } from "../../../settings.js";
import { fingerprint } from "../../../text/json.js";
import { HttpError } from "../http/http-error.js";
import type { Service } from "../service.js";
import type { ServeSettings } from "../settings.js";
import { challenge } from "./challenge.js";
import type { SignIn } from "./identity.js";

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

import { Failure } from "../../failure.js";
import { hasControlCharacter } from "../request/unsigned-request.js";
import type { HttpSettings } from "../settings.js";
import { isBasic } from "../variables.js";
import type { Key, OAuthKey, Pieces, Placement } from "./keys.js";

export const basicToken = (user = "", password = ""): string =>
  Buffer.from(`${user}:${password}`).toString("base64");

/** Whether new OAuth tokens can be had with this key. */
export function canFetchTokens(key: Key): key is OAuthKey {
  const { credential, pieces } = key;
  if (credential.type !== "oauth2") return false;
  return Boolean(pieces._REFRESH_TOKEN || (pieces._CLIENT_ID && pieces._CLIENT_SECRET));
}

/** The variables that must still be set before the key can be used. */
export function lackOf(key: Key, settings: HttpSettings): string | undefined {
  const { credential, variable, pieces } = key;
  if (credential.type === "mutualTLS")
    return settings.clientCertFile ? undefined : settings.variable("clientCertFile");
  if (isBasic(credential)) {
    const { _USERNAME: user, _PASSWORD: password } = pieces;
    if (!user && !password) return `${variable}_USERNAME and ${variable}_PASSWORD`;
    if (user === undefined) return `${variable}_USERNAME`;
    return password === undefined ? `${variable}_PASSWORD (which may be empty)` : undefined;
  }
  if (pieces[""] || canFetchTokens(key)) return undefined;
  if (credential.type !== "oauth2" || !credential.clientCredentials) return variable;
  return `${variable}_CLIENT_ID and ${variable}_CLIENT_SECRET (or a ready token in ${variable})`;
}

export function secretsIn(pieces: Pieces): string[] {
  const { "": value, _USERNAME: user, _PASSWORD: password = "", _CLIENT_SECRET, _REFRESH_TOKEN } = pieces;
  return [
    value,
    // The token alone, where it was pasted with its "Bearer" or "token" in front.
    value?.match(/^\w+ (\S+)$/)?.[1],
    password,
    // With an empty password, or the customary "X", the user name is the API key.
    password.length <= 1 ? user : undefined,
    user || password ? basicToken(user, password) : undefined,
    _CLIENT_SECRET,
    _REFRESH_TOKEN,
  ].filter((secret): secret is string => Boolean(secret));
}

/** Where a key goes. `value` is the fetched token, for OAuth. */
export function placementsOf({ credential, variable, pieces }: Key, value = pieces[""] ?? ""): Placement[] {
  if (hasControlCharacter(value)) {
    throw new Failure("auth", `The credential for ${variable} holds a line break or control character.`, {
      suggestion: `Ask the user to set ${variable} to the credential alone, on one line.`,
    });
  }
  const led = (prefix = ""): string =>
    value.toLowerCase().startsWith(prefix.toLowerCase()) ? value : prefix + value;
  const authorization = (text: string): Placement[] => [{ in: "header", name: "authorization", value: text }];
  switch (credential.type) {
    case "mutualTLS":
      return [];
    case "apiKey":
      return [{ in: credential.in, name: credential.name, value: led(credential.prefix) }];
    case "parameter":
      return [{ in: credential.in, name: credential.name, value }];
    case "oauth2":
      return authorization(led("Bearer "));
    case "http":
      if (isBasic(credential))
        return authorization(`Basic ${basicToken(pieces._USERNAME, pieces._PASSWORD)}`);
      return authorization(
        led(`${credential.scheme.toLowerCase() === "bearer" ? "Bearer" : credential.scheme} `),
      );
  }
}

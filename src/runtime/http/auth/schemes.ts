import { Failure } from "../../failure.js";
import { hasControlCharacter } from "../request/unsigned-request.js";
import type { HttpSettings } from "../settings.js";
import { isBasic } from "../variables.js";
import { encodeBasic } from "./basic.js";
import type { CredentialParts, OAuthCredential, Placement, ResolvedCredential } from "./credential.js";

/** Whether this credential can fetch new OAuth tokens. */
export function canFetchTokens(key: ResolvedCredential): key is OAuthCredential {
  const { credential, parts } = key;
  if (credential.type !== "oauth2") return false;
  return Boolean(key.login || parts._REFRESH_TOKEN || (parts._CLIENT_ID && parts._CLIENT_SECRET));
}

/** The variables that must still be set before the credential can be used. */
export function findMissingVariables(key: ResolvedCredential, settings: HttpSettings): string | undefined {
  const { credential, variable, parts } = key;
  if (credential.type === "mutualTLS")
    return settings.clientCertFile ? undefined : settings.variable("clientCertFile");
  if (isBasic(credential)) {
    const { _USERNAME: user, _PASSWORD: password } = parts;
    if (!user && !password) return `${variable}_USERNAME and ${variable}_PASSWORD`;
    if (user === undefined) return `${variable}_USERNAME`;
    return password === undefined ? `${variable}_PASSWORD (which may be empty)` : undefined;
  }
  if (parts[""] || canFetchTokens(key)) return undefined;
  if (credential.type !== "oauth2" || !credential.clientCredentials) return variable;
  return `${variable}_CLIENT_ID and ${variable}_CLIENT_SECRET (or a ready token in ${variable})`;
}

export function listSecrets(parts: CredentialParts): string[] {
  const { "": value, _USERNAME: user, _PASSWORD: password = "", _CLIENT_SECRET, _REFRESH_TOKEN } = parts;
  return [
    value,
    // The token alone, where it was pasted with its "Bearer" or "token" in front.
    value?.match(/^\w+ (\S+)$/)?.[1],
    password,
    // With an empty password, or the customary "X", the user name is the API key.
    password.length <= 1 ? user : undefined,
    user || password ? encodeBasic(user, password) : undefined,
    _CLIENT_SECRET,
    _REFRESH_TOKEN,
  ].filter((secret): secret is string => Boolean(secret));
}

/** Says where in a request a credential goes. For OAuth, `value` is the fetched token. */
export function placeCredential(
  { credential, variable, parts }: ResolvedCredential,
  value = parts[""] ?? "",
): Placement[] {
  if (hasControlCharacter(value)) {
    throw new Failure("auth", `The credential for ${variable} holds a line break or control character.`, {
      suggestion: `Ask the user to set ${variable} to the credential alone, on one line.`,
    });
  }
  const withPrefix = (prefix = ""): string =>
    value.toLowerCase().startsWith(prefix.toLowerCase()) ? value : prefix + value;
  const authorization = (text: string): Placement[] => [{ in: "header", name: "authorization", value: text }];
  switch (credential.type) {
    case "mutualTLS":
      return [];
    case "apiKey":
    case "parameter":
      return [{ in: credential.in, name: credential.name, value: withPrefix(credential.prefix) }];
    case "oauth2":
      return authorization(withPrefix("Bearer "));
    case "http":
      if (isBasic(credential)) return authorization(`Basic ${encodeBasic(parts._USERNAME, parts._PASSWORD)}`);
      return authorization(
        withPrefix(`${credential.scheme.toLowerCase() === "bearer" ? "Bearer" : credential.scheme} `),
      );
  }
}

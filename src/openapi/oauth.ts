import type { LoginFlow, SecurityScheme } from "../runtime/plan/endpoint.js";
import { defined } from "../runtime/text/json.js";

/** An OAuth Flow Object, from a spec or a manifest. */
export interface OAuthFlow extends Omit<LoginFlow, "discoveryUrl" | "scopes"> {
  scopes: string[];
}

/** Builds an OAuth scheme from its flows, by their OpenAPI 3 names, and its discovery document's URL. */
export function toOAuthScheme(flows: Record<string, OAuthFlow>, discoveryUrl?: string): SecurityScheme {
  const { clientCredentials } = flows;
  const withTokenUrl = [clientCredentials, ...Object.values(flows)].find((flow) => flow?.tokenUrl);
  return defined({
    type: "oauth2",
    tokenUrl: withTokenUrl?.tokenUrl,
    refreshUrl: withTokenUrl?.refreshUrl,
    clientCredentials: clientCredentials && true,
    login: toLoginFlow(flows, discoveryUrl),
  });
}

function toLoginFlow(
  { authorizationCode, deviceAuthorization }: Record<string, OAuthFlow>,
  discoveryUrl?: string,
): LoginFlow | undefined {
  const flow = authorizationCode ?? deviceAuthorization;
  if (!flow && !discoveryUrl) return undefined;
  return defined({
    authorizationUrl: authorizationCode?.authorizationUrl,
    deviceAuthorizationUrl: deviceAuthorization?.deviceAuthorizationUrl,
    tokenUrl: flow?.tokenUrl,
    refreshUrl: flow?.refreshUrl,
    discoveryUrl,
    // No operation asks for such a scope, but without it the issuer gives no refresh token.
    scopes: flow?.scopes.filter((scope) => /^offline([._]access)?$/.test(scope)) ?? [],
  });
}

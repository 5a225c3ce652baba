import * as oauth from "openid-client";
import type { OAuthClient } from "../../http/auth/token-request.js";
import type { ApiConnection } from "../../http/connection.js";
import { readUrlVariable } from "../../http/request/base-url.js";
import type { LoginFlow } from "../../plan/endpoint.js";
import { type Environment, SettingError } from "../../settings.js";
import { defined } from "../../text/json.js";
import { isSecure } from "../mcp/http/urls.js";
import { createIssuerFetch } from "./issuer-fetch.js";

/** Stands for the issuer's name where no metadata gives one. */
export const UNKNOWN_ISSUER = "urn:intentgen:unknown-issuer";
/** OpenAPI can give a URL of its own for refreshing tokens. OAuth's metadata has no key for it, so we add one. */
export const REFRESH_URL = "refresh_endpoint";

/** Sets openid-client up for an issuer with these endpoints. */
export function configureIssuer(
  metadata: oauth.ServerMetadata,
  client: OAuthClient,
  { wire }: ApiConnection,
): oauth.Configuration {
  // `createIssuerFetch` authenticates the client, and `checkUrl` decides where plain HTTP is allowed.
  const configuration = new oauth.Configuration(metadata, client.id, undefined, oauth.None());
  configuration[oauth.customFetch] = createIssuerFetch(wire, client);
  oauth.allowInsecureRequests(configuration);
  return configuration;
}

/** Finds an issuer's endpoints. A variable wins, then `--issuer`, then the spec's URLs, then its discovery document. */
export async function findIssuerMetadata(
  flow: LoginFlow,
  issuer: string | undefined,
  environment: Environment,
  connection: ApiConnection,
): Promise<oauth.ServerMetadata> {
  const check = (url?: string): string | undefined => url && checkUrl(url, connection);
  const inSpec = issuer ? undefined : flow;
  const discoveryUrl = check(issuer ?? flow.discoveryUrl);
  const found = discoveryUrl ? await discover(new URL(discoveryUrl), connection) : undefined;
  const authorizationUrl = readUrlVariable(environment, "authorizationUrl") ?? inSpec?.authorizationUrl;
  const tokenUrl = readUrlVariable(environment, "tokenUrl") ?? inSpec?.tokenUrl;
  return defined({
    issuer: UNKNOWN_ISSUER,
    ...found,
    authorization_endpoint: check(authorizationUrl ?? found?.authorization_endpoint),
    device_authorization_endpoint: check(
      inSpec?.deviceAuthorizationUrl ?? found?.device_authorization_endpoint,
    ),
    token_endpoint: check(tokenUrl ?? found?.token_endpoint),
    [REFRESH_URL]: check(readUrlVariable(environment, "tokenUrl") ?? inSpec?.refreshUrl),
    revocation_endpoint: check(found?.revocation_endpoint),
  });
}

/** Resolves a URL against the API's origin. Plain HTTP is allowed only where the API gets the token that way too. */
function checkUrl(text: string, { origin }: ApiConnection): string {
  const url = URL.canParse(text, origin) ? new URL(text, origin) : undefined;
  if (url && /^https?:$/.test(url.protocol) && (isSecure(url) || url.origin === origin)) return url.href;
  throw new SettingError(`${JSON.stringify(text)} is not an https:// URL, so it is not used to sign in.`);
}

/** `url` is a discovery document, or an issuer whose document is in OpenID Connect's place or RFC 8414's. */
async function discover(url: URL, { wire }: ApiConnection): Promise<oauth.ServerMetadata> {
  const read = async (algorithm: "oidc" | "oauth2"): Promise<oauth.ServerMetadata> => {
    const options = {
      algorithm,
      execute: [oauth.allowInsecureRequests],
      [oauth.customFetch]: createIssuerFetch(wire, { id: "" }),
    };
    const { supportsPKCE: _, ...metadata } = (
      await oauth.discovery(url, "login", undefined, undefined, options)
    ).serverMetadata();
    return metadata;
  };
  try {
    return await read("oidc").catch((error) => read("oauth2").catch(() => Promise.reject(error)));
  } catch (error) {
    throw new Error(`The issuer's metadata cannot be read from ${url.href}`, { cause: error });
  }
}

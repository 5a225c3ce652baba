import { LRUCache } from "lru-cache";
import { Failure } from "../../failure.js";
import type { CallScope } from "../../types.js";
import type { OAuthCredential } from "./credential.js";
import { Grant, type GrantContext } from "./grant.js";

/** Returns an access token other than `refused`. A relative token URL is resolved against `origin`. */
export type TokenSource = (
  key: OAuthCredential,
  origin: string,
  scope: CallScope,
  refused?: string,
) => Promise<string>;

const MAX_GRANTS = 1_000;

/** `operatorUrl` replaces the spec's token and refresh URLs. */
export function createTokenSource(operatorUrl: string | undefined, context: GrantContext): TokenSource {
  const grants = new LRUCache<string, Grant>({ max: MAX_GRANTS });

  function resolve(specUrl: string | undefined, origin: string): URL {
    const url = operatorUrl ?? specUrl;
    if (url && URL.canParse(url, origin)) return new URL(url, origin);
    throw new Failure("auth", "The spec does not say where to get an OAuth token.", {
      suggestion: `Ask the user to set ${context.settings.variable("tokenUrl")}.`,
    });
  }

  return async (key, origin, scope, refused) => {
    const { credential, parts, scopes } = key;
    const { tokenUrl, refreshUrl, clientCredentials } = credential;
    // A refresh token already has its scopes. One grant serves all of them, so the token is used only once.
    const asked = parts._REFRESH_TOKEN ? [] : scopes;
    const owner = scope.caller.credential ? "caller" : "server";
    const name = JSON.stringify([owner, operatorUrl ?? tokenUrl ?? refreshUrl, parts, asked]);
    const grant =
      grants.get(name) ??
      new Grant(context, {
        name,
        key,
        tokenUrl: resolve(tokenUrl ?? refreshUrl, origin),
        refreshUrl: resolve(refreshUrl ?? tokenUrl, origin),
        canStartOver: Boolean(clientCredentials && parts._CLIENT_SECRET),
      });
    grants.set(name, grant);
    return grant.accessToken(scope, refused);
  };
}

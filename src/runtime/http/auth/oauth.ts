import { LRUCache } from "lru-cache";
import { Failure } from "../../failure.js";
import type { CallScope } from "../../types.js";
import { Grant, type GrantContext } from "./grant.js";
import type { OAuthKey } from "./keys.js";

/** Gives an access token other than the one `refused`. A relative token URL starts from `origin`. */
export type TokenSource = (
  key: OAuthKey,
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
    const { credential, pieces, scopes } = key;
    const { tokenUrl, refreshUrl, clientCredentials } = credential;
    // A refresh token has its scopes already, and must have a single holder.
    const asked = pieces._REFRESH_TOKEN ? [] : scopes;
    const holder = scope.caller.credential ? "caller" : "server";
    const name = JSON.stringify([holder, operatorUrl ?? tokenUrl ?? refreshUrl, pieces, asked]);
    const grant =
      grants.get(name) ??
      new Grant(context, {
        name,
        key,
        tokenUrl: resolve(tokenUrl ?? refreshUrl, origin),
        refreshUrl: resolve(refreshUrl ?? tokenUrl, origin),
        canStartOver: Boolean(clientCredentials && pieces._CLIENT_SECRET),
      });
    grants.set(name, grant);
    return grant.accessToken(scope, refused);
  };
}

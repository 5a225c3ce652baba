import { LRUCache } from "lru-cache";
import { Failure } from "../../failure.js";
import { type Environment, readSettings } from "../../settings.js";
import { openStore } from "../../store/open.js";
import { STORE_SETTINGS } from "../../store/settings.js";
import type { Store } from "../../store/store.js";
import type { CallScope } from "../../types.js";
import { readUrlVariable } from "../request/base-url.js";
import type { OAuthCredential } from "./credential.js";
import { Grant, type GrantContext } from "./grant.js";
import type { TokenFile } from "./token-file.js";
import { openFileVault, openLoginVault, openStoreVault, type Vault } from "./token-vault.js";

export interface TokenSource {
  /** Returns an access token other than `refused`. A relative token URL is resolved against `origin`. */
  getToken(key: OAuthCredential, origin: string, scope: CallScope, refused?: string): Promise<string>;
  /** Waits for the renewals under way, since each may hold the only copy of a new refresh token. */
  close(): Promise<void>;
}

interface TokenSourceOptions extends GrantContext {
  environment: Environment;
  store: Store;
  tokenFile: TokenFile;
}

const MAX_GRANTS = 1_000;

export function createTokenSource(options: TokenSourceOptions): TokenSource {
  const { environment, settings, tokenFile } = options;
  const operatorUrl = readUrlVariable(environment, "tokenUrl");
  const grants = new LRUCache<string, Grant>({ max: MAX_GRANTS });
  // An evaluation has a store of its own, but it must still share a refresh token with the servers on Redis.
  const redis = readSettings(STORE_SETTINGS, environment).redisUrl ? openStore(environment) : undefined;

  function resolve(specUrl: string | undefined, origin: string): URL {
    const url = operatorUrl ?? specUrl;
    if (url && URL.canParse(url, origin)) return new URL(url, origin);
    throw new Failure("auth", "The spec does not say where to get an OAuth token.", {
      suggestion: `Ask the user to set ${settings.variable("tokenUrl")}.`,
    });
  }

  function openVaults(name: string, { parts }: OAuthCredential, { caller }: CallScope): Vault[] {
    const inStore = openStoreVault(name, redis ?? options.store, redis !== undefined);
    const isFileChosen = settings.tokenFile !== "";
    // The tokens that callers bring go to disk only if the operator asks for that.
    if (!parts._REFRESH_TOKEN || (caller.credential && !isFileChosen)) return [inStore];
    return [openFileVault(name, tokenFile, isFileChosen), inStore];
  }

  function findGrant(key: OAuthCredential, origin: string, scope: CallScope): Grant {
    const { credential, parts, scopes, login } = key;
    const { tokenUrl, refreshUrl, clientCredentials } = credential;
    // A refresh token already has its scopes. One grant serves all of them, so the token is used only once.
    const asked = parts._REFRESH_TOKEN ? [] : scopes;
    const owner = scope.caller.credential ? "caller" : "server";
    // The name contains the secrets, so it is never shown or stored.
    const name = login?.id ?? JSON.stringify([owner, operatorUrl ?? tokenUrl ?? refreshUrl, parts, asked]);
    const grant =
      grants.get(name) ??
      new Grant(options, {
        key,
        tokenUrl: resolve(login?.tokenUrl ?? tokenUrl ?? refreshUrl, origin),
        refreshUrl: resolve(login?.tokenUrl ?? refreshUrl ?? tokenUrl, origin),
        canStartOver: Boolean(clientCredentials && parts._CLIENT_SECRET && !login),
        vaults: login ? [openLoginVault(login.slot, login.id)] : openVaults(name, key, scope),
      });
    grants.set(name, grant);
    return grant;
  }

  return {
    getToken: async (key, origin, scope, refused) =>
      findGrant(key, origin, scope).accessToken(scope, refused),
    async close() {
      await Promise.allSettled([...grants.values()].map(({ renewal }) => renewal));
      await redis?.close();
    },
  };
}

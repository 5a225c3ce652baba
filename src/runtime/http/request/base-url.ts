import { Failure } from "../../failure.js";
import { type Environment, readVariable, SettingError, variableName } from "../../settings.js";

import { encodePath } from "./path.js";

export interface BaseUrl {
  origin: string;
  /** Either empty, or with a leading slash and no trailing one. */
  path: string;
}

/** Whether a URL is absolute. It is not if the spec left a `{variable}` in the host. */
export const hasHost = (url: string): boolean => /^https?:\/\/[^/{}]+(\/|$)/i.test(url) && URL.canParse(url);

const extractPath = (url: string): string =>
  url
    .replace(/^([a-z]+:)?\/\/[^/]*|[?#].*/gi, "")
    .replace(/^\.?\/*/, "/")
    .replace(/\/+$/, "");

export function readUrlVariable({ prefix, variables }: Environment, key: string): string | undefined {
  const variable = variableName(prefix, key);
  const url = readVariable(variables, variable)?.trim();
  if (!url) return undefined;
  // The value is not shown: it may hold a password.
  if (!hasHost(url)) throw new SettingError(`${variable} is not a URL. Start it with https:// or http://.`);
  const { username, password } = new URL(url);
  if (username || password) {
    throw new SettingError(`${variable} holds a user or password. Put them in the credential's variables.`);
  }
  return url;
}

/** The resolver returns the base URL of an operation's own server, or else of the spec's first server. */
export function createBaseUrlResolver(
  specUrl: string,
  environment: Environment,
): (ownUrl?: string) => BaseUrl {
  const variable = variableName(environment.prefix, "baseUrl");
  const given = readUrlVariable(environment, "baseUrl");
  if (given && /[?#]/.test(given)) {
    throw new SettingError(`${variable} holds a query or fragment. End it before the "?" or "#".`);
  }
  const givesPath = given !== undefined && /^https?:\/\/[^/]+\//i.test(given);

  function resolve(url: string): BaseUrl {
    const host = given ?? (/^([a-z]+:)?\/\//i.test(url) ? url : specUrl);
    if (!hasHost(host)) {
      throw new Failure("internal", `The spec does not say where the API is, and ${variable} is not set.`, {
        suggestion: `Ask the user to set ${variable} to the API's URL and to restart the server.`,
      });
    }
    return { origin: new URL(host).origin, path: encodePath(extractPath(givesPath ? host : url)) };
  }

  const known = new Map<string, BaseUrl>();
  return (url = specUrl) => {
    const base = known.get(url) ?? resolve(url);
    known.set(url, base);
    return base;
  };
}

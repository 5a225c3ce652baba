import type { Credential, LoginFlow } from "../plan/endpoint.js";
import type { Plan } from "../plan/plan.js";
import { variableName } from "../settings.js";
import { hasHost } from "./request/base-url.js";

export interface Variable {
  name: string;
  about: string;
  secret: boolean;
  required: boolean;
  /** True if it belongs to the usual way to sign in, or says where the API is and is required. */
  usual: boolean;
}

/** What follows `Credential.variable` in a variable's name. */
export type Suffix = "" | "_USERNAME" | "_PASSWORD" | "_CLIENT_ID" | "_CLIENT_SECRET" | "_REFRESH_TOKEN";

/** One of the values that make up a credential. */
export interface CredentialPart extends Omit<Variable, "name" | "usual"> {
  suffix: Suffix;
}

export const isBasic = (credential: Credential): boolean =>
  credential.type === "http" && credential.scheme.toLowerCase() === "basic";

/** Whether `login` can get this credential from a person. */
export const canLogIn = (credential: Credential): credential is Credential & { login: LoginFlow } =>
  credential.type === "oauth2" && credential.login !== undefined;

export function listCredentialParts(credential: Credential): CredentialPart[] {
  const part = (suffix: Suffix, about: string, required = true): CredentialPart => ({
    suffix,
    about,
    secret: suffix !== "_USERNAME" && suffix !== "_CLIENT_ID",
    required,
  });
  switch (credential.type) {
    case "mutualTLS":
      return [];
    case "apiKey":
    case "parameter": {
      const { name, in: place, prefix } = credential;
      const specNote = "note" in credential ? ` The spec says: ${credential.note}` : "";
      const note = prefix
        ? ` Give the key alone: the server puts ${JSON.stringify(prefix)} before it.`
        : specNote;
      return [part("", `The API's key, sent as ${name} in the ${place}.${note}`)];
    }
    case "http":
      return isBasic(credential)
        ? [
            part("_USERNAME", "The user name for the API."),
            part("_PASSWORD", "That user's password, which may be empty."),
          ]
        : [part("", `The API's ${credential.scheme} token.`)];
    case "oauth2": {
      const { clientCredentials = false, tokenUrl, refreshUrl, login } = credential;
      const token = part("", "An OAuth access token that you already have.", !clientCredentials && !login);
      const idUse = login
        ? "for `node dist/cli.js login`, which signs you in to the API"
        : "to fetch tokens with";
      if (!clientCredentials && !tokenUrl && !refreshUrl && !login) return [token];
      return [
        token,
        part("_CLIENT_ID", `The OAuth client's ID, ${idUse}.`, clientCredentials),
        part("_CLIENT_SECRET", "The OAuth client's secret.", clientCredentials),
        part("_REFRESH_TOKEN", "An OAuth refresh token, to fetch access tokens with.", false),
      ];
    }
  }
}

/** Every variable that says where the API is or how to sign in to it. */
export function listConnectionVariables(plan: Pick<Plan, "prefix" | "baseUrl" | "credentials">): Variable[] {
  const credentials = Object.values(plan.credentials);
  // If there are several credentials, any one may be enough, so none is marked as required.
  const isOnlyOne = new Set(credentials.map(({ variable }) => variable)).size === 1;
  const parts = credentials
    .flatMap((credential) =>
      listCredentialParts(credential).map(({ suffix, required, ...part }) => ({
        name: `${plan.prefix}_${credential.variable}${suffix}`,
        ...part,
        required: required && isOnlyOne,
        usual:
          (required || (suffix === "_CLIENT_ID" && canLogIn(credential))) &&
          (isOnlyOne || credential.isUsual === true),
      })),
    )
    .sort((a, b) => Number(b.usual) - Number(a.usual));
  const url = (key: string, about: string, required: boolean): Variable => ({
    name: variableName(plan.prefix, key),
    about,
    secret: false,
    required,
    usual: required,
  });
  const fetchesTokens = credentials.some(
    (one) => one.type === "oauth2" && listCredentialParts(one).length > 1,
  );
  return [
    url(
      "baseUrl",
      "The API's URL, which replaces every server in the spec. Without a path it keeps the spec's path, unless it ends in a slash.",
      !hasHost(plan.baseUrl),
    ),
    ...(fetchesTokens ? [url("tokenUrl", "Replaces the spec's OAuth token URL.", false)] : []),
    ...(credentials.some(canLogIn)
      ? [url("authorizationUrl", "Replaces the spec's OAuth authorization URL, for `login`.", false)]
      : []),
    ...parts.filter(({ name }, index) => parts.findIndex((other) => other.name === name) === index),
  ];
}

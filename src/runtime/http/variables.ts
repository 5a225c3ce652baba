import type { Credential } from "../plan/endpoint.js";
import type { Plan } from "../plan/plan.js";
import { variableName } from "../settings.js";
import { hasHost } from "./request/base-url.js";

export interface Variable {
  name: string;
  about: string;
  secret: boolean;
  required: boolean;
}

/** What follows `Credential.variable` in a variable's name. */
export type Suffix = "" | "_USERNAME" | "_PASSWORD" | "_CLIENT_ID" | "_CLIENT_SECRET" | "_REFRESH_TOKEN";

/** One of the values that make up a credential. */
export interface Piece extends Omit<Variable, "name"> {
  suffix: Suffix;
}

export const isBasic = (credential: Credential): boolean =>
  credential.type === "http" && credential.scheme.toLowerCase() === "basic";

export function piecesOf(credential: Credential): Piece[] {
  const piece = (suffix: Suffix, about: string, required = true): Piece => ({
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
      const note = "note" in credential ? ` The spec says: ${credential.note}` : "";
      return [piece("", `The API's key, sent as ${credential.name} in the ${credential.in}.${note}`)];
    }
    case "http":
      return isBasic(credential)
        ? [
            piece("_USERNAME", "The user name for the API."),
            piece("_PASSWORD", "Its password; may be empty."),
          ]
        : [piece("", `The API's ${credential.scheme} token.`)];
    case "oauth2": {
      const { clientCredentials = false, tokenUrl, refreshUrl } = credential;
      const token = piece("", "A ready OAuth access token.", !clientCredentials);
      if (!clientCredentials && !tokenUrl && !refreshUrl) return [token];
      return [
        token,
        piece("_CLIENT_ID", "The OAuth client's ID, to fetch tokens with.", clientCredentials),
        piece("_CLIENT_SECRET", "The OAuth client's secret.", clientCredentials),
        piece("_REFRESH_TOKEN", "An OAuth refresh token, to fetch access tokens with.", false),
      ];
    }
  }
}

/** Every variable that says where the API is or how to sign in to it. */
export function connectionVariables(plan: Pick<Plan, "prefix" | "baseUrl" | "credentials">): Variable[] {
  const credentials = Object.values(plan.credentials);
  // Of several credentials any one may be enough, so none of them is required.
  const isOnlyOne = new Set(credentials.map(({ variable }) => variable)).size === 1;
  const pieces = credentials.flatMap((credential) =>
    piecesOf(credential).map(({ suffix, required, ...piece }) => ({
      name: `${plan.prefix}_${credential.variable}${suffix}`,
      ...piece,
      required: required && isOnlyOne,
    })),
  );
  const url = (key: string, about: string, required: boolean): Variable => ({
    name: variableName(plan.prefix, key),
    about,
    secret: false,
    required,
  });
  const fetchesTokens = credentials.some((one) => one.type === "oauth2" && piecesOf(one).length > 1);
  return [
    url(
      "baseUrl",
      "Where the API is; replaces every server in the spec. With no path it keeps the spec's, and a closing / drops it.",
      !hasHost(plan.baseUrl),
    ),
    ...(fetchesTokens ? [url("tokenUrl", "Replaces the spec's OAuth token URL.", false)] : []),
    ...pieces.filter(({ name }, index) => pieces.findIndex((other) => other.name === name) === index),
  ];
}

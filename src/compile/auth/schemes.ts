import type { Path } from "../../manifest/location.js";
import type { ManifestAuth } from "../../manifest/schema.js";
import { toOAuthScheme } from "../../openapi/oauth.js";
import type { Schemes } from "../../openapi/security.js";
import type { SecurityScheme } from "../../runtime/plan/endpoint.js";
import { defined, mapValues, own } from "../../runtime/text/json.js";
import type { Diagnostics } from "../diagnostics.js";
import { listScopeNames } from "./scopes.js";

type AuthEntry = [name: string, auth: ManifestAuth];

const isAmendment = ({ type, parameter, prefix }: ManifestAuth): boolean =>
  type === undefined && parameter === undefined && prefix !== undefined;

/** The manifest's schemes that have a `type`. If there is any, they replace all of the spec's. */
export function readDeclaredSchemes(
  entries: AuthEntry[],
  inSpec: Schemes,
  diagnostics: Diagnostics,
): Map<string, SecurityScheme> {
  const hasType = entries.some(([, { type }]) => type !== undefined);
  return new Map(
    entries.flatMap(([name, auth]): [string, SecurityScheme][] => {
      if (isAmendment(auth) && !hasType) return [];
      const scheme = readScheme(auth, own(inSpec, name), ["auth", name], diagnostics);
      return scheme ? [[name, scheme]] : [];
    }),
  );
}

/** The spec's schemes, with the prefixes that the manifest gives them. */
export function amendSpecSchemes(
  entries: AuthEntry[],
  inSpec: Schemes,
  diagnostics: Diagnostics,
): Map<string, SecurityScheme> {
  const schemes = new Map(Object.entries(inSpec));
  const keyNames = [...schemes].flatMap(([name, { type }]) => (type === "apiKey" ? [name] : []));
  for (const [name, { prefix }] of entries.filter(([, auth]) => isAmendment(auth))) {
    const scheme = schemes.get(name);
    if (scheme?.type === "apiKey") schemes.set(name, { ...scheme, prefix });
    else diagnostics.unknown(["auth", name], "the spec has no API key scheme", name, keyNames);
  }
  return schemes;
}

function readScheme(
  auth: ManifestAuth,
  namesake: SecurityScheme | undefined,
  path: Path,
  diagnostics: Diagnostics,
): SecurityScheme | undefined {
  const lacks = (keys: string, example: string): undefined => {
    diagnostics.error(path, `${path.join(".")} needs ${keys}.`, `Write it as ${example}.`);
    return undefined;
  };
  switch (auth.type) {
    case undefined:
      return auth.parameter ? undefined : lacks("`type` or `parameter`", "{ type: http, scheme: bearer }");
    case "http":
      return auth.scheme
        ? { type: "http", scheme: auth.scheme.toLowerCase() }
        : lacks("`scheme`", "{ type: http, scheme: bearer }");
    case "apiKey":
      if (!auth.in || !auth.name)
        return lacks("`in` and `name`", "{ type: apiKey, in: header, name: X-Key }");
      return defined({ type: "apiKey", in: auth.in, name: auth.name, prefix: auth.prefix });
    case "mutualTLS":
      return { type: "mutualTLS" };
    default:
      return readOAuthScheme(auth, namesake);
  }
}

/** A manifest that only corrects the token URL keeps the sign-in URLs of the spec's scheme of that name. */
function readOAuthScheme(
  { flows = {}, openIdConnectUrl }: ManifestAuth,
  namesake?: SecurityScheme,
): SecurityScheme {
  const inherited = namesake?.type === "oauth2" ? namesake.login : undefined;
  const complete = mapValues(flows, (flow) => ({
    ...flow,
    authorizationUrl: flow.authorizationUrl || inherited?.authorizationUrl,
    deviceAuthorizationUrl: flow.deviceAuthorizationUrl || inherited?.deviceAuthorizationUrl,
    scopes: [...new Set([...listScopeNames(flow.scopes), ...(inherited?.scopes ?? [])])],
  }));
  return toOAuthScheme(complete, openIdConnectUrl);
}

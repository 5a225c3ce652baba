import type { ManifestAuth } from "../../manifest/schema.js";
import type { Schemes } from "../../openapi/security.js";
import type { Credential, Requirement } from "../../runtime/plan/endpoint.js";
import { isRecord, mapValues, own } from "../../runtime/text/json.js";

/** OpenAPI writes scopes as a map from name to description. A list, or text with spaces, is taken too. */
export function listScopeNames(scopes: unknown): string[] {
  const names = isRecord(scopes) ? Object.keys(scopes) : [scopes].flat();
  return names.flatMap((name) => (typeof name === "string" ? name.split(" ").filter(Boolean) : []));
}

/**
 * The scopes that one operation needs from a scheme that the manifest declares. They are the spec's for that
 * operation, unless the manifest lists scopes that do not include those, as with Entra ID's `.default`.
 */
export function chooseScopes(
  name: string,
  { type, flows = {} }: ManifestAuth,
  security: Requirement[],
  inSpec: Schemes,
): string[] {
  if (type !== "oauth2" && type !== "openIdConnect") return [];
  const listed = [...new Set(Object.values(flows).flatMap(({ scopes }) => listScopeNames(scopes)))];
  const options = security
    .flatMap((requirement) => Object.entries(requirement))
    .filter(([scheme, scopes]) => own(inSpec, scheme)?.type === "oauth2" && scopes.length > 0)
    .sort(([a], [b]) => Number(b === name) - Number(a === name))
    .map(([, scopes]) => scopes);
  return (
    options.find((scopes) => listed.length === 0 || scopes.every((one) => listed.includes(one))) ?? listed
  );
}

/** Gives each scheme that `login` can use the scopes of all operations, since a person signs in only once. */
export function addLoginScopes(
  credentials: Record<string, Credential>,
  security: Requirement[][],
): Record<string, Credential> {
  return mapValues(credentials, (credential, name) => {
    if (credential.type !== "oauth2" || !credential.login) return credential;
    const scopes = new Set(credential.login.scopes);
    for (const requirements of security) {
      const options = requirements.flatMap((requirement) =>
        own(requirement, name) ? [requirement[name] ?? []] : [],
      );
      if (options.some((option) => option.every((scope) => scopes.has(scope)))) continue;
      for (const scope of options[0] ?? []) scopes.add(scope);
    }
    return { ...credential, login: { ...credential.login, scopes: [...scopes].sort() } };
  });
}

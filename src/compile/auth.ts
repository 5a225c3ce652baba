import { ALL_SETTINGS } from "../runtime/all-settings.js";
import type { Credential, Endpoint, Field, Requirement, SecurityScheme } from "../runtime/plan/endpoint.js";
import { upperSnake } from "../runtime/settings.js";
import { pickBy } from "../runtime/text/json.js";
import { amendSpecSchemes, readDeclaredSchemes } from "./auth/schemes.js";
import { addLoginScopes, chooseScopes } from "./auth/scopes.js";
import { markUsual } from "./auth/usual.js";
import type { Compilation } from "./compilation.js";

/** Converts a name to the letters, digits and underscores that a shell variable may have. */
export const toVariablePart = (name: string): string =>
  upperSnake(name.normalize("NFKD").replace(/\p{M}/gu, ""))
    .replace(/[^A-Z0-9_]/g, "")
    .replace(/^_+|_+$/g, "");

/** Says which credentials each endpoint needs, and takes the parameters that hold one out of its arguments. */
export function applyAuth({
  api,
  manifest,
  endpoints,
  diagnostics,
}: Compilation): Record<string, Credential> {
  const entries = Object.entries(manifest.auth ?? {});
  const declared = readDeclaredSchemes(entries, api.schemes, diagnostics);
  const variableFor = createVariableNamer();
  const schemes = declared.size > 0 ? declared : amendSpecSchemes(entries, api.schemes, diagnostics);
  const credentials = new Map(
    [...schemes].map(([name, scheme]) => [name, { ...scheme, variable: variableFor(name) } as Credential]),
  );
  const bindings = entries.filter(([, auth]) => auth.parameter !== undefined);
  const unbound = new Set(bindings.map(([name]) => name));
  const requireDeclared = (endpoint: Endpoint): Requirement[] => [
    Object.fromEntries(
      entries
        .filter(([name]) => declared.has(name))
        .map(([name, auth]) => [name, chooseScopes(name, auth, endpoint.security ?? [], api.schemes)]),
    ),
  ];

  for (const endpoint of endpoints.values()) {
    const taken = new Set<Field>();
    const bound: { required: Requirement; optional: Requirement } = { required: {}, optional: {} };
    for (const [name, { parameter, type, prefix }] of bindings) {
      for (const field of Object.values(endpoint.fields).filter((one) => isNamed(one, parameter))) {
        taken.add(field);
        unbound.delete(name);
        if (type !== undefined) continue;
        const place = field.in as Extract<SecurityScheme, { type: "parameter" }>["in"];
        credentials.set(`${name} in ${place}`, {
          type: "parameter",
          name: field.name,
          in: place,
          ...(prefix && { prefix }),
          variable: variableFor(name),
        });
        bound[field.required ? "required" : "optional"][`${name} in ${place}`] = [];
      }
    }
    const security = withBound(
      declared.size > 0 ? requireDeclared(endpoint) : (endpoint.security ?? []),
      bound,
    );
    const sent = security.flatMap(Object.keys).flatMap((name) => schemes.get(name) ?? []);
    const isArgument = (field: Field): boolean =>
      !taken.has(field) && !sent.some((scheme) => fills(scheme, field));
    const fields = Object.values(endpoint.fields).every(isArgument)
      ? endpoint.fields
      : pickBy(endpoint.fields, isArgument);
    if (security.length > 0) endpoints.set(endpoint.id, { ...endpoint, fields, security });
  }
  for (const name of unbound) {
    const known = [...endpoints.values()].flatMap(({ fields }) =>
      Object.values(fields).map((field) => field.name),
    );
    diagnostics.unknown(
      ["auth", name, "parameter"],
      "no operation takes",
      manifest.auth?.[name]?.parameter ?? "",
      [...new Set(known)],
    );
  }
  const security = [...endpoints.values()].map((endpoint) => endpoint.security ?? []);
  return markUsual(addLoginScopes(Object.fromEntries(credentials), security), security);
}

const isNamed = ({ name, in: place }: Field, wanted?: string): boolean =>
  place !== "payload" &&
  place !== "querystring" &&
  (place === "header" ? name.toLowerCase() === wanted?.toLowerCase() : name === wanted);

/** Specs often list a scheme's header as a parameter too. */
function fills(scheme: SecurityScheme, field: Field): boolean {
  if (scheme.type === "apiKey") return field.in === scheme.in && isNamed(field, scheme.name);
  return scheme.type !== "mutualTLS" && field.in === "header" && isNamed(field, "authorization");
}

/** A bound parameter may add to the spec's schemes or replace them, so each combination is listed, the fullest first. */
function withBound(
  security: Requirement[],
  { required, optional }: Record<"required" | "optional", Requirement>,
): Requirement[] {
  const all = { ...required, ...optional };
  if (Object.keys(all).length === 0) return security;
  const ways = [
    ...security.map((requirement) => ({ ...requirement, ...all })),
    all,
    ...Object.keys(optional).map((name) => ({ ...required, [name]: [] })),
    ...security.map((requirement) => ({ ...requirement, ...required })),
    ...(security.length === 0 || Object.keys(required).length > 0 ? [required] : []),
    ...security,
  ];
  return [...new Map(ways.map((way) => [String(Object.keys(way).sort()), way])).values()];
}

/** Two schemes, or a scheme and a setting, never share a variable. */
function createVariableNamer(): (name: string) => string {
  const taken = new Set([
    "BASE_URL",
    "TOKEN_URL",
    "AUTHORIZATION_URL",
    ...Object.keys(ALL_SETTINGS).map(upperSnake),
  ]);
  const given = new Map<string, string>();
  return (name) => {
    const plain = toVariablePart(name) || "CREDENTIAL";
    for (let count = 1; !given.has(name); count++) {
      const variable = count === 1 ? plain : `${plain}_${count}`;
      if (!taken.has(variable)) given.set(name, variable);
      taken.add(variable);
    }
    return given.get(name) ?? plain;
  };
}

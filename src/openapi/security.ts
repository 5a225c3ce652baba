import type { Requirement, SecurityScheme } from "../runtime/plan/endpoint.js";
import { defined } from "../runtime/text/json.js";
import { isWeb } from "./files/access.js";
import { findKeyPrefix } from "./key-prefix.js";
import type { SpecNode } from "./node.js";
import { type OAuthFlow, toOAuthScheme } from "./oauth.js";
import { prose } from "./prose.js";
import type { ReadContext } from "./read-context.js";

export type Schemes = Record<string, SecurityScheme>;

const MAX_NOTE_LENGTH = 200;

export function readSchemes(baseUrl: string, { root, refs, faults }: ReadContext): Schemes {
  const declared = [
    root.get("securityDefinitions"),
    refs.follow(root.get("components")).get("securitySchemes"),
  ];
  // In a spec read from a file, a relative token URL stays relative, and is resolved against the base URL at
  // run time.
  const base = isWeb(root.source.url) && URL.canParse(baseUrl) ? `${baseUrl}/` : undefined;
  return Object.fromEntries(
    declared
      .flatMap((group) => refs.follow(group).fields())
      .flatMap((node) => {
        const scheme = readScheme(refs.follow(node), base) ?? faults.note("scheme", node);
        return scheme ? [[node.key, scheme]] : [];
      }),
  );
}

function readScheme(node: SpecNode, base: string | undefined): SecurityScheme | undefined {
  const type = node.text("type").toLowerCase();
  switch (type) {
    case "apikey": {
      const name = node.text("name");
      const place = node.text("in").toLowerCase();
      const isKnown = place === "header" || place === "query" || place === "cookie";
      const note = prose(node.text("description"), MAX_NOTE_LENGTH) || undefined;
      const statedPrefix = place === "header" ? findKeyPrefix(name, node.text("description")) : undefined;
      return name && isKnown ? defined({ type: "apiKey", in: place, name, note, statedPrefix }) : undefined;
    }
    case "http":
      return { type: "http", scheme: node.text("scheme").toLowerCase() || "bearer" };
    case "basic":
    case "bearer":
      return { type: "http", scheme: type };
    case "oauth2":
    case "openidconnect":
      return readOAuthScheme(node, base);
    case "mutualtls":
      return { type: "mutualTLS" };
    default:
      return undefined;
  }
}

/** Swagger 2 has one flow, which is written in the scheme itself and has another name. */
const SWAGGER_FLOWS = new Map([
  ["application", "clientCredentials"],
  ["accessCode", "authorizationCode"],
]);

function readOAuthScheme(node: SpecNode, base: string | undefined): SecurityScheme {
  const readUrl = (owner: SpecNode, key: string): string | undefined => {
    const url = owner.text(key).trim() || undefined;
    return url && base && !URL.canParse(url) && URL.canParse(url, base) ? new URL(url, base).href : url;
  };
  const readFlow = (flow: SpecNode): OAuthFlow => ({
    authorizationUrl: readUrl(flow, "authorizationUrl"),
    deviceAuthorizationUrl: readUrl(flow, "deviceAuthorizationUrl"),
    tokenUrl: readUrl(flow, "tokenUrl"),
    refreshUrl: readUrl(flow, "refreshUrl"),
    scopes: flow
      .get("scopes")
      .fields()
      .map(({ key }) => key),
  });
  const flows = [
    ...node
      .get("flows")
      .fields()
      .map((flow) => [flow.key, readFlow(flow)]),
    [SWAGGER_FLOWS.get(node.text("flow")) ?? "other", readFlow(node)],
  ];
  const discoveryUrl = readUrl(node, "openIdConnectUrl") ?? readUrl(node, "oauth2MetadataUrl");
  return toOAuthScheme(Object.fromEntries(flows), discoveryUrl);
}

/**
 * Reads an operation's security requirements. An empty one among others means that the credential is optional.
 */
export function readRequirements(
  operation: SpecNode,
  schemes: Schemes,
  { root, faults }: ReadContext,
): Requirement[] {
  const listed = operation.get("security").exists ? operation.get("security") : root.get("security");
  const isDeclared = (name: SpecNode): boolean =>
    Object.hasOwn(schemes, name.key) || (faults.note("scheme", name) ?? false);
  const requirements = listed.items().flatMap((alternative): Requirement[] => {
    const names = alternative.fields();
    const declared = names.filter(isDeclared);
    if (declared.length === 0 && names.length > 0) return [];
    return [Object.fromEntries(declared.map(({ key }) => [key, alternative.texts(key)]))];
  });
  return requirements.some((requirement) => Object.keys(requirement).length > 0) ? requirements : [];
}

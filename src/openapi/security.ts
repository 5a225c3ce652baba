import type { Requirement, SecurityScheme } from "../runtime/plan/endpoint.js";
import { defined } from "../runtime/text/json.js";
import { isWeb } from "./files/access.js";
import type { SpecNode } from "./node.js";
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
      return name && isKnown ? defined({ type: "apiKey", in: place, name, note }) : undefined;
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

function readOAuthScheme(node: SpecNode, base: string | undefined): SecurityScheme {
  // Swagger 2 has one flow, written in the scheme itself.
  const own = node.text("flow") === "application" ? node : node.get("flows").get("clientCredentials");
  const flow = [own, ...node.get("flows").fields(), node].find((candidate) => candidate.text("tokenUrl"));
  const urlAt = (key: string): string | undefined => {
    const url = flow?.text(key).trim() || undefined;
    return url && base && !URL.canParse(url) && URL.canParse(url, base) ? new URL(url, base).href : url;
  };
  return defined({
    type: "oauth2",
    tokenUrl: urlAt("tokenUrl"),
    refreshUrl: urlAt("refreshUrl"),
    clientCredentials: own.exists || undefined,
  });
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

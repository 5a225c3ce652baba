import { getOAuthProtectedResourceMetadataUrl } from "@modelcontextprotocol/server";
import type { JWTPayload } from "jose";
import { commaList } from "../../../settings.js";
import type { Caller } from "../../../types.js";
import { HttpError } from "../http/http-error.js";
import { secureUrlSetting } from "../http/urls.js";
import type { Service } from "../service.js";
import type { ServeSettings } from "../settings.js";
import { challenge } from "./challenge.js";
import type { SignIn } from "./identity.js";
import { createIssuer } from "./issuer.js";
import { createVerifier } from "./jwt.js";
import { createScopes } from "./scopes.js";

/** The server as an OAuth resource server, whose resource is `url`. */
export function oauthSignIn({ program, runtime }: Service, settings: ServeSettings, url: URL): SignIn {
  const { mcpIssuer, mcpAudience, mcpJwksUrl, mcpScopePrefix, variable } = settings;
  secureUrlSetting(variable("mcpIssuer"), mcpIssuer);
  const keysUrl = mcpJwksUrl && secureUrlSetting(variable("mcpJwksUrl"), mcpJwksUrl);
  const resource = url.href.replace(/\/$/, "");
  const issuer = createIssuer(mcpIssuer);
  const scopes = createScopes(mcpScopePrefix, Object.keys(program.toolsets));
  const verify = createVerifier({
    issuer: mcpIssuer,
    audience: mcpAudience ? commaList(mcpAudience) : [resource, `${resource}/`],
    keysUrl: async () => keysUrl || issuer.endpoint("jwks_uri"),
  });

  const resource_metadata = getOAuthProtectedResourceMetadataUrl(url);
  // A client sees only the tools that its token opens, so it is told of every scope at the start.
  const refusal = (status: number, message: string, error?: string, needed = scopes.supported): HttpError => {
    const fault = error && { error, error_description: message };
    return new HttpError(
      status,
      message,
      challenge({ ...fault, scope: needed.join(" "), resource_metadata }),
    );
  };

  return {
    issuer,
    metadata: {
      resource,
      resource_name: program.name,
      authorization_servers: [mcpIssuer],
      scopes_supported: scopes.supported,
      bearer_methods_supported: ["header"],
    },
    async identify(token) {
      if (token === undefined) throw refusal(401, "Sign in, and send the token as a bearer token.");
      const claims = await verify(token);
      if (typeof claims === "string") throw refusal(401, claims, "invalid_token");
      const client = firstText(claims.client_id, claims.azp);
      const id = buildCallerId(firstText(claims.sub), client);
      if (!id) throw refusal(401, "The token names no subject or client.", "invalid_token");
      const granted = readScopes(claims);
      const access = scopes.toGrant(granted);
      if (!access) throw refusal(403, "The token's scopes open no tool.", "insufficient_scope");
      return { id, token, grant: [client ?? "", ...granted.toSorted()], ...access };
    },
    checkTool(caller, tool) {
      const opens = (access: Omit<Caller, "id">): boolean =>
        runtime.listTools({ ...access, id: caller.id }).some(({ name }) => name === tool);
      if (opens(caller)) return;
      // A toolset that the caller has already is asked for before any other.
      const keepingToolsets = scopes.choices.map(({ maxRisk }) => ({ maxRisk, toolsets: caller.toolsets }));
      const access = [...keepingToolsets, ...scopes.choices].find(opens);
      if (!access) return;
      const needed = scopes.toScopes(access);
      throw refusal(403, `${tool} needs the scopes ${needed.join(" ")}.`, "insufficient_scope", needed);
    },
  };
}

const firstText = (...values: unknown[]): string | undefined =>
  values.find((value): value is string => typeof value === "string" && value !== "");

function buildCallerId(subject?: string, client?: string): string | undefined {
  // A ":" would end the ID within a store key, and a "#" sets off a credential's hash.
  const escaped = (name: string): string => name.replace(/[%:#]/g, encodeURIComponent);
  return subject ? `user/${escaped(subject)}` : client && `client/${escaped(client)}`;
}

/** RFC 9068 has `scope` as text; some issuers write `scp`, as text or as a list. */
function readScopes(claims: JWTPayload): string[] {
  return [claims.scope, claims.scp]
    .flat()
    .flatMap((value) => (typeof value === "string" ? value.split(" ") : []));
}

import type { IncomingHttpHeaders } from "node:http";
import { Failure } from "../../../failure.js";
import { listCredentialParts } from "../../../http/variables.js";
import { readVariable, SettingError } from "../../../settings.js";
import { fingerprint, own } from "../../../text/json.js";
import { listed } from "../../../text/words.js";
import type { Caller } from "../../../types.js";
import type { Service } from "../service.js";
import type { ServeSettings } from "../settings.js";
import { createExchange } from "./exchange.js";
import type { Identity, SignIn } from "./identity.js";

interface OwnCredential {
  /** Distinguishes this credential from the identity's other credentials. */
  source: unknown;
  read(variable: string): Promise<string | undefined>;
}

type CredentialFinder = (identity: Identity, headers: IncomingHttpHeaders) => OwnCredential;

/**
 * Joins who signed in with the credential that reaches the API for them. The API client hides that
 * credential within the call that uses it.
 */
export function createCallers(
  service: Service,
  settings: ServeSettings,
  signIn: SignIn,
): (identity: Identity, headers: IncomingHttpHeaders) => Caller {
  const finders: Record<string, () => CredentialFinder> = {
    header: () => fromHeaders(service),
    exchange: () => fromExchange(service, settings, signIn),
  };
  const find = own(finders, settings.mcpCredentials)?.();
  if (find && Object.values(service.program.credentials).flatMap(listCredentialParts).length === 0) {
    const variable = settings.variable("mcpCredentials");
    throw new SettingError(
      `${variable} is set, but the API takes no credential. Add \`auth\` to the manifest.`,
    );
  }
  return (identity, headers) => {
    const { id, maxRisk, toolsets } = identity;
    if (!find) return { id, maxRisk, toolsets };
    const { source, read } = find(identity, headers);
    return { id: `${id}#${fingerprint(source).slice(0, 22)}`, maxRisk, toolsets, credential: read };
  };
}

/** `COMMUNITY_API_KEY` comes in the header `X-Community-Api-Key`. */
const headerFor = (variable: string): string => `x-${variable.toLowerCase().replaceAll("_", "-")}`;

function fromHeaders({ program }: Service): CredentialFinder {
  const nameHeader = (variable: string): string => headerFor(`${program.prefix}_${variable}`);
  const names = Object.values(program.credentials).flatMap((credential) =>
    listCredentialParts(credential).map(({ suffix }) => nameHeader(credential.variable + suffix)),
  );

  return ({ token }, headers) => {
    const values = names.map((name) => readVariable({ [name]: headers[name]?.toString() }, name));
    return {
      source: values,
      async read(variable) {
        if (!values.some(Boolean)) {
          throw new Failure("auth", "This server uses each caller's own API credential, and none was sent.", {
            suggestion: `Tell the user to add it to their MCP client's headers: ${listed(names, "or")}.`,
          });
        }
        const index = names.indexOf(nameHeader(variable));
        const value = values[index];
        if (token && value?.replace(/^bearer +/i, "") === token) {
          throw new Failure(
            "auth",
            `${names[index]} holds the token for this server, which is never passed on.`,
            {
              suggestion: "Tell the user to put a credential for the API itself there.",
            },
          );
        }
        return value;
      },
    };
  };
}

function fromExchange(
  { program, observer }: Service,
  settings: ServeSettings,
  { issuer }: SignIn,
): CredentialFinder {
  const exchange = createExchange(settings, issuer);
  observer.addSecret(settings.mcpExchangeClientSecret);
  // Only a scheme's plain variable holds a token. Those with a suffix, such as `_CLIENT_ID`, do not.
  const tokenVariables = Object.values(program.credentials).map(({ variable }) => variable);
  return ({ token = "", grant }) => ({
    source: grant,
    read: async (variable) => (tokenVariables.includes(variable) ? exchange(token) : undefined),
  });
}

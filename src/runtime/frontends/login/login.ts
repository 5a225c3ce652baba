import { randomUUID } from "node:crypto";
import { type ServerMetadata, tokenRevocation } from "openid-client";
import { readCredentialParts } from "../../http/auth/credential.js";
import { readTokens } from "../../http/auth/token-request.js";
import type { ApiConnection } from "../../http/connection.js";
import type { Credential, LoginFlow } from "../../plan/endpoint.js";
import { commaList, type Environment, SettingError } from "../../settings.js";
import type { LoginFlags } from "./flags.js";
import { type FlowOptions, runBrowserFlow, runDeviceFlow } from "./flows.js";
import { configureIssuer, findIssuerMetadata, REFRESH_URL, UNKNOWN_ISSUER } from "./issuer.js";

export interface LoginContext {
  credential: Credential & { login: LoginFlow };
  environment: Environment;
  connection: ApiConnection;
  flags: LoginFlags;
  say(text: string): void;
}

export async function logIn({
  credential,
  environment,
  connection,
  flags,
  say,
}: LoginContext): Promise<string> {
  const { settings, tokenFile, origin } = connection;
  const variable = `${environment.prefix}_${credential.variable}`;
  if (!origin)
    throw new SettingError(`The spec does not say where the API is. Set ${settings.variable("baseUrl")}.`);
  const slot = connection.findLoginSlot(variable);
  const parts = readCredentialParts(credential, environment);
  const earlier = slot.read();
  const id = flags["client-id"] || parts._CLIENT_ID || earlier?.clientId;
  if (!id) {
    throw new SettingError(
      `Signing in needs an OAuth client. Register one with the API, with the redirect URI http://127.0.0.1/callback, and give its ID with --client-id or in ${variable}_CLIENT_ID.`,
    );
  }
  const client = {
    id,
    secret: parts._CLIENT_SECRET ?? (id === earlier?.clientId ? earlier.clientSecret : undefined),
  };

  const metadata = await findIssuerMetadata(credential.login, flags.issuer, environment, connection);
  const runFlow = chooseFlow(metadata, flags, connection);
  // The person should not sign in only to learn that the tokens cannot be saved.
  (await tokenFile.lock())();
  await runFlow({
    configuration: configureIssuer(metadata, client, connection),
    scopes: flags.scope === undefined ? listScopes(credential.login, metadata) : commaList(flags.scope),
    flags,
    say,
    async save(response) {
      const tokens = readTokens(response, Date.now());
      if (!tokens) throw new Error("The issuer gave no access token");
      if (!tokens.refresh && tokens.renewAt)
        say("The issuer gave no refresh token, so you must sign in again when this token expires.");
      const release = await tokenFile.lock();
      try {
        slot.write({
          id: randomUUID(),
          clientId: client.id,
          clientSecret: client.secret,
          tokenUrl: String(metadata[REFRESH_URL] ?? metadata.token_endpoint),
          revocationUrl: metadata.revocation_endpoint,
          tokens: { ...tokens, serial: 1 },
        });
      } finally {
        release();
      }
    },
  });
  const overriding = (["", "_REFRESH_TOKEN"] as const).find((suffix) => parts[suffix]);
  if (overriding !== undefined)
    say(`${variable}${overriding} is set, and is used in place of this sign-in until you unset it.`);
  return `Signed in to ${origin}. The tokens are in ${tokenFile.path}.`;
}

function chooseFlow(
  metadata: ServerMetadata,
  { device }: LoginFlags,
  { settings }: ApiConnection,
): (options: FlowOptions) => Promise<void> {
  const lacks = (url: string, remedy: string): SettingError =>
    new SettingError(`No ${url} is known for this API. ${remedy}, or give --issuer.`);
  if (!metadata.token_endpoint) throw lacks("token URL", `Set ${settings.variable("tokenUrl")}`);
  if (metadata.authorization_endpoint && !device) return runBrowserFlow;
  if (metadata.device_authorization_endpoint) return runDeviceFlow;
  throw device
    ? lacks("device authorization URL", "Leave out --device")
    : lacks("authorization URL", `Set ${settings.variable("authorizationUrl")}`);
}

/** An OpenID provider needs `openid`, and gives a refresh token only for `offline_access`. */
function listScopes({ scopes }: LoginFlow, { scopes_supported: supported = [] }: ServerMetadata): string[] {
  return [
    ...new Set([...["openid", "offline_access"].filter((scope) => supported.includes(scope)), ...scopes]),
  ];
}

export async function logOut({ credential, environment, connection, say }: LoginContext): Promise<string> {
  const { tokenFile, origin = "the API" } = connection;
  const slot = connection.findLoginSlot(`${environment.prefix}_${credential.variable}`);
  // Under the lock, no renewal can replace the tokens between reading them and removing them.
  const release = slot.read() && (await tokenFile.lock());
  const login = slot.read();
  try {
    if (!login) return `You are not signed in to ${origin}.`;
    slot.write(undefined);
  } finally {
    release?.();
  }
  const { clientId: id, clientSecret: secret, revocationUrl, tokens } = login;
  const issuer = configureIssuer(
    { issuer: UNKNOWN_ISSUER, revocation_endpoint: revocationUrl },
    { id, secret },
    connection,
  );
  const isRevoked =
    revocationUrl &&
    (await tokenRevocation(issuer, tokens.refresh ?? tokens.access).then(
      () => true,
      () => false,
    ));
  if (!isRevoked)
    say(
      "The tokens were not revoked at the issuer. To end them there too, remove this app's access in your account.",
    );
  return `Signed out of ${origin}.`;
}

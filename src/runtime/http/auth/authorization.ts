import { Failure } from "../../failure.js";
import type { Credential, Endpoint, Requirement } from "../../plan/endpoint.js";
import type { Plan } from "../../plan/plan.js";
import { type Environment, readVariable } from "../../settings.js";
import type { Observer } from "../../telemetry/observer.js";
import { fingerprint, own } from "../../text/json.js";
import { quote } from "../../text/shell.js";
import { listed } from "../../text/words.js";
import type { CallScope } from "../../types.js";
import type { ApiConnection } from "../connection.js";
import { canLogIn, listCredentialParts, type Suffix } from "../variables.js";
import {
  type CredentialParts,
  normalizeParts,
  type ResolvedCredential,
  readCredentialParts,
} from "./credential.js";
import { adviseOnMissing, adviseOnRefusal, type MissingCredential } from "./remedies.js";
import { findMissingVariables, listSecrets } from "./schemes.js";

/** The credentials chosen for one request. */
export interface Authorization {
  /** Identifies the caller and credentials. Each owner has its own cache entries and rate limits. */
  owner: string;
  credentials: ResolvedCredential[];
  /** The suggestion to give if the API refuses these credentials. */
  advice(): string;
}

export interface AuthorizerOptions {
  credentials: Plan["credentials"];
  environment: Environment;
  connection: ApiConnection;
  observer: Observer;
  loginCommand?: string;
}

export function createAuthorizer(
  options: AuthorizerOptions,
): (endpoint: Endpoint, scope: CallScope) => Promise<Authorization> {
  const { credentials, environment, connection, observer, loginCommand = "node dist/cli.js login" } = options;
  const nameVariable = (credential: Credential): string => `${environment.prefix}_${credential.variable}`;

  const serverParts = new Map<Credential, CredentialParts>();
  for (const credential of Object.values(credentials)) {
    const parts = readCredentialParts(credential, environment);
    serverParts.set(credential, parts);
    for (const secret of listSecrets(parts)) observer.addSecret(secret);
  }
  let serverFingerprint: string | undefined;
  const hasSeveralLogins = Object.values(credentials).filter(canLogIn).length > 1;
  // A sign-in is found only under the same API origin and token file.
  const shared = (["baseUrl", "tokenFile"] as const)
    .map(connection.settings.variable)
    .filter((name) => readVariable(environment.variables, name));
  const sameSettings = shared.length > 0 ? ` with the server's ${listed(shared)}` : "";

  /** Uses the saved sign-in, unless a variable gives a token. It is read for each request, so no restart is needed. */
  function withLogin(resolved: ResolvedCredential, scheme: string, scope: CallScope): ResolvedCredential {
    const { variable, parts } = resolved;
    const command = `\`${loginCommand}${hasSeveralLogins ? ` --scheme ${quote(scheme)}` : ""}\`${sameSettings}`;
    const slot = connection.findLoginSlot(variable);
    const login = parts[""] || parts._REFRESH_TOKEN ? undefined : slot.read();
    if (!login) return { ...resolved, loginCommand: command };
    const secret = (parts._CLIENT_ID === login.clientId && parts._CLIENT_SECRET) || login.clientSecret;
    if (secret) observer.addCallSecret(secret, scope);
    const client = { _CLIENT_ID: login.clientId, _CLIENT_SECRET: secret };
    return { ...resolved, parts: client, login: { ...login, slot }, loginCommand: command };
  }

  async function readParts(credential: Credential, scope: CallScope): Promise<CredentialParts> {
    const { caller } = scope;
    if (!caller.credential) return serverParts.get(credential) ?? {};
    const found: [Suffix, string | undefined][] = [];
    for (const { suffix } of listCredentialParts(credential)) {
      const value = await caller.credential(credential.variable + suffix);
      found.push([suffix, value]);
      if (value && suffix === "") break;
    }
    const parts = normalizeParts(found);
    for (const secret of listSecrets(parts)) observer.addCallSecret(secret, scope);
    return parts;
  }

  async function resolveRequirement(
    requirement: Requirement,
    scope: CallScope,
  ): Promise<ResolvedCredential[]> {
    const resolved: ResolvedCredential[] = [];
    for (const [scheme, scopes] of Object.entries(requirement)) {
      const credential = own(credentials, scheme);
      if (!credential) continue;
      const parts = await readParts(credential, scope);
      const one = { credential, variable: nameVariable(credential), parts, scopes };
      resolved.push(canLogIn(credential) && !scope.caller.credential ? withLogin(one, scheme, scope) : one);
    }
    // Some specs require two OAuth schemes together, one for each flow. They share one header, so a sign-in serves both.
    const signedIn = resolved.find(({ login }) => login);
    return signedIn
      ? resolved.filter((one) => one === signedIn || one.credential.type !== "oauth2")
      : resolved;
  }

  function authorizeWith(
    resolved: ResolvedCredential[],
    { caller }: CallScope,
    unused?: MissingCredential,
  ): Authorization {
    serverFingerprint ??= fingerprint([...serverParts.values()]);
    const hash = caller.credential ? fingerprint(resolved.map(({ parts }) => parts)) : serverFingerprint;
    return {
      owner: `${caller.id}:${hash}${resolved.find(({ login }) => login)?.login?.id ?? ""}`,
      credentials: resolved,
      advice: () => adviseOnRefusal(resolved, caller, unused),
    };
  }

  return async ({ security = [] }, scope) => {
    const missing: MissingCredential[] = [];
    let isOptional = false;
    for (const requirement of security) {
      const resolved = await resolveRequirement(requirement, scope);
      const unset = resolved.flatMap((one) => findMissingVariables(one, connection.settings) ?? []);
      // Sending no credential is the last resort, even if the spec lists that option first.
      if (resolved.length === 0) isOptional = true;
      else if (unset.length === 0) return authorizeWith(resolved, scope);
      else {
        const way = {
          variables: unset.join(" and "),
          loginCommand: resolved.find((one) => one.loginCommand && !one.login)?.loginCommand,
        };
        missing.splice(resolved.every(({ credential }) => credential.isUsual) ? 0 : missing.length, 0, way);
      }
    }
    // The advice leads with the usual way, and names `login` even if that belongs to another.
    const usual = missing[0] && {
      ...missing[0],
      loginCommand: missing.find((way) => way.loginCommand)?.loginCommand,
    };
    if (isOptional || !usual) return authorizeWith([], scope, usual);
    const alternatives = [...new Set(missing.map(({ variables }) => variables))].join(", or ");
    throw new Failure("auth", `This call needs a credential that is not set: ${alternatives}.`, {
      suggestion: adviseOnMissing(usual, scope.caller),
    });
  };
}

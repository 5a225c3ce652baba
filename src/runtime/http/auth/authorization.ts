import { Failure } from "../../failure.js";
import type { Credential, Endpoint, Requirement } from "../../plan/endpoint.js";
import type { Plan } from "../../plan/plan.js";
import { type Environment, readVariable } from "../../settings.js";
import type { Observer } from "../../telemetry/observer.js";
import { fingerprint, own } from "../../text/json.js";
import { listed } from "../../text/words.js";
import type { Caller, CallScope } from "../../types.js";
import type { HttpSettings } from "../settings.js";
import { listCredentialParts, type Suffix } from "../variables.js";
import type { CredentialParts, ResolvedCredential } from "./credential.js";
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
  settings: HttpSettings;
  observer: Observer;
}

export function createAuthorizer(
  options: AuthorizerOptions,
): (endpoint: Endpoint, scope: CallScope) => Promise<Authorization> {
  const { credentials, environment, settings, observer } = options;
  const nameVariable = (credential: Credential): string => `${environment.prefix}_${credential.variable}`;

  const serverParts = new Map<Credential, CredentialParts>();
  for (const credential of Object.values(credentials)) {
    const read = (suffix: Suffix): string | undefined =>
      readVariable(environment.variables, nameVariable(credential) + suffix);
    const parts = normalizeParts(listCredentialParts(credential).map(({ suffix }) => [suffix, read(suffix)]));
    serverParts.set(credential, parts);
    for (const secret of listSecrets(parts)) observer.addSecret(secret);
  }
  let serverFingerprint: string | undefined;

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
      resolved.push({
        credential,
        variable: nameVariable(credential),
        parts: await readParts(credential, scope),
        scopes,
      });
    }
    return resolved;
  }

  function authorizeWith(
    resolved: ResolvedCredential[],
    { caller }: CallScope,
    unused: string[],
  ): Authorization {
    serverFingerprint ??= fingerprint([...serverParts.values()]);
    const hash = caller.credential ? fingerprint(resolved.map(({ parts }) => parts)) : serverFingerprint;
    return {
      owner: `${caller.id}:${hash}`,
      credentials: resolved,
      advice: () => adviseOnRefusal(resolved, unused, caller),
    };
  }

  return async ({ security = [] }, scope) => {
    const missing: string[] = [];
    let isOptional = security.length === 0;
    for (const requirement of security) {
      const resolved = await resolveRequirement(requirement, scope);
      const unset = resolved.flatMap((one) => findMissingVariables(one, settings) ?? []);
      // Sending no credential is the last resort, even if the spec lists that option first.
      if (resolved.length === 0) isOptional = true;
      else if (unset.length === 0) return authorizeWith(resolved, scope, []);
      else if (resolved.every(({ credential }) => credential.isUsual)) missing.unshift(unset.join(" and "));
      else missing.push(unset.join(" and "));
    }
    if (isOptional) return authorizeWith([], scope, missing);
    const alternatives = [...new Set(missing)].join(", or ");
    throw new Failure("auth", `This call needs a credential that is not set: ${alternatives}.`, {
      suggestion: howToSupply(missing, scope.caller),
    });
  };
}

function adviseOnRefusal(resolved: ResolvedCredential[], unused: string[], caller: Caller): string {
  const used = resolved.flatMap(({ variable, parts }) =>
    Object.keys(parts).map((suffix) => variable + suffix),
  );
  if (resolved.length > 0) {
    const where = caller.credential ? "the API credential that their client sends" : listed(used);
    return `Ask the user to check ${where || "the client certificate"}. Trying again will not help until then.`;
  }
  if (unused.length > 0) return `No credential was sent. ${howToSupply(unused, caller)}`;
  return "No credential was sent, as the spec asks for none here. The user can declare one under `auth` in the manifest.";
}

/** Names only the first of the missing alternatives, which is the usual one. */
const howToSupply = ([usual]: string[], caller: Caller): string =>
  caller.credential
    ? `Ask the user to have their client send their own credential for ${usual}.`
    : `Ask the user to set ${usual} in the server's environment, and to restart it.`;

/** Drops unset parts and trims pasted white space. Either half of a Basic pair may be empty. */
function normalizeParts(found: [Suffix, string | undefined][]): CredentialParts {
  const trimmed = found.map(([suffix, value]) => [suffix, suffix === "_PASSWORD" ? value : value?.trim()]);
  const isSet = ([suffix, value]: (string | undefined)[]): boolean =>
    suffix === "_USERNAME" || suffix === "_PASSWORD" ? value !== undefined : Boolean(value);
  return Object.fromEntries(trimmed.filter(isSet));
}

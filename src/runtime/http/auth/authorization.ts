import { Failure } from "../../failure.js";
import type { Credential, Endpoint, Requirement } from "../../plan/endpoint.js";
import type { Plan } from "../../plan/plan.js";
import type { Environment } from "../../settings.js";
import type { Observer } from "../../telemetry/observer.js";
import { fingerprint, own } from "../../text/json.js";
import { listed } from "../../text/words.js";
import type { Caller, CallScope } from "../../types.js";
import type { HttpSettings } from "../settings.js";
import { piecesOf, type Suffix } from "../variables.js";
import type { Key, Pieces } from "./keys.js";
import { lackOf, secretsIn } from "./schemes.js";

/** The credentials chosen for one request. */
export interface Access {
  /** Differs between callers and between credentials. Cache and limits are kept apart by it. */
  owner: string;
  keys: Key[];
  /** What to do should the API refuse them. */
  advice(): string;
}

export interface AccessOptions {
  credentials: Plan["credentials"];
  environment: Environment;
  settings: HttpSettings;
  observer: Observer;
}

export function accessResolver(
  options: AccessOptions,
): (endpoint: Endpoint, scope: CallScope) => Promise<Access> {
  const { credentials, environment, settings, observer } = options;
  const variableOf = (credential: Credential): string => `${environment.prefix}_${credential.variable}`;

  const serverPieces = new Map<Credential, Pieces>();
  for (const credential of Object.values(credentials)) {
    const read = (suffix: Suffix): string | undefined =>
      environment.variables[variableOf(credential) + suffix];
    const pieces = tidy(piecesOf(credential).map(({ suffix }) => [suffix, read(suffix)]));
    serverPieces.set(credential, pieces);
    for (const secret of secretsIn(pieces)) observer.addSecret(secret);
  }
  let serverPrint: string | undefined;

  async function piecesFor(credential: Credential, scope: CallScope): Promise<Pieces> {
    const { caller } = scope;
    if (!caller.credential) return serverPieces.get(credential) ?? {};
    const found: [Suffix, string | undefined][] = [];
    for (const { suffix } of piecesOf(credential)) {
      const value = await caller.credential(credential.variable + suffix);
      found.push([suffix, value]);
      if (value && suffix === "") break;
    }
    const pieces = tidy(found);
    for (const secret of secretsIn(pieces)) observer.addCallSecret(secret, scope);
    return pieces;
  }

  async function keysFor(requirement: Requirement, scope: CallScope): Promise<Key[]> {
    const keys: Key[] = [];
    for (const [scheme, scopes] of Object.entries(requirement)) {
      const credential = own(credentials, scheme);
      if (!credential) continue;
      keys.push({
        credential,
        variable: variableOf(credential),
        pieces: await piecesFor(credential, scope),
        scopes,
      });
    }
    return keys;
  }

  function accessWith(keys: Key[], { caller }: CallScope, unused: string[]): Access {
    serverPrint ??= fingerprint([...serverPieces.values()]);
    const print = caller.credential ? fingerprint(keys.map(({ pieces }) => pieces)) : serverPrint;
    return { owner: `${caller.id}:${print}`, keys, advice: () => adviceFor(keys, unused, caller) };
  }

  return async ({ security = [] }, scope) => {
    const lacking: string[] = [];
    let isOptional = security.length === 0;
    for (const requirement of security) {
      const keys = await keysFor(requirement, scope);
      const lacks = keys.flatMap((key) => lackOf(key, settings) ?? []);
      // Going without is the last resort, wherever the spec lists it.
      if (keys.length === 0) isOptional = true;
      else if (lacks.length === 0) return accessWith(keys, scope, []);
      else lacking.push(lacks.join(" and "));
    }
    if (isOptional) return accessWith([], scope, lacking);
    throw new Failure("auth", `This call needs a credential that is not set: ${alternatives(lacking)}.`, {
      suggestion: howToSupply(lacking, scope.caller),
    });
  };
}

function adviceFor(keys: Key[], unused: string[], caller: Caller): string {
  const used = keys.flatMap(({ variable, pieces }) => Object.keys(pieces).map((suffix) => variable + suffix));
  if (keys.length > 0) {
    const where = caller.credential ? "the API credential that their client sends" : listed(used);
    return `Ask the user to check ${where || "the client certificate"}. Trying again will not help until then.`;
  }
  if (unused.length > 0) return `No credential was sent. ${howToSupply(unused, caller)}`;
  return "No credential was sent, as the spec asks for none here. The user can declare one under `auth` in the manifest.";
}

const alternatives = (lacking: string[]): string => [...new Set(lacking)].join(", or ");

const howToSupply = (lacking: string[], caller: Caller): string =>
  caller.credential
    ? `Ask the user to have their client send their own credential for ${alternatives(lacking)}.`
    : `Ask the user to set ${alternatives(lacking)} in the server's environment, and to restart it.`;

/** Drops what is unset and the white space that pasting leaves. Either half of a Basic pair may be empty. */
function tidy(found: [Suffix, string | undefined][]): Pieces {
  const trimmed = found.map(([suffix, value]) => [suffix, suffix === "_PASSWORD" ? value : value?.trim()]);
  const isSet = ([suffix, value]: (string | undefined)[]): boolean =>
    suffix === "_USERNAME" || suffix === "_PASSWORD" ? value !== undefined : Boolean(value);
  return Object.fromEntries(trimmed.filter(isSet));
}

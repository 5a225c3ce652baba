import type { Credential } from "../../plan/endpoint.js";
import { type Environment, readVariable } from "../../settings.js";
import { listCredentialParts, type Suffix } from "../variables.js";
import type { Login, LoginSlot } from "./login.js";

/** A credential's value, and where in a request it goes. */
export interface Placement {
  in: "header" | "query" | "cookie" | "path" | "body";
  name: string;
  value: string;
}

export type CredentialParts = Partial<Record<Suffix, string>>;

/** A scheme together with the values that the operator or the caller gave for it. */
export interface ResolvedCredential {
  credential: Credential;
  /** Its variable in full, without a suffix. */
  variable: string;
  parts: CredentialParts;
  scopes: string[];
  /** Set where a saved sign-in supplies the tokens. */
  login?: Login & { slot: LoginSlot };
  /** Set where a person could sign in, to the command that does so, as it stands in a sentence. */
  loginCommand?: string;
}

export type OAuthCredential = ResolvedCredential & { credential: { type: "oauth2" } };

/** The parts that the environment gives for a credential. */
export function readCredentialParts(
  credential: Credential,
  { prefix, variables }: Environment,
): CredentialParts {
  const read = (suffix: Suffix): string | undefined =>
    readVariable(variables, `${prefix}_${credential.variable}${suffix}`);
  return normalizeParts(listCredentialParts(credential).map(({ suffix }) => [suffix, read(suffix)]));
}

/** Drops unset parts and trims pasted white space. Either half of a Basic pair may be empty. */
export function normalizeParts(found: [Suffix, string | undefined][]): CredentialParts {
  const trimmed = found.map(([suffix, value]) => [suffix, suffix === "_PASSWORD" ? value : value?.trim()]);
  const isSet = ([suffix, value]: (string | undefined)[]): boolean =>
    suffix === "_USERNAME" || suffix === "_PASSWORD" ? value !== undefined : Boolean(value);
  return Object.fromEntries(trimmed.filter(isSet));
}

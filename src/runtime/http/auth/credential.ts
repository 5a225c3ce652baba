import type { Credential } from "../../plan/endpoint.js";
import type { Suffix } from "../variables.js";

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
}

export type OAuthCredential = ResolvedCredential & { credential: { type: "oauth2" } };

import type { Caller } from "../../../types.js";
import type { Issuer } from "./issuer.js";

/** Who signed in, and what they may do. */
export interface Identity extends Pick<Caller, "id" | "maxRisk" | "toolsets"> {
  /** The token that they signed in with. It is sent only to its issuer. */
  token?: string;
  /** The client and scopes of the token, on which the outcome of token exchange may depend. */
  grant?: string[];
}

export interface SignIn {
  /** Rejects with an `HttpError`. */
  identify(token: string | undefined): Promise<Identity>;
  /** Throws an `HttpError` where signing in again, with more scopes, would open this tool. */
  checkTool?(caller: Caller, tool: string): void;
  /** RFC 9728's protected-resource metadata. */
  metadata?: object;
  issuer?: Issuer;
}

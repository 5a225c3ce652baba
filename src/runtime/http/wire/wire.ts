import type { CallScope } from "../../types.js";

export interface WireRequest {
  method: string;
  origin: string;
  /** The path and query, sent exactly as they are. */
  target: string;
  headers: Record<string, string>;
  body?: Buffer;
  scope: CallScope;
  /** A failure after the request has left leaves its outcome unknown. */
  changes?: boolean;
  /** Use a new connection: on a kept one, nothing can prove that the request never left. */
  once?: boolean;
  /** Show no client certificate. */
  anonymous?: boolean;
}

export interface Reply {
  status: number;
  /** Lower-case names. */
  headers: Record<string, string>;
  /** Unpacked. */
  body: Buffer;
  /** An event stream that had not ended when we stopped listening. */
  stillOpen?: boolean;
}

/** The network. Any status is a reply; it rejects with a `Failure` only where none could be read. */
export type Wire = (request: WireRequest) => Promise<Reply>;

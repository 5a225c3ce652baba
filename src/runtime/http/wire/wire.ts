import type { CallScope } from "../../types.js";

export interface WireRequest {
  method: string;
  origin: string;
  /** The path and query, sent exactly as they are. */
  target: string;
  headers: Record<string, string>;
  body?: Buffer;
  scope: CallScope;
  /** If a write fails after it was sent, its outcome is unknown. */
  isWrite?: boolean;
  /** The request must not be repeated. It gets a new connection, where a failure can prove that it was not sent. */
  once?: boolean;
  /** Present no client certificate. */
  anonymous?: boolean;
}

export interface WireResponse {
  status: number;
  /** Lower-case names. */
  headers: Record<string, string>;
  /** Decompressed. */
  body: Buffer;
  /** An event stream that had not ended when we stopped listening. */
  stillOpen?: boolean;
}

/** The network. It resolves with any status, and rejects with a `Failure` only if no response could be read. */
export type Wire = (request: WireRequest) => Promise<WireResponse>;

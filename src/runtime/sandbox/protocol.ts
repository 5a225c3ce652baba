// The messages between the server and a sandbox's thread. Every value of a script crosses as JSON text.

export interface ScriptStart {
  source: string;
  /** What `Date.now()` gives throughout. */
  now: number;
  /** Seeds `Math.random()`. */
  seed: number;
  /** An IANA zone, or "" for the machine's. */
  timeZone: string;
  memoryBytes: number;
  outputBytes: number;
}

/** A script's `api.<operation>(args)` or `all(operation, args)`. */
export interface ScriptRequest {
  id: number;
  kind: "one" | "all";
  operation: string;
  /** A BigInt is written as `{ "$bigint": "digits" }`. */
  json: string;
  /** The arguments whose value is undefined, which JSON leaves out. */
  omitted?: string[];
  line?: number;
}

export interface Settlement {
  id: number;
  kind: "response" | "error" | "placeholder";
  /** The response, the fields of the error to throw, or the text that stands for a held write's response. */
  json?: string;
}

/** Lets a script run until it ends or can only wait. */
export interface Turn {
  start?: ScriptStart;
  settlements: Settlement[];
  timeLeftMs: number;
}

export type ScriptLimit = "time" | "memory" | "source" | "output";

export interface ScriptError {
  name: string;
  message: string;
  line?: number;
  /** Set where the error is the failure of this request, which the script did not catch. */
  requestId?: number;
  limit?: ScriptLimit;
}

export interface ScriptEnd {
  /** What the script returned. Absent for undefined. */
  json?: string;
  error?: ScriptError;
  /** How many requests were still under way when it returned. */
  unawaited?: number;
  /** The fields that it read from a response or its items, where they were absent. */
  misses?: [operation: string, field: string][];
}

export interface TurnResult {
  requests: ScriptRequest[];
  logs: string[];
  computeMs: number;
  end?: ScriptEnd;
}

import type { Values } from "../../plan/endpoint.js";
import type { Scope } from "../../plan/expression.js";
import type { Exchange, OperationCall } from "../context/exchange.js";

/** A write that a rehearsal held back. */
export interface PlannedWrite extends OperationCall {
  /** Whether it rests on the answer to an earlier write, so that not all of it is known. */
  inexact: boolean;
  /** The argument, such as `changetype: DELETE`, that makes this write destroy. */
  destroys?: string;
}

export interface Rehearsal {
  writes: PlannedWrite[];
  /** What a guard's expression sees. */
  scope: Scope;
}

export interface Outcome {
  value: unknown;
  /** The exchange that `value` is the answer of, if it is that and no more. */
  source?: Exchange;
  /** The exchange that says most about what can follow. */
  lead?: Exchange;
  /** By part name; their answers are shown beside `value`. */
  parts?: Record<string, Exchange>;
  writes: Exchange[];
  scope: Scope;
}

/** What a stopped workflow needs to go on without writing anything twice. */
export interface Progress {
  steps: Values;
  /** The inputs that those steps and writes rest on. Any other may still be corrected. */
  usedInputs: string[];
  /** By step and item. An entry without `answer` is a write that may or may not have happened. */
  writes: Record<string, { answer?: unknown }>;
}

/** Steps or a handler, in two passes so that the guards can stand between them. */
export interface Run {
  /** Makes the reads that come before any write, and says which writes would follow. */
  rehearse(): Promise<Rehearsal>;
  finish(): Promise<Outcome>;
  progress?(): Progress;
}

/** Thrown by what cannot be known until a write has been sent. */
export class Pending extends Error {}

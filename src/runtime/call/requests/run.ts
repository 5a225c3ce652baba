import type { Failure } from "../../failure.js";
import type { Scope } from "../../plan/expression.js";
import type { Exchange } from "../context/exchange.js";
import type { Resolution } from "../context/resolution.js";

/** What a trial run learned. The writes that it would make are held at the gate. */
export interface Trial {
  resolution: Resolution;
  /** What a guard's expression sees. A call over many items has one scope for each. */
  scopes: Scope[];
  /** What a preview must warn of, such as writes that the trial could not reach. */
  notes?: string[];
}

export interface Outcome {
  value: unknown;
  /** The exchange whose response `value` is, if it is exactly that. */
  source?: Exchange;
  /** The exchange that says most about what can follow. */
  lead?: Exchange;
  /** The exchanges of the included parts, by name. Their responses are shown beside `value`. */
  parts?: Record<string, Exchange>;
  writes: Exchange[];
  scope: Scope;
  merge?: MergeState;
  /** Set in place of `value` where the call covers many items. */
  items?: ItemOutcome[];
}

export interface MergeState {
  /** The read of the resource. */
  before: Exchange;
  /** The paths of the update's values that differ from what was read. */
  changed: string[][];
}

/** How one of a call's many items ended. An item with neither an outcome nor a failure was not started. */
export interface ItemOutcome {
  /** As the call gave it. */
  item: unknown;
  resolution?: Resolution;
  outcome?: Outcome;
  failure?: Failure;
  /** Set if the call that this one resumes wrote to the item, or may have. */
  before?: "done" | "unknown";
}

/** What a stopped run needs to go on without repeating a write. Each kind of run adds its own plain data. */
export interface Progress {
  /** The inputs that the finished work rests on. Any other input may still be corrected. */
  usedInputs: string[];
}

/** Steps or a function, run in two passes so that the guards can stand between them. */
export interface Run {
  /** Makes the reads that lead up to the writes, and holds the writes at the gate. */
  tryOut(): Promise<Trial>;
  finish(): Promise<Outcome>;
  saveProgress(): Progress;
}

/** Thrown where a value cannot be known until a write has been sent. Its message is the step that is awaited. */
export class Pending extends Error {}

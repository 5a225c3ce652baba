import type { ErrorCategory, Values } from "./plan/endpoint.js";

export interface Hint {
  tool: string;
  arguments: Values;
  /** Required arguments that only the model can supply. */
  needs?: string[];
  why: string;
}

export interface Issue {
  argument: string;
  problem: string;
  /** The part of the full schema that the value broke. */
  expected?: unknown;
}

/** What the model is told about a failure. */
export interface FailureReport {
  errorCategory: ErrorCategory;
  isRetryable: boolean;
  outcome: "not_applied" | "partial" | "unknown";
  message: string;
  attempted?: string;
  suggestion?: string;
  retryAfterMs?: number;
  issues?: Issue[];
  example?: Values;
  candidates?: Values[];
  completed?: string[];
  /** The requests of a new preview, or the outcome of each item. */
  data?: unknown;
  /** For a script: the line that failed, what it printed, and the signature of an operation that it called wrongly. */
  line?: number;
  logs?: string[];
  signature?: string;
  warnings?: string[];
  next?: Hint[];
}

/** The API's status and error codes, which the manifest's `errors` rules match. */
export interface Refusal {
  status: number;
  /** Every error code found in the body. */
  codes: string[];
}

/** The one error type of the runtime. Unless it says otherwise, nothing changed and a retry will not help. */
export class Failure extends Error {
  readonly report: FailureReport;

  constructor(
    errorCategory: ErrorCategory,
    message: string,
    details: Partial<FailureReport> = {},
    readonly refusal?: Refusal,
  ) {
    super(message);
    this.report = { errorCategory, isRetryable: false, outcome: "not_applied", message, ...details };
  }

  /** Returns a copy with more details. The original may be shared between calls, so it is never changed. */
  with(details: Partial<FailureReport>): Failure {
    const report = { ...this.report, ...details };
    return new Failure(report.errorCategory, report.message, report, this.refusal);
  }

  static from(error: unknown): Failure {
    if (error instanceof Failure) return error;
    return new Failure("internal", error instanceof Error ? error.message : String(error), {
      suggestion: "This is a fault in the server, not in the call. Tell the user.",
    });
  }
}

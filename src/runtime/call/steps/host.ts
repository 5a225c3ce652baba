import type { Values } from "../../plan/endpoint.js";
import type { FrozenClock } from "../context/clearance.js";
import type { Exchange, OperationCall } from "../context/exchange.js";
import type { Reply } from "../context/invocation.js";
import type { Label } from "../context/naming.js";
import type { Outcome } from "../requests/run.js";
import type { Session } from "../requests/session.js";

/** What a handler or a script is given for one run. Requests wait their turn, and settle in the order asked. */
export interface Host {
  /** Gives the API's whole response, or in a trial run a placeholder. Rejects with a `Failure`. */
  call(operation: string, args?: Values): Promise<unknown>;
  /** Gives the items of every page. Rejects if it cannot reach the end. */
  all(operation: string, args?: Values): Promise<unknown[]>;
  /** Aborts when the run is over, whatever ended it. */
  signal: AbortSignal;
  clock: FrozenClock;
  isTrial: boolean;
  /** Adds a warning to the result, unless the run has gone past a held write. */
  warn(message: string): void;
}

export interface PreparedRequest extends OperationCall {
  labels?: Label[];
  /** Sees a read's first page, and for `all` the items of every page. It may throw to fail the read. */
  checkRead?(first: Exchange, allItems?: unknown[]): void;
}

/** An async function that reaches the API through a host. It may be run more than once for one call. */
export interface HostedFunction {
  run(host: Host): Promise<unknown>;
  /**
   * Checks that the function may make this request, and puts its values into the API's form.
   * `deferred` has the arguments that hold placeholders. They are left out of `args`, and count as given.
   */
  prepare(session: Session, operation: string, args: Values, deferred: Values): Promise<PreparedRequest>;
}

/** A function that a model wrote. It always has a trial run before it writes. */
export interface Script extends HostedFunction {
  /** Adds the warnings about its trial run that a preview must have. */
  reviewTrial(): Promise<void>;
  present(session: Session, outcome: Outcome): Promise<Reply>;
}

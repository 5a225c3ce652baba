import { setImmediate as nextTurn } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { fingerprint } from "../../text/json.js";
import { warn } from "../context/invocation.js";
import { mapTexts, readPlaceholder } from "../context/placeholders.js";
import type { Gate } from "../gate/gate.js";
import { CallLog, type LoggedCall, restoreFailure } from "./call-log.js";
import { FunctionRequests } from "./function-requests.js";
import type { Host, HostedFunction } from "./host.js";

/** A function that keeps catching the end of its run is left waiting after this many more requests. */
const MAX_LATE_REQUESTS = 100;
/** The requests' own timeouts come first, since they say more. */
const GRACE_MS = 250;

/** One run of a hosted function, from its start to its end or its stop. It is a trial while the gate is closed. */
export class FunctionPass {
  readonly log: CallLog;
  readonly requests: FunctionRequests;
  private readonly over = new AbortController();
  private readonly inTurn: LimitFunction;
  private lastDelivery: Promise<unknown> = Promise.resolve();
  private lateRequests = 0;

  constructor(
    private readonly gate: Gate,
    private readonly hosted: HostedFunction,
    replays: LoggedCall[],
  ) {
    this.log = new CallLog(replays);
    this.requests = new FunctionRequests(gate, hosted, this.over);
    this.inTurn = pLimit(Math.max(1, Math.floor(gate.session.call.settings.stepConcurrency)));
  }

  async run(): Promise<unknown> {
    const { over } = this;
    const { session } = this.gate;
    const { call } = session;
    const ended = new Promise((_, reject) =>
      over.signal.addEventListener("abort", () => reject(over.signal.reason)),
    );
    const who = call.route.handler ? `The handler ${call.route.handler}` : "The script";
    const timeOut = (): unknown => session.stop(new Failure("timeout", `${who} did not finish in time.`));
    const timer = setTimeout(timeOut, call.scope.deadline - Date.now() + GRACE_MS);
    session.onHalt = (failure) => over.abort(failure);
    let value: unknown;
    try {
      value = await Promise.race([ended, (async () => this.hosted.run(this.createHost()))()]);
      const { openCount } = this.log;
      if (openCount > 0 && this.requests.firstHeld === Infinity && call.route.risk !== "read")
        warn(
          call,
          `${who} ended without awaiting ${openCount} of its requests, so its work may be unfinished.`,
        );
    } finally {
      // Nothing more is started, and the requests under way are waited for, so that what was done is known.
      clearTimeout(timer);
      over.abort(new Failure("transient", "The call is over."));
      await this.lastDelivery;
    }
    if (session.halt) throw session.halt;
    return value;
  }

  private createHost(): Host {
    const { call, clock } = this.gate.session;
    const { signal } = this.over;
    return {
      call: (operation, args) => this.ask(operation, args, false),
      all: (operation, args) => this.ask(operation, args, true) as Promise<unknown[]>,
      signal: call.scope.signal ? AbortSignal.any([signal, call.scope.signal]) : signal,
      clock,
      isTrial: !this.gate.isOpen,
      warn: (message) => void (this.requests.firstHeld === Infinity && warn(call, message)),
    };
  }

  private ask(operation: string, given: unknown, readsAll: boolean): Promise<unknown> {
    if (this.over.signal.aborted && ++this.lateRequests > MAX_LATE_REQUESTS) return new Promise(() => {});
    // The copy keeps the function from changing a request after making it.
    const args = mapTexts(given ?? {}) as Values;
    const key = fingerprint([operation, args, readsAll]);
    const { index, replay } = this.log.begin(key);
    const settled =
      replay ??
      this.inTurn(async () =>
        this.log.record(index, await this.requests.settle({ index, key, operation, args, readsAll })),
      );
    // Responses come in the order asked, one at a time, so that every run draws random numbers in the same order.
    const delivery = this.lastDelivery.then(() => settled).then((logged) => nextTurn(logged));
    this.lastDelivery = delivery;
    const response = delivery.then((logged) => this.deliver(logged, operation));
    response.catch(() => {});
    return response;
  }

  private deliver(logged: LoggedCall, operation: string): unknown {
    const { call } = this.gate.session;
    this.log.noteDelivery();
    if (logged.failure) throw this.requests.failures.get(logged) ?? restoreFailure(logged.failure);
    if (logged.write === "unknown")
      warn(call, `A request to ${operation} may or may not have been applied, and was not sent again.`);
    // The function may change what it is given, and the log must keep the response as it was.
    const isShared = call.route.risk !== "read" && readPlaceholder(logged.value) === undefined;
    return isShared ? structuredClone(logged.value) : logged.value;
  }
}

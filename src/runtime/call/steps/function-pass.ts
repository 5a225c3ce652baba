import { setImmediate as nextTurn } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { fingerprint, isRecord, pickBy } from "../../text/json.js";
import { warn } from "../context/invocation.js";
import type { Label } from "../context/naming.js";
import {
  createPlaceholder,
  createSource,
  formatPlaceholder,
  hasPlaceholder,
  mapTexts,
  readPlaceholder,
} from "../context/placeholders.js";
import type { Gate } from "../gate/gate.js";
import { type AssessedCall, assessCall } from "../gate/value-risk.js";
import { readAllPages } from "../requests/paging/walk.js";
import { CallLog, type LoggedCall, restoreFailure } from "./call-log.js";
import type { Host, HostedFunction, PreparedRequest } from "./host.js";
import { WaitDetector } from "./wait-detector.js";

interface AskedCall {
  index: number;
  key: string;
  operation: string;
  args: Values;
  readsAll: boolean;
}

/** A function that keeps catching the end of its run is left waiting after this many more requests. */
const MAX_LATE_REQUESTS = 100;
/** The requests' own timeouts come first, since they say more. */
const GRACE_MS = 250;

/** One run of a hosted function, from its start to its end or its stop. It is a trial while the gate is closed. */
export class FunctionPass {
  readonly log: CallLog;
  readonly labels: Label[] = [];
  /** The position of the first request that was held. */
  firstHeld = Infinity;
  private readonly isTrial: boolean;
  private readonly over = new AbortController();
  private readonly inTurn: LimitFunction;
  private readonly waits = new WaitDetector();
  /** The runtime's own errors are kept beside the log, because a failure is explained by its identity. */
  private readonly failures = new Map<LoggedCall, Failure>();
  private lastDelivery: Promise<unknown> = Promise.resolve();
  private lateRequests = 0;

  constructor(
    private readonly gate: Gate,
    private readonly hosted: HostedFunction,
    replays: LoggedCall[],
  ) {
    this.log = new CallLog(replays);
    this.isTrial = !gate.isOpen;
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
      if (openCount > 0 && this.firstHeld === Infinity && call.route.risk !== "read")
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
      isTrial: this.isTrial,
      warn: (message) => void (this.firstHeld === Infinity && warn(call, message)),
    };
  }

  private ask(operation: string, given: unknown, readsAll: boolean): Promise<unknown> {
    if (this.over.signal.aborted && ++this.lateRequests > MAX_LATE_REQUESTS) return new Promise(() => {});
    // The copy keeps the function from changing a request after making it.
    const args = mapTexts(given ?? {}) as Values;
    const key = fingerprint([operation, args, readsAll]);
    const { index, replay } = this.log.begin(key);
    const settled = replay ?? this.inTurn(() => this.settle({ index, key, operation, args, readsAll }));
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
    if (logged.failure) throw this.failures.get(logged) ?? restoreFailure(logged.failure);
    if (logged.write === "unknown")
      warn(call, `A request to ${operation} may or may not have been applied, and was not sent again.`);
    // The function may change what it is given, and the log must keep the response as it was.
    const isShared = call.route.risk !== "read" && readPlaceholder(logged.value) === undefined;
    return isShared ? structuredClone(logged.value) : logged.value;
  }

  /** Makes a request and logs how it ended. Never rejects. */
  private async settle(asked: AskedCall): Promise<LoggedCall> {
    const logged: LoggedCall = { key: asked.key };
    let write: AssessedCall | undefined;
    try {
      const request = await this.prepare(asked);
      if (request.endpoint.risk === "read") logged.value = await this.read(asked, request);
      else if (this.isTrial) logged.value = this.hold(asked, request);
      else {
        write = request;
        const { response } = await this.gate.send(write);
        Object.assign(logged, { value: response.file ?? response.data, write: "applied" });
      }
    } catch (error) {
      const failure = Failure.from(error);
      logged.failure = { report: failure.report, refusal: failure.refusal };
      if (write && failure.report.outcome === "unknown" && !write.endpoint.repeatable)
        logged.write = "unknown";
      this.failures.set(logged, failure);
    }
    this.log.record(asked.index, logged);
    return logged;
  }

  private async prepare({ operation, args, readsAll }: AskedCall): Promise<AssessedCall & PreparedRequest> {
    const { session } = this.gate;
    const { route, registry } = session.call;
    this.over.signal.throwIfAborted();
    if (!isRecord(args)) throw new Failure("validation", `The arguments of ${operation} must be one object.`);
    const deferred = this.isTrial ? pickBy(args, hasPlaceholder) : {};
    const known = pickBy(args, (_, name) => !Object.hasOwn(deferred, name));
    const prepared = await this.hosted.prepare(session, operation, known, deferred).catch((error) => {
      // A script that asks for what it may not do is refused before its first write, not halfway.
      const isRefusal =
        error instanceof Failure && error.report.errorCategory === "permission" && !error.refusal;
      throw isRefusal && this.gate.held.length > 0 && this.isTrial && !route.handler
        ? session.stop(error)
        : error;
    });
    this.over.signal.throwIfAborted();
    const { endpoint, values, labels = [], checkRead } = prepared;
    if (this.isTrial) this.labels.push(...labels);
    const request = assessCall({ endpoint, values: { ...deferred, ...values } }, registry.schemas);
    if (request.endpoint.risk === "read") return { ...request, checkRead };
    if (readsAll) throw new Failure("validation", `all() reads lists, and ${endpoint.id} writes.`);
    if (route.risk === "read" && !route.handler)
      throw new Failure(
        "permission",
        `With ${request.raisedBy} ${endpoint.id} writes, and this tool only reads.`,
      );
    return request;
  }

  private async read({ key, readsAll }: AskedCall, request: PreparedRequest): Promise<unknown> {
    const { session, held } = this.gate;
    if (this.isTrial && held.length > 0) {
      const heldBeforeWait = this.waits.noteRead(key, held.length);
      if (heldBeforeWait !== undefined) {
        held.length = heldBeforeWait;
        this.over.abort(new Failure("transient", "The trial run is over."));
        this.over.signal.throwIfAborted();
      }
      if (hasPlaceholder(request.values)) {
        const source = createSource(key);
        this.gate.origins.set(source, `from ${request.endpoint.id}, which is read later`);
        return createPlaceholder(formatPlaceholder(source));
      }
    }
    // A read that a write builds on must not be stale.
    const fresh = session.call.route.risk !== "read";
    const { first, items } = readsAll
      ? await readAllPages(session, request, { fresh })
      : { first: await session.send(request, { fresh }), items: undefined };
    request.checkRead?.(first, items);
    return items ?? first.response.file ?? first.response.data;
  }

  private hold({ index, key }: AskedCall, write: AssessedCall): unknown {
    const { gate } = this;
    gate.session.reserve(gate.held.length + 1);
    this.firstHeld = Math.min(this.firstHeld, index);
    this.waits.noteWrite(key);
    return createPlaceholder(formatPlaceholder(gate.hold(write).id));
  }
}

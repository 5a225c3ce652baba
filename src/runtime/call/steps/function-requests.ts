import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { isRecord, pickBy } from "../../text/json.js";
import type { Label } from "../context/naming.js";
import {
  createPlaceholder,
  createSource,
  formatPlaceholder,
  hasPlaceholder,
} from "../context/placeholders.js";
import type { Gate } from "../gate/gate.js";
import { type AssessedCall, assessCall } from "../gate/value-risk.js";
import { readAllPages } from "../requests/paging/walk.js";
import type { LoggedCall } from "./call-log.js";
import type { HostedFunction, PreparedRequest } from "./host.js";
import { WaitDetector } from "./wait-detector.js";

export interface AskedCall {
  /** Its position among the requests of the run. */
  index: number;
  key: string;
  operation: string;
  args: Values;
  readsAll: boolean;
}

/** Makes the requests of one run of a hosted function. While the gate is closed, its writes are held. */
export class FunctionRequests {
  /** The names that the trial's requests resolved, for the preview. */
  readonly labels: Label[] = [];
  /** The errors as they were thrown, because the call explains a failure by its identity. */
  readonly failures = new Map<LoggedCall, Failure>();
  /** The position of the first request that was held. */
  firstHeld = Infinity;
  private readonly waits: WaitDetector;
  /** The trial's reads since its first held write. Nothing is written meanwhile, so each is made only once. */
  private readonly trialReads = new Map<string, unknown>();

  constructor(
    private readonly gate: Gate,
    private readonly hosted: HostedFunction,
    /** Ends the run. */
    private readonly over: AbortController,
  ) {
    this.waits = new WaitDetector(!gate.session.call.route.handler);
  }

  /** Makes a request, and says how it ended. Never rejects. */
  async settle(asked: AskedCall): Promise<LoggedCall> {
    const logged: LoggedCall = { key: asked.key };
    let write: AssessedCall | undefined;
    try {
      if (this.trialReads.has(asked.key)) {
        this.endIfWaiting(asked.key);
        return { ...logged, value: this.trialReads.get(asked.key) };
      }
      const request = await this.prepare(asked);
      if (request.endpoint.risk === "read") logged.value = await this.read(asked, request);
      else if (!this.gate.isOpen) logged.value = this.hold(asked, request);
      else {
        write = request;
        const { response } = await this.gate.send(write);
        Object.assign(logged, { value: response.file ?? response.data, write: "applied" });
      }
    } catch (error) {
      const failure = Failure.from(error);
      logged.failure = { report: failure.report, refusal: failure.refusal };
      if (write) logged.isFailedWrite = true;
      if (write && failure.report.outcome === "unknown" && !write.endpoint.repeatable)
        logged.write = "unknown";
      this.failures.set(logged, failure);
    }
    return logged;
  }

  private async prepare({ operation, args, readsAll }: AskedCall): Promise<AssessedCall & PreparedRequest> {
    const { session } = this.gate;
    const { route, registry } = session.call;
    this.over.signal.throwIfAborted();
    if (!isRecord(args)) throw new Failure("validation", `The arguments of ${operation} must be one object.`);
    const deferred = this.gate.isOpen ? {} : pickBy(args, hasPlaceholder);
    const known = pickBy(args, (_, name) => !Object.hasOwn(deferred, name));
    const prepared = await this.hosted.prepare(session, operation, known, deferred).catch((error) => {
      // A script that asks for what it may not do is refused before its first write, not halfway.
      const isRefusal =
        error instanceof Failure && error.report.errorCategory === "permission" && !error.refusal;
      throw isRefusal && this.gate.held.length > 0 && !this.gate.isOpen && !route.handler
        ? session.stop(error)
        : error;
    });
    this.over.signal.throwIfAborted();
    const { endpoint, values, labels = [], checkRead } = prepared;
    if (!this.gate.isOpen) this.labels.push(...labels);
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
    if (this.gate.isOpen || this.gate.held.length === 0) return this.send(request, readsAll);
    this.endIfWaiting(key);
    const value = hasPlaceholder(request.values)
      ? this.deferRead(key, request)
      : await this.send(request, readsAll);
    this.trialReads.set(key, value);
    return value;
  }

  private deferRead(key: string, { endpoint }: PreparedRequest): unknown {
    const source = createSource(key);
    this.gate.origins.set(source, `from ${endpoint.id}, which is read later`);
    return createPlaceholder(formatPlaceholder(source));
  }

  private endIfWaiting(key: string): void {
    const { held } = this.gate;
    const heldBeforeWait = this.waits.noteRead(key, held.length);
    if (heldBeforeWait !== undefined) {
      held.length = heldBeforeWait;
      this.over.abort(new Failure("transient", "The trial run is over."));
    }
    this.over.signal.throwIfAborted();
  }

  private async send(request: PreparedRequest, readsAll: boolean): Promise<unknown> {
    const { session } = this.gate;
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

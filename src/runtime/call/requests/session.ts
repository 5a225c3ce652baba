import pLimit, { type LimitFunction } from "p-limit";
import { Failure } from "../../failure.js";
import type { SendOptions } from "../../http/client.js";
import { fillPresets } from "../../plan/defaults.js";
import { type Endpoint, exceeds, type Values } from "../../plan/endpoint.js";
import { listRouteOperations, periodEdge } from "../../plan/route.js";
import { own } from "../../text/json.js";
import { listed } from "../../text/words.js";
import { checkArguments, invalidArguments } from "../arguments/check.js";
import { convertDate, isNativeDate } from "../arguments/dates/convert.js";
import { buildCallExample } from "../arguments/read-inputs.js";
import type { Exchange, OperationCall } from "../context/exchange.js";
import type { Invocation } from "../context/invocation.js";
import { describeRequest } from "../context/naming.js";
import type { ResumeState } from "./resume.js";

/** The requests of one tool call: checked, counted, and remembered so that a failure can be told truly. */
export class Session {
  readonly budget: number;
  used = 0;
  /** The writes that were applied, and those that may have been, in words. */
  readonly completed: string[];
  readonly unknownWrites: string[];
  readonly writes: Exchange[] = [];
  /** The request behind each failure. */
  readonly failures = new Map<Failure, OperationCall>();
  /** Whether a confirmation or an approval has let this call through. */
  cleared: boolean;
  /** Whether the guards are passed. Until then a `resume` token is unspent, and no second one may exist. */
  hasBegun = false;
  /** Set when the whole call must end, whatever a step would put up with. */
  halt?: Failure;
  private answered = 0;
  private limit?: LimitFunction;

  constructor(
    readonly call: Invocation,
    saved?: ResumeState,
  ) {
    this.budget = call.tool.maxRequests ?? (call.settings.maxRequests || Infinity);
    this.completed = saved?.completed ?? [];
    this.unknownWrites = saved?.unknownWrites ?? [];
    this.cleared = saved?.cleared ?? false;
  }

  /** A step's operation, at the risk that the manifest gives its tool. */
  endpoint(id: string): Endpoint {
    const { registry, route } = this.call;
    const endpoint = registry.get(id);
    if (endpoint.risk === route.risk) return endpoint;
    // Where a tool of nothing but reads is declared to write, any of them may be the one that does.
    const isRaised = listRouteOperations(route).every((other) => registry.get(other).risk === "read");
    return isRaised || exceeds(endpoint.risk, route.risk) ? { ...endpoint, risk: route.risk } : endpoint;
  }

  /** An operation that only looks something up, whatever its method. */
  lookup(id: string): Endpoint {
    return { ...this.call.registry.get(id), risk: "read" };
  }

  /** Puts values into the form that the operation takes. Throws where they do not fit it. */
  async prepare(endpoint: Endpoint, given: Values): Promise<Values> {
    const { registry, settings, program } = this.call;
    const dated = fillPresets(endpoint, given, program.defaults);
    for (const [name, value] of Object.entries(dated)) {
      const format = own(endpoint.fields, name)?.date;
      if (!format || isNativeDate(value, format)) continue;
      dated[name] = (await convertDate(value, format, periodEdge(name), settings.timeZone))?.value ?? value;
    }
    const { values, issues } = checkArguments(dated, registry.getExactParameters(endpoint), registry.schemas);
    const sets = endpoint.body?.anyOf;
    if (sets && !sets.some((set) => set.every((name) => name in values))) {
      const argument = listed(
        sets.map((set) => set.join(" with ")),
        "or",
      );
      issues.push({ argument, problem: "One of these is required." });
    }
    if (issues.length === 0) return values;
    throw invalidArguments(issues, {
      attempted: `Did not send ${endpoint.id}.`,
      example: buildCallExample(this.call),
    });
  }

  /** Runs work once fewer than `stepConcurrency` of this call's are running. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    this.limit ??= pLimit(Math.max(1, Math.floor(this.call.settings.stepConcurrency)));
    return this.limit(work);
  }

  /** Throws unless this many more requests fit the budget. */
  reserve(count: number): void {
    if (this.used + count <= this.budget) return;
    this.halt = new Failure("business", `This call needs more than its budget of ${this.budget} requests.`, {
      attempted: `Made ${this.used}; ${count} more would have followed.`,
      suggestion: "Narrow the call so that it covers fewer items, or split it into several.",
    });
    throw this.halt;
  }

  /** `step` leads the write's entry in `completed`. */
  async send(sent: OperationCall, options: SendOptions & { step?: string } = {}): Promise<Exchange> {
    const { client, scope } = this.call;
    const { endpoint, values } = sent;
    this.checkTime();
    this.reserve(1);
    this.used++;
    const isWrite = endpoint.risk !== "read";
    const fresh = options.fresh || this.completed.length + this.unknownWrites.length > 0;
    try {
      const response = await client.send(endpoint, values, scope, { url: options.url, fresh });
      const exchange = { endpoint, values, response, url: options.url };
      if (isWrite) {
        this.writes.push(exchange);
        this.completed.push(describeRequest(exchange, options.step));
      }
      this.report(endpoint);
      return exchange;
    } catch (error) {
      const failure = Failure.from(error);
      if (isWrite && failure.report.outcome === "unknown")
        this.unknownWrites.push(describeRequest(sent, options.step));
      this.failures.set(failure, sent);
      throw failure;
    }
  }

  private checkTime(): void {
    const { signal, deadline } = this.call.scope;
    if (signal?.aborted)
      this.halt ??= new Failure("transient", "The call was cancelled.", { isRetryable: true });
    if (Date.now() >= deadline) {
      this.halt ??= new Failure("timeout", `The call ran out of time after ${this.used} requests.`, {
        isRetryable: true,
        suggestion: "Narrow the call so that it covers fewer items.",
      });
    }
    if (this.halt) throw this.halt;
  }

  private report({ summary }: Endpoint): void {
    this.call.options.onProgress?.({ progress: ++this.answered, message: summary });
  }
}

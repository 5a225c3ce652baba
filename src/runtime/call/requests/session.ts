import { randomUUID } from "node:crypto";
import pLimit, { type LimitFunction } from "p-limit";
import { Failure } from "../../failure.js";
import type { SendOptions } from "../../http/client.js";
import { fillPresets } from "../../plan/defaults.js";
import { type Endpoint, exceeds, type Field, type Values } from "../../plan/endpoint.js";
import { listRouteOperations } from "../../plan/route.js";
import { own } from "../../text/json.js";
import { listed } from "../../text/words.js";
import { checkArguments, invalidArguments } from "../arguments/check.js";
import { convertDates } from "../arguments/dates/in-argument.js";
import { buildCallExample } from "../arguments/read-inputs.js";
import type { FrozenClock } from "../context/clearance.js";
import type { Exchange, OperationCall } from "../context/exchange.js";
import type { Invocation } from "../context/invocation.js";
import { describeRequest } from "../context/naming.js";
import type { ResumeState } from "./resume.js";

/** The requests of one tool call: checked, counted, and remembered so that a failure can say what was done. */
export class Session {
  readonly budget: number;
  used = 0;
  reads = 0;
  readonly clock: FrozenClock;
  /** The writes that were applied, and those that may have been, in words. */
  readonly completed: string[];
  readonly unknownWrites: string[];
  readonly writes: Exchange[] = [];
  /** The IDs that stand for those of the manifest's defaults which are names. */
  readonly defaults = new Map<Field, unknown>();
  /** The request behind each failure. */
  readonly failures = new Map<Failure, OperationCall>();
  /** Whether a confirmation or an approval has let this call through. */
  cleared = false;
  /** Whether the guards are passed. Until then a `resume` token is unspent, and no second one may exist. */
  hasBegun = false;
  /** Set by `stop`. No request starts after it, and no step or function can put up with it. */
  halt?: Failure;
  onHalt?: (failure: Failure) => void;
  private responseCount = 0;
  private limit?: LimitFunction;

  constructor(
    readonly call: Invocation,
    saved?: ResumeState,
    clock = saved?.clock,
  ) {
    this.budget = call.tool.maxRequests ?? (call.settings.maxRequests || Infinity);
    this.completed = saved?.completed ?? [];
    this.unknownWrites = saved?.unknownWrites ?? [];
    this.clock = clock ?? { now: Date.now(), seed: createSeed(), readings: [] };
  }

  /** The time from which date phrases count. It stays at the time of the call's preview. */
  get now(): number {
    return this.clock.now;
  }

  /** Whether this call, or the one that it resumes, has made a write or may have. */
  get hasWritten(): boolean {
    return this.completed.length + this.unknownWrites.length > 0;
  }

  get hasFailedWrite(): boolean {
    return [...this.failures.values()].some(({ endpoint }) => endpoint.risk !== "read");
  }

  /** Ends the whole call. Returns the failure that ended it, which is the first one given. */
  stop(failure: Failure): Failure {
    this.halt ??= failure;
    this.onHalt?.(this.halt);
    return this.halt;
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

  /**
   * Puts values into the form that the operation takes. Throws where they do not fit it.
   * `unchecked` names the arguments, or dotted paths within them, whose values come from the API itself.
   */
  async prepare(endpoint: Endpoint, given: Values, unchecked: string[] = []): Promise<Values> {
    const { registry, settings, program } = this.call;
    const parameters = registry.getExactParameters(endpoint);
    const dated = fillPresets(endpoint, given, program.defaults, this.defaults);
    const clock = { now: this.now, zone: settings.timeZone };
    for (const [name, value] of Object.entries(dated)) {
      const parameter = own(parameters, name);
      if (parameter && !unchecked.includes(name))
        dated[name] = (await convertDates(value, parameter, name, registry.schemas, clock)).value;
    }
    const { values, ...checked } = checkArguments(dated, parameters, registry.schemas);
    const issues = checked.issues.filter(
      ({ argument }) => !unchecked.some((path) => isWithin(argument, path)),
    );
    const sets = endpoint.body?.anyOf;
    if (sets && !sets.some((set) => set.every((name) => name in values || unchecked.includes(name)))) {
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
    const failure = new Failure(
      "business",
      `This call needs more than its budget of ${this.budget} requests.`,
      {
        attempted: `Made ${this.used}; ${count} more would have followed.`,
        suggestion: "Narrow the call so that it covers fewer items, or split it into several.",
      },
    );
    throw this.stop(failure);
  }

  /** Sends a request. Only the gate sends a write. `step` leads the write's entry in `completed`. */
  async send(sent: OperationCall, options: SendOptions & { step?: string } = {}): Promise<Exchange> {
    const { client, scope } = this.call;
    const { endpoint, values } = sent;
    this.checkTime();
    this.reserve(1);
    this.used++;
    const isWrite = endpoint.risk !== "read";
    if (!isWrite) this.reads++;
    const { step, ...sendOptions } = options;
    const fresh = options.fresh || this.hasWritten;
    try {
      const response = await client.send(endpoint, values, scope, { ...sendOptions, fresh });
      const exchange = { endpoint, values, response, url: options.url };
      if (isWrite) {
        this.writes.push(exchange);
        this.completed.push(describeRequest(exchange, step));
      }
      this.reportProgress(endpoint);
      return exchange;
    } catch (error) {
      const failure = Failure.from(error);
      if (isWrite && failure.report.outcome === "unknown")
        this.unknownWrites.push(describeRequest(sent, step));
      this.failures.set(failure, sent);
      throw failure;
    }
  }

  private checkTime(): void {
    const { signal, deadline } = this.call.scope;
    if (signal?.aborted)
      this.stop(new Failure("transient", "The call was cancelled.", { isRetryable: true }));
    if (Date.now() >= deadline) {
      const failure = new Failure("timeout", `The call ran out of time after ${this.used} requests.`, {
        isRetryable: true,
        suggestion: "Narrow the call so that it covers fewer items.",
      });
      this.stop(failure);
    }
    if (this.halt) throw this.halt;
  }

  private reportProgress({ summary }: Endpoint): void {
    this.call.options.onProgress?.({ progress: ++this.responseCount, message: summary });
  }
}

const isWithin = (argument: string, path: string): boolean =>
  argument === path || argument.startsWith(`${path}.`) || argument.startsWith(`${path}[`);

/** 32 bytes in hex. Node draws UUIDs from a buffer, which makes this much quicker than `randomBytes`. */
const createSeed = (): string => (randomUUID() + randomUUID()).replaceAll("-", "");

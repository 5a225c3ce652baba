import { Failure } from "../../failure.js";
import { type Endpoint, exceeds, type Values } from "../../plan/endpoint.js";
import { holds, render, renderText, type Scope } from "../../plan/expression.js";
import type { Step, StepRequest } from "../../plan/tool.js";
import { own, pickBy } from "../../text/json.js";
import type { Exchange } from "../context/exchange.js";
import { warn } from "../context/invocation.js";
import { hasPlaceholder } from "../context/placeholders.js";
import type { Gate } from "../gate/gate.js";
import { type AssessedCall, assessCall, findDestructiveArgument } from "../gate/value-risk.js";
import { aggregateList, readQuery } from "../requests/aggregate/aggregate.js";
import { readPages } from "../requests/paging/read-pages.js";
import { Pending } from "../requests/run.js";
import type { Session } from "../requests/session.js";
import { foreseeValues } from "./foresight.js";
import { type MergedWrite, mergeValues } from "./merge.js";

/** The writes made, by step and item. An entry without `answer` is a write that may or may not have been applied. */
export type Journal = Record<string, { answer?: unknown }>;

/** One run of a step: the whole step, or one item of its `forEach`. */
export interface StepItem {
  step: Step;
  scope: Scope;
  index: number;
  /** True if a write above the step is still held, so that a read would not see what the write does. */
  mustWait: boolean;
}

const toKey = ({ step, index }: StepItem): string => `${step.id}/${index}`;

/** Makes the requests of single steps. Until the gate is open, their writes are held there. */
export class StepCalls {
  /** The latest exchange of each step, or its first page if it read several. */
  readonly exchanges = new Map<string, Exchange>();
  readonly writes: Exchange[] = [];
  /** The steps in which a write has failed. */
  readonly failedWrites = new Set<string>();
  /** Set once a step with `merge` has read its resource. The real run sends what the trial made of it. */
  merged?: MergedWrite;
  private readonly session: Session;

  constructor(
    private readonly gate: Gate,
    readonly journal: Journal,
    /** The page that a `resume` token stands for. */
    private readonly pageUrl?: string,
  ) {
    this.session = gate.session;
  }

  /** Whether later steps would need a response of this step that was lost. */
  isResponseLost(step: Step): boolean {
    const entry = own(this.journal, `${step.id}/0`);
    return entry !== undefined && !("answer" in entry) && step.forEach === undefined && !step.optional;
  }

  /** Gives the step's value. Throws `Pending` if that needs a write which is still held. */
  async evaluate(item: StepItem): Promise<unknown> {
    const { step, scope } = item;
    const { fallback } = step;
    const written = own(this.journal, toKey(item));
    if (written && !("answer" in written)) {
      const message = `A write of the step ${step.id} may or may not have been applied, and was not sent again.`;
      warn(this.session.call, message);
      return null;
    }
    const attempt = async (request: Partial<StepRequest>): Promise<unknown> =>
      checkResponse(step, scope, written ? written.answer : await this.request(request, item));
    try {
      return await attempt(step);
    } catch (error) {
      if (error instanceof Pending) await this.foreseeFallback(step, scope);
      if (!fallback || !(error instanceof Failure) || this.session.halt) throw error;
      // Another write on top of one that went through, or may have, could do the work twice.
      const hasWritten = toKey(item) in this.journal;
      if (error.report.outcome === "unknown" || (hasWritten && "operation" in fallback)) throw error;
      const value = "value" in fallback ? render(fallback.value, scope) : await attempt(fallback);
      warn(this.session.call, `${step.id} used its fallback: ${error.message}`);
      return value;
    }
  }

  /** Holds the write that a request would be, as far as it is known. */
  async foresee(request: Partial<StepRequest>, scope: Scope, condition?: string): Promise<void> {
    if (this.gate.isOpen || request.operation === undefined) return;
    const endpoint = this.session.endpoint(request.operation);
    const foreseen = foreseeValues(this.gate, request.with ?? {}, scope);
    const unknown = Object.keys(pickBy(foreseen, hasPlaceholder));
    // A write that may never be sent must not fail the call, so it is shown even if its values do not fit.
    const values = await this.session.prepare(endpoint, foreseen, unknown).catch((error) => {
      if (condition === undefined) throw error;
      return foreseen;
    });
    const call = this.assess(endpoint, request, values);
    if (call.endpoint.risk !== "read") this.gate.hold(call, condition);
  }

  async foreseeFallback({ operation, id, fallback }: Step, scope: Scope): Promise<void> {
    if (fallback && "operation" in fallback)
      await this.foresee(fallback, scope, `if ${operation ?? id} fails`);
  }

  private async request(request: Partial<StepRequest>, item: StepItem): Promise<unknown> {
    if (request.operation === undefined) return undefined;
    const { session, gate } = this;
    const { step, scope } = item;
    const endpoint = session.endpoint(request.operation);
    let rendered: Values;
    try {
      if (endpoint.risk === "read" && item.mustWait) throw new Pending(step.id);
      rendered = render(request.with ?? {}, scope) as Values;
    } catch (error) {
      if (error instanceof Pending) await this.foresee(request, scope);
      throw error;
    }
    if (step.merge) {
      this.merged ??= await mergeValues(session, endpoint, step.merge, rendered, scope);
      if (this.merged.changed.length === 0) return this.merged.before.response.data;
    }
    const values = this.merged?.values ?? (await session.prepare(endpoint, rendered));
    // What a merge only carries over, such as `status: cancelled`, does not raise the risk.
    const call = { ...this.assess(endpoint, request, this.merged ? rendered : values), values };
    if (call.endpoint.risk === "read") return this.read(call, item);
    if (gate.isOpen) return this.write(call, item);
    gate.hold(call);
    throw new Pending(step.id);
  }

  private async read(call: AssessedCall, { step, scope }: StepItem): Promise<unknown> {
    const { session } = this;
    // A read that a write builds on must not be stale.
    const fresh = session.call.route.risk !== "read" || step.check !== undefined;
    if (step.paginate) {
      const { items, first } = await readPages(session, call, step.paginate, fresh);
      this.exchanges.set(step.id, first);
      return items;
    }
    const query = step.aggregate && readQuery(scope.inputs as Values);
    const exchange = query
      ? await aggregateList(session, call, query, step.aggregate)
      : await session.send(call, { fresh, url: step.part ? undefined : this.pageUrl });
    this.exchanges.set(step.id, exchange);
    return exchange.response.data;
  }

  private async write(call: AssessedCall, item: StepItem): Promise<unknown> {
    try {
      const exchange = await this.gate.send(call, { step: item.step.id, ifMatch: this.merged?.ifMatch });
      this.journal[toKey(item)] = { answer: exchange.response.data ?? null };
      this.exchanges.set(item.step.id, exchange);
      this.writes.push(exchange);
      return exchange.response.data;
    } catch (error) {
      this.failedWrites.add(item.step.id);
      const isUnknown = Failure.from(error).report.outcome === "unknown";
      if (isUnknown && !call.endpoint.repeatable) this.journal[toKey(item)] = {};
      throw error;
    }
  }

  /** A value that the manifest gives a write is already counted in the route's risk, or was lowered there on purpose. */
  private assess(endpoint: Endpoint, request: Partial<StepRequest>, values: Values): AssessedCall {
    const { registry } = this.session.call;
    const isLowered = exceeds(registry.get(endpoint.id).risk, endpoint.risk);
    const isSettled = isLowered || (endpoint.risk !== "read" && findDestructiveArgument(request.with));
    return isSettled ? { endpoint, values } : assessCall({ endpoint, values }, registry.schemas);
  }
}

/** Makes a step's value from its response, and throws if the step's `check` does not hold. */
function checkResponse({ id, operation, result, check }: Step, scope: Scope, answer: unknown): unknown {
  const seen = { ...scope, answer };
  const value = result === undefined ? answer : render(result, seen);
  if (!check || holds(check.that, operation ? seen : { ...seen, answer: value })) return value;
  const message = renderText(check.message ?? "", seen);
  throw new Failure(check.category ?? "conflict", message || `The check of the step ${id} failed.`, {
    attempted: message ? undefined : `Checked ${check.that}`,
    suggestion: renderText(check.suggestion ?? "", seen) || "Read the resource to see its state.",
  });
}

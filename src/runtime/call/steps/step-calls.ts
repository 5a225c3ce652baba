import { Failure } from "../../failure.js";
import { type Endpoint, exceeds, type Values } from "../../plan/endpoint.js";
import { holds, render, renderText, type Scope } from "../../plan/expression.js";
import type { Step, StepRequest } from "../../plan/tool.js";
import { defined, mapValues, own } from "../../text/json.js";
import type { Exchange } from "../context/exchange.js";
import { warn } from "../context/invocation.js";
import { findDestructiveArgument, refuseUnconfirmed } from "../gate/value-risk.js";
import { readPages } from "../requests/paging/read-pages.js";
import { Pending, type PlannedWrite, type Progress } from "../requests/run.js";
import type { Session } from "../requests/session.js";

/** Makes the requests of single steps. Until it is `live`, it plans writes in place of sending them. */
export class StepCalls {
  live = false;
  readonly planned: PlannedWrite[] = [];
  /** The latest of each step; the first page where it read several. */
  readonly exchanges = new Map<string, Exchange>();

  constructor(
    private readonly session: Session,
    readonly journal: Progress["writes"],
    /** The page that a `resume` token stands for. */
    private readonly pageUrl?: string,
  ) {}

  isInDoubt(stepId: string): boolean {
    const entry = own(this.journal, `${stepId}/0`);
    const step = this.session.call.route.steps.find(({ id }) => id === stepId);
    return entry !== undefined && !("answer" in entry) && step?.forEach === undefined && !step?.optional;
  }

  async valueOf(step: Step, scope: Scope, index: number, mustWait: boolean): Promise<unknown> {
    const key = `${step.id}/${index}`;
    const written = own(this.journal, key);
    if (written && !("answer" in written)) {
      warn(
        this.session.call,
        `A write of the step ${step.id} may or may not have been applied, and was not sent again.`,
      );
      return null;
    }
    const attempt = async (request: Partial<StepRequest>): Promise<unknown> => {
      const answer = written ? written.answer : await this.answerTo(request, step, scope, key, mustWait);
      const seen = { ...scope, answer };
      const value = step.result === undefined ? answer : render(step.result, seen);
      if (holds(step.check?.that, request.operation ? seen : { ...seen, answer: value })) return value;
      const message = renderText(step.check?.message ?? "", seen);
      throw new Failure("conflict", message || `The check of the step ${step.id} failed.`, {
        attempted: message ? undefined : `Checked ${step.check?.that}`,
        suggestion: "Read the thing to see its state.",
      });
    };
    try {
      return await attempt(step);
    } catch (error) {
      const { fallback } = step;
      if (!fallback || !(error instanceof Failure) || this.session.halt) throw error;
      // Another write on top of one that went through, or may have, could do the work twice.
      if (error.report.outcome === "unknown" || (key in this.journal && "operation" in fallback)) throw error;
      const value = "value" in fallback ? render(fallback.value, scope) : await attempt(fallback);
      warn(this.session.call, `${step.id} used its fallback: ${error.message}`);
      return value;
    }
  }

  /** Plans a write whose condition or list is not known yet. */
  foresee(step: Step, scope: Scope): void {
    if (this.live || step.operation === undefined) return;
    const endpoint = this.session.endpoint(step.operation);
    if (endpoint.risk !== "read") this.plan(endpoint, step, foreseenValues(step, scope), true);
  }

  private async answerTo(
    request: Partial<StepRequest>,
    step: Step,
    scope: Scope,
    key: string,
    mustWait: boolean,
  ): Promise<unknown> {
    if (request.operation === undefined) return undefined;
    const { session } = this;
    const endpoint = session.endpoint(request.operation);
    if (endpoint.risk === "read" && mustWait) throw new Pending();
    let rendered: Values;
    try {
      rendered = render(request.with ?? {}, scope) as Values;
    } catch (error) {
      if (error instanceof Pending) this.foresee({ ...step, ...request }, scope);
      throw error;
    }
    const values = await session.prepare(endpoint, rendered);
    if (endpoint.risk !== "read" && !this.live) {
      this.plan(endpoint, request, values, false);
      throw new Pending();
    }
    // A read that a write builds on must not be stale.
    const fresh = session.call.route.risk !== "read" || step.check !== undefined;
    if (step.paginate) {
      const { items, first } = await readPages(session, { endpoint, values }, step.paginate, fresh);
      this.exchanges.set(step.id, first);
      return items;
    }
    const exchange =
      endpoint.risk === "read"
        ? await session.send({ endpoint, values }, { fresh, url: step.part ? undefined : this.pageUrl })
        : await this.write(endpoint, request, values, step, key);
    this.exchanges.set(step.id, exchange);
    return exchange.response.data;
  }

  private async write(
    endpoint: Endpoint,
    request: Partial<StepRequest>,
    values: Values,
    step: Step,
    key: string,
  ): Promise<Exchange> {
    const { session } = this;
    refuseUnconfirmed(session, this.destroys(endpoint, request, values));
    try {
      const exchange = await session.send({ endpoint, values }, { step: step.id });
      this.journal[key] = { answer: exchange.response.data ?? null };
      return exchange;
    } catch (error) {
      if (Failure.from(error).report.outcome === "unknown" && !endpoint.repeatable) this.journal[key] = {};
      throw error;
    }
  }

  private plan(endpoint: Endpoint, request: Partial<StepRequest>, values: Values, inexact: boolean): void {
    this.planned.push({ endpoint, values, inexact, destroys: this.destroys(endpoint, request, values) });
  }

  /** A value written in the manifest is already counted in the route's risk, or lowered there on purpose. */
  private destroys(endpoint: Endpoint, request: Partial<StepRequest>, values: Values): string | undefined {
    const isLowered = exceeds(this.session.call.registry.get(endpoint.id).risk, endpoint.risk);
    return isLowered || findDestructiveArgument(request.with) ? undefined : findDestructiveArgument(values);
  }
}

function foreseenValues({ with: templates = {} }: Step, scope: Scope): Values {
  const foreseen = (template: unknown): unknown => {
    try {
      return (
        render(template, scope) ??
        (scope.item === undefined && /\bitem\b/.test(String(template)) ? "(each item)" : undefined)
      );
    } catch (error) {
      return error instanceof Pending ? `(from the step ${error.message})` : "(not known yet)";
    }
  };
  return defined(mapValues(templates, foreseen));
}

import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { ExpressionError, holds, render, type Scope } from "../../plan/expression.js";
import type { Step } from "../../plan/tool.js";
import { pickBy } from "../../text/json.js";
import { shorten } from "../../text/words.js";
import { warn } from "../context/invocation.js";
import type { Resolution } from "../context/resolution.js";
import type { ResumeState } from "../requests/resume.js";
import { type Outcome, Pending, type Progress, type Rehearsal, type Run } from "../requests/run.js";
import type { Session } from "../requests/session.js";
import { StepCalls } from "./step-calls.js";

const SKIPPED = Symbol("skipped");

/** Schedules a route's steps, which the plan lists with each after those that it waits for. */
export class Workflow implements Run {
  private readonly steps: Step[];
  private readonly calls: StepCalls;
  /** The value of each step that is done. */
  private readonly settled: Map<string, unknown>;
  private readonly scope: Scope;
  private failure?: Failure;

  constructor(
    private readonly session: Session,
    { inputs, names }: Resolution,
    saved?: ResumeState,
  ) {
    const included = [inputs.include].flat();
    this.steps = session.call.route.steps.filter(({ id, part }) => !part || included.includes(id));
    this.calls = new StepCalls(session, saved?.progress?.writes ?? {}, saved?.url);
    this.settled = new Map(Object.entries(saved?.progress?.steps ?? {}));
    const steps = {};
    for (const { id } of this.steps) {
      Object.defineProperty(steps, id, { enumerable: true, get: () => this.valueOf(id) });
    }
    this.scope = { inputs, names, steps };
  }

  async rehearse(): Promise<Rehearsal> {
    const { route, tool } = this.session.call;
    // In a tool that only reads, the reads are what a guard holds back, unless it needs their answers.
    if (route.risk !== "read" || (tool.guards && /\bsteps\b/.test(JSON.stringify(tool.guards))))
      await this.advance();
    return { writes: this.calls.planned, scope: this.scope };
  }

  async finish(): Promise<Outcome> {
    this.calls.live = true;
    await this.advance();
    const scope = { ...this.scope, steps: Object.fromEntries(this.settled) };
    const { exchanges } = this.calls;
    const { writes, call } = this.session;
    const last = this.steps.findLast(({ part }) => !part);
    const exchange = last && !last.forEach ? exchanges.get(last.id) : undefined;
    const parts = pickBy(Object.fromEntries(exchanges), (_, id) =>
      this.steps.some((step) => step.id === id && step.part),
    );
    const plain = { value: this.settled.get(last?.id ?? ""), parts, writes, scope };
    const lead = writes.at(-1);
    if (call.route.result === undefined) {
      const isAnswer =
        exchange?.response.data === plain.value || (plain.value ?? exchange?.response.data) === undefined;
      return {
        ...plain,
        source: isAnswer ? exchange : undefined,
        lead: last?.result ? lead : (exchange ?? lead),
      };
    }
    try {
      const value = render(call.route.result, scope);
      const source = [...exchanges.values()].find(({ response }) => response.data === value);
      return { ...plain, value, source, lead: source ?? lead };
    } catch (error) {
      // The writes are made, so this must not read as a failure that could be tried again.
      if (!(error instanceof ExpressionError) || writes.length === 0) throw error;
      warn(call, error.message);
      return { ...plain, lead };
    }
  }

  /** Reads that feed only writes not yet begun are left out, so that they are made afresh. */
  progress(): Progress {
    const kept = new Set(Object.keys(this.calls.journal).map((key) => key.slice(0, key.lastIndexOf("/"))));
    for (const { id, after = [] } of this.steps.toReversed()) {
      if (kept.has(id)) for (const earlier of after) kept.add(earlier);
    }
    // What a person confirmed must not change under them.
    const steps = [...this.settled].filter(([id]) => this.session.cleared || kept.has(id));
    const past = this.steps.filter(({ id }) => kept.has(id) || steps.some(([done]) => done === id));
    const [text, inputs] = [JSON.stringify(past), Object.keys(this.session.call.route.inputs)];
    return {
      usedInputs: /\binputs\b(?!\.)/.test(text)
        ? inputs
        : inputs.filter((name) => new RegExp(`(inputs|names)\\.\\W*${name}\\b`).test(text)),
      steps: Object.fromEntries(steps.map(([id, value]) => [id, value ?? null])),
      writes: this.calls.journal,
    };
  }

  private valueOf(id: string): unknown {
    if (!this.settled.has(id)) throw new Pending(id);
    if (!this.calls.isInDoubt(id)) return this.settled.get(id);
    throw new Failure("conflict", `The rest needs the answer of the step ${id}, which was lost.`, {
      suggestion: "Look at what is there now, and do the rest with other tools.",
    });
  }

  private async advance(): Promise<void> {
    const running = new Map<string, Promise<void>>();
    for (const step of this.steps.filter(({ id }) => !this.settled.has(id))) {
      const run = async (): Promise<void> => {
        if (step.after) await Promise.all(step.after.map((id) => running.get(id)));
        if (this.failure) return;
        const value = await this.runStep(step);
        this.settled.set(step.id, value === SKIPPED ? null : value);
      };
      running.set(
        step.id,
        run().catch((error) => this.stop(error)),
      );
    }
    // Requests in flight are waited for, so that what was done is known.
    await Promise.all(running.values());
    if (this.failure) throw this.failure;
  }

  private stop(error: unknown): void {
    if (!(error instanceof Pending)) this.failure ??= Failure.from(error);
  }

  private async runStep(step: Step): Promise<unknown> {
    const mustWait = step.after?.some((id) => !this.settled.has(id)) ?? false;
    if (step.forEach === undefined) return this.runItem(step, this.scope, 0, mustWait);

    const items = this.unlessPending(step, this.scope, () => render(step.forEach, this.scope) ?? []);
    if (!Array.isArray(items)) {
      throw new Failure(
        "internal",
        `The forEach of the step ${step.id} gave ${shorten(JSON.stringify(items), 80)}, not a list.`,
      );
    }
    const results = await Promise.allSettled(
      items.map((item, index) => this.runItem(step, { ...this.scope, item }, index, mustWait)),
    );
    return results.flatMap((result) => {
      if (result.status === "rejected") throw result.reason;
      return result.value === SKIPPED ? [] : [result.value];
    });
  }

  private async runItem(step: Step, scope: Scope, index: number, mustWait: boolean): Promise<unknown> {
    if (!this.unlessPending(step, scope, () => holds(step.if, scope))) return SKIPPED;
    const run = async (): Promise<unknown> => {
      if (this.failure) throw this.failure;
      try {
        return await this.calls.valueOf(step, scope, index, mustWait);
      } catch (error) {
        if (step.optional && error instanceof Failure && !this.session.halt)
          return this.excuse(step, scope, error);
        this.stop(error);
        throw error;
      }
    };
    if (this.steps.length === 1 && step.forEach === undefined) return run();
    return this.session.inTurn(run);
  }

  /** A write that hangs on an earlier one is still shown in a preview. */
  private unlessPending<T>(step: Step, scope: Scope, evaluate: () => T): T {
    try {
      return evaluate();
    } catch (error) {
      if (error instanceof Pending) this.calls.foresee(step, scope);
      throw error;
    }
  }

  private excuse({ id }: Step, { item }: Scope, { report }: Failure): typeof SKIPPED {
    const subject =
      item === undefined ? id : `${id} for ${shorten(JSON.stringify((item as Values)?.id ?? item), 60)}`;
    const fate = report.outcome === "unknown" ? "may or may not have been applied" : "failed and is left out";
    warn(this.session.call, `${subject} ${fate}: ${report.message}`);
    return SKIPPED;
  }
}

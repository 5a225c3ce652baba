import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { holds, render, type Scope } from "../../plan/expression.js";
import type { Step } from "../../plan/tool.js";
import { shorten } from "../../text/words.js";
import { warn } from "../context/invocation.js";
import type { Resolution } from "../context/resolution.js";
import { type Gate, UnshownWrite } from "../gate/gate.js";
import { type Outcome, Pending, type Progress, type Run, type Trial } from "../requests/run.js";
import type { Session } from "../requests/session.js";
import { fillFromWrites, withUnknownItem } from "./foresight.js";
import { type Journal, StepCalls, type StepItem } from "./step-calls.js";
import { buildOutcome } from "./workflow-outcome.js";

export interface WorkflowProgress extends Progress {
  /** The values of the steps that are not run again. */
  steps?: Values;
  writes?: Journal;
}

const SKIPPED = Symbol("skipped");

/** Schedules a route's steps. The plan lists each step after those that it waits for. */
export class Workflow implements Run {
  private readonly session: Session;
  private readonly steps: Step[];
  private readonly calls: StepCalls;
  /** The value of each step that is done. */
  private readonly settled: Map<string, unknown>;
  private readonly scope: Scope;
  private failure?: Failure;

  constructor(
    private readonly gate: Gate,
    private readonly resolution: Resolution,
    saved?: WorkflowProgress,
    pageUrl?: string,
  ) {
    const { inputs, names } = resolution;
    const included = [inputs.include].flat();
    this.session = gate.session;
    this.steps = this.session.call.route.steps.filter(({ id, part }) => !part || included.includes(id));
    this.calls = new StepCalls(gate, saved?.writes ?? {}, pageUrl);
    this.settled = new Map(Object.entries(saved?.steps ?? {}));
    const steps = {};
    for (const step of this.steps) {
      Object.defineProperty(steps, step.id, { enumerable: true, get: () => this.readValue(step) });
    }
    this.scope = { inputs, names, steps };
  }

  async tryOut(): Promise<Trial> {
    const { route, tool } = this.session.call;
    // In a tool that only reads, the reads are what a guard holds back, unless it needs their responses.
    const guardReadsSteps = tool.guards && /\bsteps\b/.test(JSON.stringify(tool.guards));
    if (route.risk !== "read" || guardReadsSteps || this.gate.needsTrial) await this.advance();
    return { resolution: this.resolution, scopes: [this.scope] };
  }

  async finish(): Promise<Outcome> {
    await this.advance();
    const scope = { ...this.scope, steps: Object.fromEntries(this.settled) };
    return buildOutcome(this.session.call, this.steps, this.calls, scope);
  }

  /** A read that feeds only writes which have not begun is left out, so that it is made anew. */
  saveProgress(): WorkflowProgress {
    const { journal } = this.calls;
    const kept = this.listWritten();
    // If a failure that the workflow put up with were tried again, the next preview could not see past it.
    if (this.session.halt instanceof UnshownWrite)
      for (const id of this.calls.failedWrites) if (this.settled.has(id)) kept.add(id);
    for (const { id, after = [] } of this.steps.toReversed()) {
      if (kept.has(id)) for (const earlier of after) kept.add(earlier);
    }
    const steps = [...this.settled].filter(([id]) => kept.has(id));
    const text = JSON.stringify(this.steps.filter(({ id }) => kept.has(id)));
    const inputs = Object.keys(this.session.call.route.inputs);
    return {
      usedInputs: /\binputs\b(?!\.)/.test(text)
        ? inputs
        : inputs.filter((name) => new RegExp(`(inputs|names)\\.\\W*${name}\\b`).test(text)),
      steps: Object.fromEntries(steps.map(([id, value]) => [id, value ?? null])),
      writes: journal,
    };
  }

  private listWritten(): Set<string> {
    return new Set(Object.keys(this.calls.journal).map((key) => key.slice(0, key.lastIndexOf("/"))));
  }

  private readValue(step: Step): unknown {
    if (!this.settled.has(step.id)) throw new Pending(step.id);
    if (!this.calls.isResponseLost(step)) return this.settled.get(step.id);
    throw new Failure("conflict", `The rest needs the response of the step ${step.id}, which was lost.`, {
      suggestion: "Look at what is there now, and do the rest with other tools.",
    });
  }

  /** Runs each step as soon as it can. Requests under way are waited for, so that what was done is known. */
  private async advance(): Promise<void> {
    // Each promise says whether the step is done along with all that it waits for. A step that was skipped,
    // or done in the trial, still passes on the wait for a write above it.
    const running = new Map<string, Promise<boolean>>();
    for (const step of this.steps) {
      const run = async (): Promise<boolean> => {
        const mustWait = step.after
          ? (await Promise.all(step.after.map((id) => running.get(id)))).includes(false)
          : false;
        if (!this.settled.has(step.id) && !this.failure) {
          await this.settle(step, mustWait).catch((error) => this.noteFailure(error));
        }
        return this.settled.has(step.id) && !mustWait;
      };
      running.set(step.id, run());
    }
    await Promise.all(running.values());
    if (this.failure) throw this.failure;
  }

  private async settle(step: Step, mustWait: boolean): Promise<void> {
    const value = await this.runStep(step, mustWait);
    this.settled.set(step.id, value === SKIPPED ? null : value);
    if (this.steps.length === 1 || !this.gate.options.clearance) return;
    const written = this.listWritten();
    fillFromWrites(this.gate, this.steps, this.scope, ({ id }) => written.has(id));
  }

  private noteFailure(error: unknown): void {
    if (!(error instanceof Pending)) this.failure ??= Failure.from(error);
  }

  private async runStep(step: Step, mustWait: boolean): Promise<unknown> {
    const { scope } = this;
    if (step.forEach === undefined) return this.runItem({ step, scope, index: 0, mustWait });

    let items: unknown;
    try {
      items = render(step.forEach, scope) ?? [];
    } catch (error) {
      if (error instanceof Pending)
        await this.foresee(
          step,
          withUnknownItem(scope, error.message),
          `for each item that the step ${error.message} gives`,
        );
      throw error;
    }
    if (!Array.isArray(items)) {
      const got = shorten(JSON.stringify(items), 80);
      throw new Failure("internal", `The forEach of the step ${step.id} gave ${got}, not a list.`);
    }
    const results = await Promise.allSettled(
      items.map((item, index) => this.runItem({ step, scope: { ...scope, item }, index, mustWait })),
    );
    // A real failure counts for more than a held write.
    for (const result of results) if (result.status === "rejected") this.noteFailure(result.reason);
    return results.flatMap((result) => {
      if (result.status === "rejected") throw result.reason;
      return result.value === SKIPPED ? [] : [result.value];
    });
  }

  private async runItem(item: StepItem): Promise<unknown> {
    const { step, scope } = item;
    try {
      if (!holds(step.if, scope)) return SKIPPED;
    } catch (error) {
      if (error instanceof Pending)
        await this.foresee(step, scope, `if the step ${error.message} calls for it`);
      throw error;
    }
    const run = async (): Promise<unknown> => {
      if (this.failure) throw this.failure;
      try {
        return await this.calls.evaluate(item);
      } catch (error) {
        if (step.optional && error instanceof Failure && !this.session.halt) return this.excuse(item, error);
        this.noteFailure(error);
        throw error;
      }
    };
    return this.steps.length === 1 && step.forEach === undefined ? run() : this.session.inTurn(run);
  }

  /** A write is shown in a preview even if an earlier write decides whether it is sent. */
  private async foresee(step: Step, scope: Scope, condition: string): Promise<void> {
    await this.calls.foresee(step, scope, condition);
    await this.calls.foreseeFallback(step, scope);
  }

  private excuse({ step: { id }, scope: { item } }: StepItem, { report }: Failure): typeof SKIPPED {
    const subject =
      item === undefined ? id : `${id} for ${shorten(JSON.stringify((item as Values)?.id ?? item), 60)}`;
    const fate = report.outcome === "unknown" ? "may or may not have been applied" : "failed and is left out";
    warn(this.session.call, `${subject} ${fate}: ${report.message}`);
    return SKIPPED;
  }
}

import pLimit from "p-limit";
import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { fingerprint, mapValues, own, stringifyShown } from "../../text/json.js";
import { readInputs } from "../arguments/read-inputs.js";
import type { Resolution } from "../context/resolution.js";
import { type Gate, UnshownWrite } from "../gate/gate.js";
import type { ResumeState } from "../requests/resume.js";
import type { ItemOutcome, Outcome, Progress, Run, Trial } from "../requests/run.js";
import { resolveCall } from "./resolve-call.js";
import { Workflow, type WorkflowProgress } from "./workflow.js";

interface ManyProgress extends Progress {
  /** The items that have written, or have gone on after a failed write, by their JSON text. */
  items?: Record<string, { resolution: Resolution; progress: WorkflowProgress }>;
}

interface Item extends ItemOutcome {
  workflow?: Workflow;
  trial?: Trial;
}

/** After one of these, the other items would fail too. */
const ENDS_ALL = ["auth", "rate_limit"];

const hasWritten = (progress?: WorkflowProgress): boolean => Object.keys(progress?.writes ?? {}).length > 0;

/** Runs a route's steps once for each item of its `many` argument. One item's failure does not stop the others. */
export class ManyRun implements Run {
  private readonly argument: string;
  private readonly earlier: NonNullable<ManyProgress["items"]>;
  private items: Item[];

  constructor(
    private readonly gate: Gate,
    private readonly saved?: ResumeState,
  ) {
    const { route, given } = gate.session.call;
    this.argument = route.many ?? "";
    this.earlier = (saved?.progress as ManyProgress | undefined)?.items ?? {};
    this.items = (given[this.argument] as unknown[]).map((item) => ({ item }));
  }

  async tryOut(): Promise<Trial> {
    await this.forEachItem((item) => this.resolve(item));
    // Two names for one record count once, or one person could get two messages.
    const distinct = new Map<unknown, Item>();
    for (const item of this.items) {
      const key = item.resolution ? fingerprint(item.resolution.inputs) : item;
      if (!distinct.has(key)) distinct.set(key, item);
    }
    this.items = [...distinct.values()];
    await this.forEachItem(async (item) => {
      item.trial = await item.workflow?.tryOut();
    });
    const { halt } = this.gate.session;
    if (halt) throw halt;

    const failures = this.items.flatMap(({ failure }) => failure ?? []);
    // A failure that all items share is the call's own, such as an unknown name in another argument.
    const [first] = failures;
    if (first && failures.filter(({ message }) => message === first.message).length === this.items.length)
      throw first;
    const notes = this.items.flatMap(({ item, failure }) =>
      failure ? `${this.argument} ${stringifyShown(item)} is left out: ${failure.message}` : [],
    );
    const scopes = this.items.flatMap(({ trial }) => trial?.scopes ?? []);
    return { resolution: this.joinResolutions(), scopes, notes };
  }

  async finish(): Promise<Outcome> {
    await this.forEachItem(async (item) => {
      item.outcome = await item.workflow?.finish();
    });
    const { halt, writes } = this.gate.session;
    if (halt instanceof UnshownWrite) throw halt;
    return { value: undefined, writes, scope: {}, items: this.items };
  }

  saveProgress(): ManyProgress {
    const items = { ...this.earlier };
    for (const { item, resolution, workflow } of this.items) {
      const progress = workflow?.saveProgress();
      const isBegun = hasWritten(progress) || Object.keys(progress?.steps ?? {}).length > 0;
      if (resolution && progress && isBegun) items[stringifyShown(item)] = { resolution, progress };
    }
    const used = new Set(Object.values(items).flatMap(({ progress }) => progress.usedInputs));
    return { usedInputs: [...used].filter((name) => name !== this.argument), items };
  }

  private findEarlier({ item }: Item): ManyRun["earlier"][string] | undefined {
    return own(this.earlier, stringifyShown(item));
  }

  private async resolve(item: Item): Promise<void> {
    const { gate, argument } = this;
    const { call } = gate.session;
    const values = readInputs({ ...call, given: { ...call.given, [argument]: item.item } });
    const changed = this.saved?.changed?.filter((name) => name !== argument);
    const resolution = await resolveCall(gate.session, values, { ...this.findEarlier(item), changed });
    // The item may have been written under another spelling, such as its name in place of its ID.
    const isSame = (other: Resolution): boolean =>
      fingerprint(other.inputs) === fingerprint(resolution.inputs);
    const earlier =
      this.findEarlier(item) ?? Object.values(this.earlier).find((one) => isSame(one.resolution));
    const entries = Object.values(earlier?.progress.writes ?? {});
    if (entries.length > 0) item.before = entries.every((entry) => "answer" in entry) ? "done" : "unknown";
    item.resolution = resolution;
    item.workflow = new Workflow(gate, resolution, earlier?.progress);
  }

  private async forEachItem(work: (item: Item) => Promise<void>): Promise<void> {
    const { session } = this.gate;
    // A workflow takes the session's own turns, so the items wait in a queue of their own.
    const inTurn = pLimit(Math.max(1, Math.floor(session.call.settings.stepConcurrency)));
    await inTurn.map(this.items, async (item) => {
      if (item.failure || session.halt) return;
      await work(item).catch((error) => {
        if (error === session.halt && !hasWritten(item.workflow?.saveProgress())) return;
        item.failure = Failure.from(error);
        if (ENDS_ALL.includes(item.failure.report.errorCategory)) session.stop(item.failure);
      });
    });
  }

  /** One resolution for the whole call, in which a value that differs between the items is a list. */
  private joinResolutions(): Resolution {
    const all = this.items.flatMap(({ resolution }) => resolution ?? []);
    const join = (key: "inputs" | "resolved"): Values =>
      mapValues(Object.assign({}, ...all.map((one) => one[key])), (_, name) => {
        const values = all.flatMap((one) => (own(one[key], name) === undefined ? [] : [one[key][name]]));
        const distinct = [...new Map(values.map((value) => [stringifyShown(value), value])).values()];
        return distinct.length === 1 ? distinct[0] : distinct;
      });
    const labels = all.flatMap((one) => one.labels);
    return {
      inputs: join("inputs"),
      resolved: join("resolved"),
      labels,
      names: {},
      phrases: {},
      guesses: [],
    };
  }
}

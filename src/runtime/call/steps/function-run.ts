import { Failure } from "../../failure.js";
import { parseJson, stringifyShown } from "../../text/json.js";
import type { Resolution } from "../context/resolution.js";
import { type Gate, UnshownWrite } from "../gate/gate.js";
import type { Outcome, Progress, Run, Trial } from "../requests/run.js";
import type { LoggedCall } from "./call-log.js";
import { FunctionPass } from "./function-pass.js";
import type { HostedFunction } from "./host.js";

interface FunctionProgress extends Progress {
  calls?: LoggedCall[];
}

const MORE_MAY_FOLLOW =
  "More may follow: the rest depends on the responses to these writes. A guarded write that is not shown here gets its own preview.";

/** Runs a handler or a script: first as a trial, with its writes held, and then for real. */
export class FunctionRun implements Run {
  private replays: LoggedCall[];
  private pass?: FunctionPass;
  /** Set if the trial came to its end without a write, which leaves nothing to run again. */
  private finished?: { value: unknown };
  private endedBy?: string;

  constructor(
    private readonly gate: Gate,
    private readonly resolution: Resolution,
    private readonly hosted: HostedFunction,
    private readonly saved?: FunctionProgress,
  ) {
    this.replays = saved?.calls ?? [];
  }

  async tryOut(): Promise<Trial> {
    const { gate, resolution } = this;
    const scopes = [this.buildScope()];
    if (!this.needsTrial()) return { resolution, scopes };

    const pass = new FunctionPass(gate, this.hosted, this.replays);
    const notes: string[] = [];
    try {
      const value = await pass.run();
      if (gate.held.length === 0) this.finished = { value };
    } catch (error) {
      // A request that was made before any write was held would fail in the real run too.
      const isCertain = pass.log.findFailure(Failure.from(error).message) < pass.requests.firstHeld;
      if (gate.held.length === 0 || isCertain || gate.session.halt) throw error;
      notes.push(MORE_MAY_FOLLOW);
    }
    if (gate.held.length > 0 && pass.log.listUnreplayed().some(({ write }) => write)) throw diverged();
    this.replays = pass.log.listBefore(pass.requests.firstHeld);
    return {
      resolution: { ...resolution, labels: [...resolution.labels, ...pass.requests.labels] },
      scopes,
      notes,
    };
  }

  async finish(): Promise<Outcome> {
    const returned = this.finished ? this.finished.value : await this.runForReal();
    const text = stringifyShown(returned) as string | undefined;
    const { writes } = this.gate.session;
    return { value: text && parseJson(text), writes, lead: writes.at(-1), scope: this.buildScope() };
  }

  /** Any argument may be corrected: the trial of the resumed call finds out if that would repeat a write. */
  saveProgress(): FunctionProgress {
    const isUnshown = this.gate.session.halt instanceof UnshownWrite;
    return { usedInputs: [], calls: this.pass?.log.listForResume(this.endedBy, isUnshown) ?? this.replays };
  }

  private async runForReal(): Promise<unknown> {
    this.pass = new FunctionPass(this.gate, this.hosted, this.replays);
    return this.pass.run().catch((error) => {
      this.endedBy = Failure.from(error).message;
      throw error;
    });
  }

  /** A handler may act without the API, so it is run twice only where a preview or a resume needs that. */
  private needsTrial(): boolean {
    const { route, tool, controls } = this.gate.session.call;
    if (this.gate.needsTrial || this.saved) return true;
    if (route.risk === "read") return false;
    const isGuarded = route.risk === "destructive" || tool.guards?.some(({ kind }) => kind !== "cap");
    return Boolean(!route.handler || controls.dry_run || isGuarded);
  }

  private buildScope(): Outcome["scope"] {
    const { inputs, names } = this.resolution;
    return { inputs, names, steps: {} };
  }
}

const diverged = (): Failure =>
  new Failure(
    "conflict",
    "This run leaves out a write that the stopped call made, so it may repeat it in another form.",
    {
      suggestion: "Resume with the finished part unchanged, or make a new call that does only the rest.",
    },
  );

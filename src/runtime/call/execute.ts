import { Failure, type FailureReport } from "../failure.js";
import { readInputs } from "./arguments/read-inputs.js";
import { coversMany, type Invocation, type Reply } from "./context/invocation.js";
import type { Resolution } from "./context/resolution.js";
import { clearToRun, type Stopover } from "./gate/clearance.js";
import { Gate, UnshownWrite } from "./gate/gate.js";
import { findOffer, spendOffer } from "./gate/offers.js";
import { claimResume, findResume, type ResumeState, saveResume } from "./requests/resume.js";
import type { Outcome, Run } from "./requests/run.js";
import { Session } from "./requests/session.js";
import { checkGuesses } from "./resolve/guesses.js";
import { describeUpdate, sayChanges } from "./results/changes.js";
import { explainFailure } from "./results/explain.js";
import { presentItems } from "./results/items.js";
import { presentResult } from "./results/present.js";
import { FunctionRun } from "./steps/function-run.js";
import { hostHandler } from "./steps/handler.js";
import type { Script } from "./steps/host.js";
import { ManyRun } from "./steps/many.js";
import { resolveCall } from "./steps/resolve-call.js";
import { Workflow } from "./steps/workflow.js";

/**
 * Every tool runs this way: check, resolve, try out, pass the gate, act, present.
 * `mustPreview` is set where the call has just stopped at a write that was not shown, and so needs a new preview.
 */
export async function execute(asked: Invocation, script?: Script, mustPreview = false): Promise<Reply> {
  const saved = await findResume(asked);
  const call = saved ? { ...asked, given: saved.given } : asked;
  if (call.options.approval?.granted === false) throw await decline(call, saved);
  const values = readInputs(call);
  const offer = await findOffer(call);
  const session = new Session(call, saved, offer?.clock);
  const gate = new Gate(session, {
    clearance: offer?.clearance ?? saved?.clearance,
    maxUnshown: script || coversMany(call) ? call.settings.maxUnconfirmedWrites : undefined,
    mustPreview,
  });
  let resolution: Resolution | undefined;
  let run: Run | undefined;
  let stopover: Stopover | undefined;
  const saveProgress = async (): Promise<string | undefined> => {
    const { completed, unknownWrites, clock } = session;
    const progress = run?.saveProgress();
    const state = { given: call.given, resolution, completed, unknownWrites, clock };
    return progress && saveResume(call, { ...state, progress, clearance: gate.saveClearance() });
  };

  try {
    // A call over many items resolves its names item by item.
    resolution = coversMany(call) ? undefined : await resolveCall(session, values, saved);
    run = createRun(gate, resolution, saved, script);
    const trial = await run.tryOut();
    stopover = await clearToRun(gate, trial, offer);
    if (!stopover) {
      await claimResume(call, saved);
      session.hasBegun = true;
      const outcome = await run.finish();
      return await (script ? script.present(session, outcome) : present(session, trial.resolution, outcome));
    }
  } catch (error) {
    const hasProgress = session.hasWritten || session.hasFailedWrite || saved?.progress;
    const resume = error instanceof UnshownWrite && hasProgress ? await saveProgress() : undefined;
    if (!(error instanceof UnshownWrite) || (session.hasWritten && resume === undefined))
      throw await explainFailure(Failure.from(error), session, resolution, saveProgress);
    const controls = { ...call.controls, confirm: undefined, resume };
    const options = { ...call.options, approval: undefined };
    const reply = await execute({ ...call, controls, options }, script, true);
    // A call that has neither written nor been confirmed has simply come to its first preview.
    if (!session.hasWritten && !session.cleared) return reply;
    throw withNewPreview(error.message, reply, session);
  }
  await script?.reviewTrial();
  if (!stopover.isOutdated) return stopover.reply;
  throw withNewPreview(
    "The call would now send other requests than its preview showed.",
    stopover.reply,
    session,
  );
}

async function present(session: Session, resolution: Resolution, outcome: Outcome): Promise<Reply> {
  if (outcome.items) return presentItems(session, resolution, outcome.items);
  checkGuesses(session, resolution, outcome);
  const update = await describeUpdate(session, outcome);
  const reply = await presentResult(session.call, resolution, update.outcome);
  // A merge that changed nothing ends in a read, which must not hint at the update that was just asked for.
  const next = outcome.merge?.changed.length === 0 && !session.call.tool.next ? undefined : reply.next;
  return { ...reply, summary: sayChanges(session.call, reply.summary, update), next };
}

function createRun(
  gate: Gate,
  resolution: Resolution | undefined,
  saved?: ResumeState,
  script?: Script,
): Run {
  if (!resolution) return new ManyRun(gate, saved);
  const { session } = gate;
  const hosted = script ?? (session.call.route.handler ? hostHandler(session, resolution) : undefined);
  return hosted
    ? new FunctionRun(gate, resolution, hosted, saved?.progress)
    : new Workflow(gate, resolution, saved?.progress, saved?.url);
}

function describeWritten(
  state: Pick<ResumeState, "completed" | "unknownWrites"> = {},
): Partial<FailureReport> {
  const { completed = [], unknownWrites = [] } = state;
  const outcome = unknownWrites.length > 0 ? "unknown" : completed.length > 0 ? "partial" : "not_applied";
  return { outcome, completed };
}

/** The call did not do what was agreed to, so its new preview comes as a failure and not as a success. */
const withNewPreview = (cause: string, { summary, data, next }: Reply, session: Session): Failure =>
  new Failure("conflict", `${cause} ${summary}`, {
    ...describeWritten(session),
    suggestion: "Check with the user that this is still what they want, then make the call in next.",
    data,
    next,
  });

/** A refusal is final: it is not weighed against the guards again, and it spends the call's tokens. */
async function decline(call: Invocation, saved?: ResumeState): Promise<Failure> {
  await Promise.allSettled([spendOffer(call), claimResume(call, saved)]);
  return new Failure("permission", "The person did not approve this call.", {
    ...describeWritten(saved),
    suggestion: "Do not try again; ask the user what they want instead.",
  });
}

import { Failure } from "../failure.js";
import { pickBy } from "../text/json.js";
import { readInputs } from "./arguments/read-inputs.js";
import type { Invocation, Reply } from "./context/invocation.js";
import type { Resolution } from "./context/resolution.js";
import { clearToRun } from "./gate/clearance.js";
import { claimResume, findResume } from "./requests/resume.js";
import type { Run } from "./requests/run.js";
import { Session } from "./requests/session.js";
import { checkGuesses } from "./resolve/guesses.js";
import { resolveInputs } from "./resolve/resolve.js";
import { explainFailure } from "./results/explain.js";
import { presentResult } from "./results/present.js";
import { HandlerRun } from "./steps/handler.js";
import { Workflow } from "./steps/workflow.js";

/** Every tool runs this way: check, resolve, rehearse, pass the guards, act, present. */
export async function execute(asked: Invocation): Promise<Reply> {
  const saved = await findResume(asked);
  const call = saved ? { ...asked, given: saved.given } : asked;
  const values = readInputs(call);
  const session = new Session(call, saved);
  let resolution: Resolution | undefined;
  let run: Run | undefined;
  try {
    const unresolved = saved?.resolution
      ? pickBy(values, (_, name) => saved.changed?.includes(name) ?? false)
      : values;
    resolution = await resolveInputs(session, unresolved, saved?.resolution);
    run = call.route.handler ? new HandlerRun(session, resolution) : new Workflow(session, resolution, saved);
    const held = await clearToRun(session, resolution, await run.rehearse());
    if (held) return held;
    await claimResume(call, saved);
    session.hasBegun = true;
    const outcome = await run.finish();
    checkGuesses(session, resolution, outcome);
    return await presentResult(call, resolution, outcome);
  } catch (error) {
    throw await explainFailure(Failure.from(error), session, resolution, run);
  }
}

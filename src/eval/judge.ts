import { formatProblem, Problems } from "../problem.js";
import type { FailureReport, Hint } from "../runtime/failure.js";
import type { ErrorCategory, Values } from "../runtime/plan/endpoint.js";
import type { Runtime } from "../runtime/types.js";
import { checkAnswer } from "./answer.js";
import { type CompiledTask, FIXTURE_TOOL, type Fixture } from "./fixtures.js";
import { type EvalTarget, withRuntime } from "./target.js";

/** `unscored` says nothing of the model or the tools, and is left out of every figure. */
export interface Verdict {
  outcome: "passed" | "failed" | "unscored";
  reasons: string[];
}

type FixtureResult =
  { isError?: undefined; data?: unknown; next?: Hint[] } | ({ isError: true } & FailureReport);

/** After one of these errors the check has not seen the API's state, which may well be right. */
const INCONCLUSIVE: ErrorCategory[] = ["auth", "permission", "rate_limit", "timeout", "transient"];

/** Brings the API into a task's starting state. No run can be trusted without it, so a failure stops all. */
export async function prepare({ before }: CompiledTask, target: EvalTarget): Promise<void> {
  for (const fixture of before) {
    const reply = await run(fixture, {}, target);
    if (!reply.isError) continue;
    const message = `these steps failed: ${reply.message}`;
    throw new Problems([{ place: fixture.place, message, remedy: reply.suggestion ?? "" }]);
  }
}

export async function judge(
  { check, checker }: CompiledTask,
  answer: string,
  target: EvalTarget,
): Promise<Verdict> {
  const verdict = (stateFaults: string[]): Verdict => {
    const reasons = [...checkAnswer(check, answer), ...stateFaults];
    return { outcome: reasons.length === 0 ? "passed" : "failed", reasons };
  };
  if (!checker) return verdict([]);

  const reply = await run(checker, { answer }, target);
  if (reply.isError) {
    const reasons = [formatProblem({ place: checker.place, message: reply.message, remedy: "" })];
    return INCONCLUSIVE.includes(reply.errorCategory) ? { outcome: "unscored", reasons } : verdict(reasons);
  }
  const held = [reply.data].flat();
  return verdict((check.that ?? []).flatMap((condition, at) => (held[at] ? [] : `Not true: ${condition}`)));
}

function run({ program }: Fixture, input: Values, target: EvalTarget): Promise<FixtureResult> {
  // These settings limit the model's tools, and must not limit the fixtures.
  const settings = { toolsets: "", toolPrefix: "", readOnly: "false" };
  return withRuntime(target, program, settings, async (runtime) => {
    const reply = await call(runtime, input);
    // Whoever wrote a destructive step into the tasks file has confirmed it.
    const confirmation = reply.isError ? undefined : reply.next?.find((hint) => hint.arguments.confirm);
    return confirmation ? call(runtime, confirmation.arguments) : reply;
  });
}

async function call(runtime: Runtime, input: Values): Promise<FixtureResult> {
  const [block] = (await runtime.callTool(FIXTURE_TOOL, { ...input, response_format: "detailed" })).content;
  return JSON.parse(block?.type === "text" ? block.text : "{}");
}

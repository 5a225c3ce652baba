import { formatProblem, Problems } from "../problem.js";
import type { Runtime } from "../runtime/call.js";
import type { FailureReport, Hint } from "../runtime/failure.js";
import type { ErrorCategory, Values } from "../runtime/plan/endpoint.js";
import { answerFaults } from "./answer.js";
import type { Fixture, Fixtures } from "./fixtures.js";
import { type Site, withRuntime } from "./site.js";
import type { Task } from "./tasks.js";

/** `unscored` says nothing of the model or the tools, and is left out of every figure. */
export interface Verdict {
  outcome: "passed" | "failed" | "unscored";
  reasons: string[];
}

type Reply = { isError?: undefined; data?: unknown; next?: Hint[] } | ({ isError: true } & FailureReport);

/** With these the check could not look, so the state may well be right. */
const COULD_NOT_LOOK: ErrorCategory[] = ["auth", "permission", "rate_limit", "timeout", "transient"];

/** Brings the API into a task's starting state. No run can be trusted without it, so a failure stops all. */
export async function prepare(task: Task, fixtures: Fixtures, site: Site): Promise<void> {
  for (const fixture of fixtures.before(task)) {
    const reply = await run(fixture, {}, fixtures, site);
    if (!reply.isError) continue;
    const message = `these steps failed: ${reply.message}`;
    throw new Problems([{ place: fixture.place, message, remedy: reply.suggestion ?? "" }]);
  }
}

export async function judge(task: Task, answer: string, fixtures: Fixtures, site: Site): Promise<Verdict> {
  const reasons = answerFaults(task.check, answer);
  const fixture = fixtures.check(task);
  const reply = fixture && (await run(fixture, { answer }, fixtures, site));
  if (fixture && reply?.isError) {
    const reason = formatProblem({ place: fixture.place, message: reply.message, remedy: "" });
    if (COULD_NOT_LOOK.includes(reply.errorCategory)) return { outcome: "unscored", reasons: [reason] };
    reasons.push(reason);
  } else {
    const held = [reply && !reply.isError && reply.data].flat();
    const unmet = (task.check.that ?? []).filter((_, index) => held[index] !== true);
    reasons.push(...unmet.map((condition) => `Not true: ${condition}`));
  }
  return { outcome: reasons.length === 0 ? "passed" : "failed", reasons };
}

function run({ tool }: Fixture, input: Values, { program }: Fixtures, site: Site): Promise<Reply> {
  // The operator's choice of tools is about what the model gets.
  const variables = { toolsets: "", toolPrefix: "", readOnly: "false" };
  return withRuntime(site, program, variables, async (runtime) => {
    const reply = await call(runtime, tool, input);
    // Whoever wrote a destructive step into the tasks file has confirmed it.
    const confirmation = reply.isError ? undefined : reply.next?.find((hint) => hint.arguments.confirm);
    return confirmation ? call(runtime, tool, confirmation.arguments) : reply;
  });
}

async function call(runtime: Runtime, tool: string, input: Values): Promise<Reply> {
  const [block] = (await runtime.callTool(tool, { ...input, response_format: "detailed" })).content;
  return JSON.parse(block?.type === "text" ? block.text : "{}");
}

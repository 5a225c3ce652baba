import type { RunningApi } from "../../samples/support/serve.js";
import { type EvalRun, type Evaluation, evaluate } from "../../src/eval/evaluate.js";
import { compileTasks } from "../../src/eval/fixtures.js";
import { openModel } from "../../src/eval/model.js";
import { resolveTarget } from "../../src/eval/target.js";
import { parseTasks } from "../../src/eval/tasks.js";
import { compileBaseline } from "../../src/eval/variant.js";
import type { Project } from "../../src/project.js";
import { toProgram } from "../../src/runtime/plan/program.js";
import { variablesFor } from "../samples/sample.js";
import { type Move, type Seen, startScriptedModel } from "./scripted-model.js";

/** Evaluates a tasks file, given as text or as data, with a scripted model. */
export async function evaluateScript(
  { project, api }: { project: Project; api: RunningApi },
  tasks: string | object,
  script: (seen: Seen) => Move,
  {
    provider = "openai-compatible",
    baseline = false,
    ...changes
  }: Partial<Evaluation> & { provider?: string; baseline?: boolean } = {},
) {
  const { url, requests } = await startScriptedModel(script);
  const source = parseTasks(typeof tasks === "string" ? tasks : JSON.stringify(tasks), "tasks.yaml");
  const keys = { ANTHROPIC_API_KEY: "anthropic-key", OPENAI_API_KEY: "openai-key" };
  const evaluation: Evaluation = {
    tasks: compileTasks(project, source).tasks,
    sides: [{ side: "manifest", program: toProgram(project.plan) }],
    model: await openModel(`${provider}/scripted`, url, keys),
    target: resolveTarget(project, variablesFor(project, api), false),
    runs: 1,
    limits: { maxTurns: 10, timeoutSeconds: 60 },
    ...changes,
  };
  if (baseline) evaluation.sides.push({ side: "baseline", program: compileBaseline(project) });
  const runs: EvalRun[] = [];
  for await (const run of evaluate(evaluation)) runs.push(run);
  return { runs, requests };
}

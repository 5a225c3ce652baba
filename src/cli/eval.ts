import { spawnSync } from "node:child_process";
import { type Command, InvalidArgumentError } from "commander";
import type { EvalRun, Evaluation, RunId } from "../eval/evaluate.js";
import { openProject, positiveInteger, repeated, SPEC_HELP, withExamples, withInputFlags } from "./inputs.js";
import { type ServerFlags, serverFolder, withServerFlag } from "./server-flag.js";
import { counted, notify, print, progress, showProblems } from "./terminal.js";

interface EvalFlags extends ServerFlags {
  model: string;
  modelUrl?: string;
  spec?: string;
  runs: number;
  task?: string[];
  baseline?: boolean;
  maxTurns: number;
  timeout: number;
  beforeEach?: string;
  allowRemoteWrites?: boolean;
  transcripts?: string;
  minSuccess: number;
  json?: boolean;
}

export function addEval(program: Command): void {
  const command = withServerFlag(withInputFlags(program.command("eval")))
    .description("run tasks with a real model, and report success, calls, tokens, errors and time")
    .argument("<tasks>", "a YAML file of prompts and checks")
    .requiredOption("--model <provider/name>", "anthropic, openai, openai-responses or openai-compatible")
    .option("--model-url <url>", "the provider's base URL")
    .option("--spec <spec>", SPEC_HELP)
    .option("--runs <n>", "how often to run each task", positiveInteger, 3)
    .option("--task <name>", "run only this task (repeatable)", repeated)
    .option("--baseline", "also run the tasks with one tool for each endpoint")
    .option("--max-turns <n>", "how often the model may reply in one run", positiveInteger, 20)
    .option("--timeout <seconds>", "how long one run may take", positiveInteger, 300)
    .option("--before-each <command>", "a shell command that resets the API before each run")
    .option("--allow-remote-writes", "write to an API that is not on loopback")
    .option("--transcripts <folder>", "where to save them; a new folder in ./transcripts where left out")
    .option("--min-success <percent>", "exit 1 if fewer of the manifest's runs pass", percentage, 0)
    .option("--json", "print the scores as JSON")
    .action(run);
  withExamples(
    command,
    "eval tasks.yaml --model anthropic/claude-sonnet-4-5 --baseline",
    "eval tasks.yaml --model openai-compatible/qwen3 --model-url http://localhost:11434/v1",
  );
}

function percentage(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text) || Number(text) > 100) throw new InvalidArgumentError("Give 0 to 100.");
  return Number(text);
}

async function run(file: string, flags: EvalFlags): Promise<void> {
  const { evaluate, openTranscripts, scoresOf, scoreTable } = await import("../eval/index.js");
  const transcripts = await openTranscripts(flags.transcripts);
  const runs: EvalRun[] = [];
  for await (const done of evaluate(await prepareEvaluation(file, flags))) {
    runs.push(done);
    await transcripts.saveRun(done);
    notify(
      `${describeRunId(done)}: ${done.outcome}. ${done.reasons.join(" ").replace(/\s+/g, " ")}`.trimEnd(),
    );
  }

  const scores = scoresOf(flags.model, runs);
  await transcripts.saveScores(scores);
  print(flags.json ? JSON.stringify(scores, null, 2) : scoreTable(scores));
  notify(`Saved ${counted(runs.length, "transcript")} in ${transcripts.folder}.`);
  const { passed = 0, scored = 0 } = scores.sides[0]?.overall ?? {};
  const isTooLow = passed * 100 < flags.minSuccess * scored;
  if (isTooLow) notify(`Fewer than ${flags.minSuccess}% of the manifest's runs passed.`);
  if (isTooLow || runs.some(({ outcome }) => outcome === "unscored")) process.exitCode = 1;
}

async function prepareEvaluation(file: string, flags: EvalFlags): Promise<Evaluation> {
  const { chooseTasks, compileBaseline, compileTasks, openModel, readTasks, siteOf } = await import(
    "../eval/index.js"
  );
  const { loadProgram } = await import("../emit/handlers/load.js");
  const source = await readTasks(file);
  const project = await openProject(flags.spec, flags);
  const { tasks, warnings } = compileTasks(project, source);
  showProblems(warnings);
  if (!flags.beforeEach && tasks.some(({ check, before }) => check.read && before.length === 0)) {
    notify(
      "Nothing resets the API, so a run may pass on an earlier one's work. Add `reset` or --before-each.",
    );
  }
  const sides: Evaluation["sides"] = [
    { side: "manifest", program: await loadProgram(project, serverFolder(flags)) },
  ];
  if (flags.baseline) sides.push({ side: "baseline", program: compileBaseline(project) });
  return {
    tasks: chooseTasks(tasks, flags.task),
    sides,
    model: await openModel(flags.model, flags.modelUrl, process.env),
    target: siteOf(project, process.env, flags.allowRemoteWrites ?? false),
    runs: flags.runs,
    limits: { maxTurns: flags.maxTurns, timeoutSeconds: flags.timeout },
    onStart(id) {
      progress(describeRunId(id));
      if (flags.beforeEach) runShell(flags.beforeEach);
    },
  };
}

const describeRunId = ({ task, side, run }: RunId): string => `${task} (${side}, run ${run})`;

/** Its output goes to stderr, since stdout holds the scores. */
function runShell(command: string): void {
  const { status, signal, error } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0)
    throw new Error(`--before-each failed (${error?.message ?? signal ?? `exit ${status}`}).`);
}

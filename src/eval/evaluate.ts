import { Problems } from "../problem.js";
import type { Program } from "../runtime/plan/program.js";
import { connect } from "./connect.js";
import { type Conversation, converse, type Limits, type Turn } from "./converse.js";
import type { CompiledTask } from "./fixtures.js";
import { judge, prepare, type Verdict } from "./judge.js";
import type { Model } from "./model.js";
import { describeRefusedWrite, type EvalTarget, withRuntime } from "./target.js";

/** The manifest's tools, or one tool for each endpoint. */
export type Side = "manifest" | "baseline";

export interface Evaluation {
  tasks: CompiledTask[];
  sides: { side: Side; program: Program }[];
  model: Model;
  target: EvalTarget;
  runs: number;
  limits: Limits;
  /** Called before each run, ahead of the file's `reset`. */
  onStart?: (run: RunId) => void;
}

export interface RunId {
  task: string;
  side: Side;
  /** From 1. */
  run: number;
}

/** One task, tried once. Saved whole as its transcript. */
export interface EvalRun extends RunId, Verdict {
  model: string;
  seconds: number;
  system: string;
  prompt: string;
  turns: Turn[];
}

/** Runs one at a time, since all share the API's state. The sides take turns, so that a change in the model or the API affects both alike. */
export async function* evaluate(evaluation: Evaluation): AsyncGenerator<EvalRun> {
  const { tasks, sides, model, target, runs, onStart } = evaluation;
  refuseGuardedSetup(tasks, target);

  let hasReplied = false;
  for (let run = 1; run <= runs; run++) {
    for (const task of tasks) {
      for (const { side, program } of sides) {
        const id = { task: task.name, side, run };
        onStart?.(id);
        await prepare(task, target);
        const { cutShort, providerError, ...conversation } = await attempt(task, side, program, evaluation);
        hasReplied ||= conversation.turns.length > 0;
        // A wrong key, name or URL would fail every run in the same way.
        if (providerError && !hasReplied) throw new Error(`${model.id} could not be asked: ${providerError}`);
        const verdict = cutShort ?? (await judge(task, conversation.turns.at(-1)?.text ?? "", target));
        yield { ...id, ...verdict, model: model.id, prompt: task.prompt, ...conversation };
      }
    }
  }
}

function attempt(
  { system, prompt, approve }: CompiledTask,
  side: Side,
  program: Program,
  { model, target, limits }: Evaluation,
): Promise<Conversation> {
  return withRuntime(target, program, side === "baseline" ? { toolsets: "" } : {}, async (runtime) => {
    const client = await connect(runtime, approve === undefined ? undefined : async () => approve);
    const options = { model, limits, guardedOrigin: target.guardedOrigin };
    return converse({ system, prompt }, client, options).finally(() => client.close());
  });
}

function refuseGuardedSetup(tasks: CompiledTask[], { guardedOrigin }: EvalTarget): void {
  if (guardedOrigin === undefined) return;
  const writing = [...new Set(tasks.flatMap(({ before }) => before))].filter(({ writes }) => writes);
  const message = `these steps ${describeRefusedWrite(guardedOrigin)}`;
  if (writing.length > 0) throw new Problems(writing.map(({ place }) => ({ place, message, remedy: "" })));
}

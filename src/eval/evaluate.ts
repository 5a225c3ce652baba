import { Problems } from "../problem.js";
import type { Project } from "../project.js";
import type { Program } from "../runtime/call.js";
import { connect } from "./connect.js";
import { converse, type Limits, type Turn } from "./converse.js";
import { compileFixtures, type Fixtures } from "./fixtures.js";
import type { Model } from "./model.js";
import { judge, prepare, type Verdict } from "./referee.js";
import { refusedWrite, type Site, withRuntime } from "./site.js";
import type { Task, TasksSource } from "./tasks.js";
import { compileBaseline } from "./variant.js";

/** The manifest's tools, or one tool for each endpoint. */
export type Side = "manifest" | "baseline";

export interface Evaluation {
  project: Project;
  /** The project's plan with its handlers. */
  program: Program;
  source: TasksSource;
  /** Those of `source` to run. */
  tasks: Task[];
  model: Model;
  site: Site;
  runs: number;
  baseline: boolean;
  limits: Limits;
  /** Called before each run, ahead of the file's `reset`. */
  onStart?: (run: RunId) => void | Promise<void>;
}

export interface RunId {
  task: string;
  side: Side;
  /** From 1. */
  run: number;
}

/** One task, tried once. Saved whole as its transcript. */
export interface Run extends RunId, Verdict {
  model: string;
  seconds: number;
  system: string;
  prompt: string;
  turns: Turn[];
}

/** Runs one at a time, since all share the API's state. The sides take turns, so that drift hits both alike. */
export async function* evaluate(evaluation: Evaluation): AsyncGenerator<Run> {
  const { project, program, source, tasks, model, site, runs, baseline, onStart } = evaluation;
  const fixtures = compileFixtures(project, source);
  refuseGuardedSetup(tasks, fixtures, site);
  const sides = new Map<Side, Program>([["manifest", program]]);
  if (baseline) sides.set("baseline", compileBaseline(project));

  let hasReplied = false;
  for (let run = 1; run <= runs; run++) {
    for (const task of tasks) {
      for (const [side, tools] of sides) {
        const id = { task: task.name, side, run };
        await onStart?.(id);
        await prepare(task, fixtures, site);
        const { cutShort, providerError, ...talk } = await attempt(task, side, tools, evaluation);
        hasReplied ||= talk.turns.length > 0;
        // A wrong key, name or URL would fail every run in the same way.
        if (providerError && !hasReplied) throw new Error(`${model.id} could not be asked: ${providerError}`);
        const verdict = cutShort ?? (await judge(task, talk.turns.at(-1)?.text ?? "", fixtures, site));
        yield { ...id, ...verdict, model: model.id, prompt: task.prompt, ...talk };
      }
    }
  }
}

function attempt(
  { prompt, approve }: Task,
  side: Side,
  program: Program,
  { source, model, site, limits }: Evaluation,
): ReturnType<typeof converse> {
  return withRuntime(site, program, side === "baseline" ? { toolsets: "" } : {}, async (runtime) => {
    const client = await connect(runtime, approve);
    const brief = { system: source.value.system, prompt };
    return converse(brief, client, { model, limits, ...site }).finally(() => client.close());
  });
}

function refuseGuardedSetup(tasks: Task[], fixtures: Fixtures, { guardedOrigin }: Site): void {
  if (guardedOrigin === undefined) return;
  const writing = [...new Set(tasks.flatMap(fixtures.before))].filter(({ writes }) => writes);
  const message = `these steps ${refusedWrite(guardedOrigin)}`;
  if (writing.length > 0) throw new Problems(writing.map(({ place }) => ({ place, message, remedy: "" })));
}

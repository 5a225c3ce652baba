import type { ManifestTool } from "../manifest/tool-schema.js";
import type { Locate, Path } from "../manifest/yaml-source.js";
import type { Place } from "../problem.js";
import { type Problem, Problems } from "../problem.js";
import type { Project } from "../project.js";
import type { Program } from "../runtime/call.js";
import { expressionOf, type Steps, type Task, type TasksSource } from "./tasks.js";
import { compileVariant } from "./variant.js";

/** The steps of a tasks file as workflows, on a server of their own that the model never meets. */
export interface Fixtures {
  program: Program;
  /** What to call before a run of this task, in order. */
  before(task: Task): Fixture[];
  /** Answers with a boolean for each of the task's `that`. */
  check(task: Task): Fixture | undefined;
}

export interface Fixture {
  tool: string;
  place: Place;
  writes: boolean;
}

interface Draft {
  tool: ManifestTool;
  /** Where the tool's steps are in the tasks file. */
  path: Path;
}

/** Throws the problems that a manifest would get for such steps, at their lines in the tasks file. */
export function compileFixtures(project: Project, source: TasksSource): Fixtures {
  const { reset, tasks } = source.value;
  const drafts = new Map<string, Draft>();
  if (reset) drafts.set("reset", { tool: workflow(reset), path: ["reset"] });
  for (const [index, { setup, check }] of tasks.entries()) {
    if (setup) drafts.set(`setup_${index}`, { tool: workflow(setup), path: ["tasks", index, "setup"] });
    if (check.that) {
      const path = ["tasks", index, "check", "read"];
      drafts.set(`check_${index}`, { tool: checker(check.that, check.read), path });
    }
  }

  const locate: Locate = (path, part) => {
    const [section, name, key, ...rest] = path;
    const draft = section === "tools" ? drafts.get(String(name)) : undefined;
    if (!draft) return project.source.locate(path, part);
    const base = key === "result" ? [...draft.path.slice(0, -1), "that"] : draft.path;
    return source.locate([...base, ...rest], part);
  };
  const tools = Object.fromEntries([...drafts].map(([name, { tool }]) => [name, tool]));
  const program = compileVariant(project, { tools }, locate);
  const fixtures = new Map(
    program.tools.map(({ definition: { name }, risk }): [string, Fixture] => [
      name,
      { tool: name, place: locate(["tools", name]), writes: risk !== "read" },
    ]),
  );

  const check = (task: Task): Fixture | undefined => fixtures.get(`check_${tasks.indexOf(task)}`);
  const writing = tasks.flatMap((task) => check(task) ?? []).filter(({ writes }) => writes);
  if (writing.length > 0) throw new Problems(writing.map(writingCheck));
  return {
    program,
    check,
    before: (task) => ["reset", `setup_${tasks.indexOf(task)}`].flatMap((name) => fixtures.get(name) ?? []),
  };
}

const workflow = (steps: Steps): ManifestTool => ({
  usecase: "Part of an evaluation.",
  steps: steps.map((step, index) => ({ id: `step_${index + 1}`, ...step })),
});

/** `!!` makes each value a boolean, which no cap or trimming of a result can change. */
const checker = (conditions: string[], read: Steps = [{ result: true }]): ManifestTool => ({
  ...workflow(read),
  inputs: { answer: { type: "string", default: "" } },
  result: conditions.map((condition) => `\${{ !(!(${expressionOf(condition)})) }}`),
});

const writingCheck = ({ place }: Fixture): Problem => ({
  place,
  message: "these steps write, and a check may only read.",
  remedy: "Move the write to `setup`, or lower the operation's `risk` in the manifest if it only reads.",
});

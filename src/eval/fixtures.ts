import type { Locate, Path } from "../manifest/location.js";
import type { ManifestTool } from "../manifest/tool-schema.js";
import { type Place, type Problem, Problems } from "../problem.js";
import type { Project } from "../project.js";
import type { Program } from "../runtime/plan/program.js";
import { extractExpression, type Steps, type Task, type TasksSource } from "./tasks.js";
import { compileVariant } from "./variant.js";

export const FIXTURE_TOOL = "fixture";

/** Steps from a tasks file, as the one tool of a server that the model never sees. */
export interface Fixture {
  program: Program;
  place: Place;
  writes: boolean;
}

export interface CompiledTask extends Task {
  system?: string;
  /** What to run first, in order. */
  before: Fixture[];
  /** Returns a boolean for each of `check.that`. */
  checker?: Fixture;
}

/** Steps get the problems and warnings that they would in a manifest, at their lines in the tasks file. */
export function compileTasks(
  project: Project,
  source: TasksSource,
): { tasks: CompiledTask[]; warnings: Problem[] } {
  const problems: Problem[] = [];
  const warnings: Problem[] = [];

  function fixture(tool: ManifestTool, stepsPath: Path, resultPath = stepsPath): Fixture | undefined {
    const locate: Locate = (path, part) => {
      const [section, , key, ...rest] = path;
      if (section !== "tools") return project.source.locate(path, part);
      return source.locate([...(key === "result" ? resultPath : stepsPath), ...rest], part);
    };
    try {
      const { program, ...found } = compileVariant(project, { tools: { [FIXTURE_TOOL]: tool } }, locate);
      warnings.push(...found.warnings.filter(({ place }) => place.file === source.file));
      return { program, place: source.locate(stepsPath), writes: program.tools[0]?.risk !== "read" };
    } catch (error) {
      if (!(error instanceof Problems)) throw error;
      problems.push(...error.problems);
      return undefined;
    }
  }

  const { system, reset, tasks: written } = source.value;
  const resetting = reset && fixture(workflow(reset), ["reset"]);
  const tasks = written.map((task, index): CompiledTask => {
    const at = (...path: Path): Path => ["tasks", index, ...path];
    const { that, read } = task.check;
    const setup = task.setup && fixture(workflow(task.setup), at("setup"));
    const checker = that && fixture(checking(that, read), at("check", "read"), at("check", "that"));
    if (checker?.writes) problems.push(writingCheck(checker));
    return { ...task, system, before: [resetting, setup].filter((one) => one !== undefined), checker };
  });
  if (problems.length > 0) throw new Problems(problems);
  return { tasks, warnings };
}

const workflow = (steps: Steps): ManifestTool => ({
  usecase: "Part of an evaluation.",
  steps: steps.map((step, index) => ({ id: `step_${index + 1}`, ...step })),
});

/** The double negation makes each value a boolean, which no cap or trimming of a result can change. */
const checking = (conditions: string[], read: Steps = [{ result: true }]): ManifestTool => ({
  ...workflow(read),
  inputs: { answer: { type: "string", default: "" } },
  result: conditions.map((condition) => `\${{ !(!(${extractExpression(condition)})) }}`),
});

const writingCheck = ({ place }: Fixture): Problem => ({
  place,
  message: "these steps write, and a check may only read.",
  remedy: "Move the write to `setup`, or lower the operation's `risk` in the manifest if it only reads.",
});

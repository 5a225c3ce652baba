import * as z from "zod";
import type { Path, YamlSource } from "../manifest/location.js";
import { step, text } from "../manifest/tool-schema.js";
import { parseYaml } from "../manifest/yaml-source.js";
import { type Problem, Problems } from "../problem.js";
import { ExpressionError, splitTemplate } from "../runtime/plan/expression.js";
import { didYouMean, listed } from "../runtime/text/words.js";
import { readText } from "../text-file.js";
import { UsageError } from "../usage-error.js";

const steps = z.array(step.partial({ id: true })).min(1);
const phrases = z.array(z.union([text, z.number()])).min(1);

const check = z.strictObject({
  contains: phrases.optional().describe("Words or numbers that the answer must all have."),
  lacks: phrases.optional().describe("Words or numbers that the answer must not have."),
  matches: text.optional().describe("A regular expression that the answer must match."),
  read: steps.optional().describe("Steps that read the API's state once the model is done."),
  that: z
    .array(text)
    .min(1)
    .optional()
    .describe("Expressions over `steps` and `inputs.answer` that must hold."),
});

const task = z.strictObject({
  name: text.describe("A short name, such as welcome-newcomers."),
  prompt: text.describe("What the model is asked."),
  setup: steps.optional().describe("Steps to run before this task, after `reset`."),
  approve: z.boolean().optional().describe("What the person says when a tool asks for approval."),
  check: check.describe("What must be true of the answer or of the API."),
});

const tasksSchema = z.strictObject({
  system: text.optional().describe("A system prompt, put before the server's instructions."),
  reset: steps.optional().describe("Steps to run before every run."),
  tasks: z.array(task).min(1).describe("The tasks."),
});

export type Steps = z.infer<typeof steps>;
export type Check = z.infer<typeof check>;
export type Task = z.infer<typeof task>;
export type TasksSource = YamlSource<z.infer<typeof tasksSchema>>;

export async function readTasks(file: string): Promise<TasksSource> {
  return parseTasks(await readText(file, "the tasks", "Check the path."), file);
}

export function parseTasks(content: string, file: string): TasksSource {
  const source = parseYaml(content, file, tasksSchema);
  const { tasks } = source.value;
  const problems = tasks.flatMap((one, index) =>
    [...findTaskProblems(one, tasks.slice(0, index))].map(
      ([path, message, remedy]): Problem => ({
        place: source.locate(["tasks", index, ...path]),
        message,
        remedy,
      }),
    ),
  );
  if (problems.length > 0) throw new Problems(problems);
  return source;
}

function* findTaskProblems(
  { name, check }: Task,
  earlier: Task[],
): Generator<[Path, message: string, remedy: string]> {
  if (!/^[a-z0-9][a-z0-9_-]{0,63}$/.test(name)) {
    yield [["name"], "this name cannot be a transcript's file name.", "Use up to 64 of a-z, 0-9, _ and -."];
  }
  if (earlier.some((other) => other.name === name)) {
    yield [["name"], `another task is called ${JSON.stringify(name)}.`, "Rename one of them."];
  }
  if (!check.contains && !check.matches && !check.that) {
    yield [
      ["check"],
      "a model that does nothing would pass this check.",
      "Add `contains`, `matches` or `that`.",
    ];
  } else if (check.read && !check.that) {
    yield [["check", "read"], "nothing looks at what these steps read.", "Add `that`."];
  }
  if (check.matches !== undefined && !isPattern(check.matches)) {
    yield [
      ["check", "matches"],
      "this is not a regular expression.",
      "Use JavaScript's syntax, without slashes.",
    ];
  }
  for (const [index, condition] of (check.that ?? []).entries()) {
    if (extractExpression(condition) !== undefined) continue;
    yield [["check", "that", index], "this is text, which is always true.", "Put all of it in one ${{ … }}."];
  }
}

export const compilePattern = (source: string): RegExp => new RegExp(source, "is");

function isPattern(source: string): boolean {
  try {
    return Boolean(compilePattern(source));
  } catch {
    return false;
  }
}

/** The JMESPath of a text that is one `${{ … }}` and nothing else. */
export function extractExpression(condition: string): string | undefined {
  try {
    const [only, ...others] = splitTemplate(condition);
    return typeof only === "object" && others.length === 0 ? only.expression : undefined;
  } catch (error) {
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}

/** The named tasks, or all where none is named. */
export function chooseTasks<Named extends Task>(tasks: Named[], names: string[] = []): Named[] {
  const known = tasks.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const remedy = didYouMean(unknown, known, `Use ${listed(known, "or")}.`);
    throw new UsageError(`there is no task ${JSON.stringify(unknown)}. ${remedy}`);
  }
  return tasks.filter(({ name }) => names.length === 0 || names.includes(name));
}

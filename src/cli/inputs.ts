import { type Command, InvalidArgumentError } from "commander";
import type { Project, ProjectOptions } from "../project.js";
import { UsageError } from "../usage-error.js";
import { endProgress, notify, progress, showProblems } from "./terminal.js";

export interface InputFlags {
  manifest: string;
  header?: string[];
  allowRefs?: string[];
}

export const SPEC_HELP = "the OpenAPI spec's path or URL; the manifest's `spec` where left out";

/** For a flag that can be given more than once. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number, 1 or more.");
  return Number(text);
}

/** Adds -m, --header and --allow-refs. */
export function withInputFlags(command: Command): Command {
  return command
    .option("-m, --manifest <file>", "the manifest", "intentgen.yaml")
    .option("--header <header>", "'Name: value' to send when fetching the spec (repeatable)", repeated)
    .option(
      "--allow-refs <place>",
      "a further folder or origin that a $ref may lead to (repeatable)",
      repeated,
    );
}

/** Adds [spec] and the flags of `withInputFlags`. */
export const withInputs = (command: Command): Command =>
  withInputFlags(command.argument("[spec]", SPEC_HELP));

/** Ends a command's help with examples, each given without the program's name. */
export function withExamples(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  intentgen ${example}`);
  return command.addHelpText("after", `\nExample${lines.length > 1 ? "s" : ""}:\n${lines.join("\n")}`);
}

function parseHeader(header: string): [string, string] {
  const [, name, value] = /^\s*([\w!#$%&'*+.^`|~-]+)\s*:([\t\x20-\x7e\xa0-\xff]*)$/.exec(header) ?? [];
  // The header may hold a key, so the message does not repeat it.
  if (!name || value === undefined) throw new UsageError("--header takes 'Name: value', on one line.");
  return [name, value.trim()];
}

export function projectOptions(spec: string | undefined, flags: InputFlags): ProjectOptions {
  return {
    spec,
    manifest: flags.manifest,
    headers: Object.fromEntries((flags.header ?? []).map(parseHeader)),
    allowRefs: flags.allowRefs,
    onProgress: progress,
  };
}

/** Reads and compiles a command's inputs, and shows the warnings. A missing manifest is drafted in memory. */
export async function openProject(spec: string | undefined, flags: InputFlags): Promise<Project> {
  const { loadProject } = await import("../project.js");
  const project = await loadProject(projectOptions(spec, flags));
  endProgress();
  showProblems(project.warnings);
  if (project.drafted !== undefined) noteDraft(flags);
  return project;
}

export function noteDraft({ manifest }: InputFlags): void {
  notify(`There is no ${manifest}, so one was drafted in memory. \`intentgen init\` writes it.`);
}

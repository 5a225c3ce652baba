import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import type { Advice } from "../report/check/rules.js";
import { type InputFlags, noteDraft, projectOptions, withExamples, withInputs } from "./inputs.js";
import { counted, notify, print, showProblems } from "./terminal.js";

interface CheckFlags extends InputFlags {
  out?: string;
  strict?: boolean;
  all?: boolean;
}

const MAX_PER_RULE = 10;

export function addCheck(program: Command): void {
  const command = withInputs(program.command("check"))
    .description("show the manifest's errors, then advice on its design and on the spec")
    .option(
      "-o, --out <folder>",
      "the server to tell spec changes by (default: server, here or beside the manifest)",
    )
    .option("--strict", "exit 1 on advice too")
    .option("--all", `show all advice, not only the first ${MAX_PER_RULE} of each rule`)
    .action(run);
  withExamples(command, "check", "check openapi.yaml --strict");
}

async function run(spec: string | undefined, flags: CheckFlags): Promise<void> {
  const { checkProject } = await import("../report/check/check.js");
  const server = flags.out ?? [join(dirname(flags.manifest), "server")].find(existsSync) ?? "server";
  const { errors, advice, isDraft } = await checkProject(projectOptions(spec, flags), server);
  if (isDraft) noteDraft(flags);
  showProblems(errors);
  showAdvice(advice, flags.all ? Infinity : MAX_PER_RULE);

  const advised = advice.length > 0 ? `${counted(advice.length, "piece")} of advice` : "no advice";
  print(`${errors.length > 0 ? counted(errors.length, "error") : "No errors"}, ${advised}.`);
  if (errors.length > 0 || (flags.strict && advice.length > 0)) process.exitCode = 1;
}

function showAdvice(advice: Advice[], limit: number): void {
  for (const rule of new Set(advice.map((one) => one.rule))) {
    const found = advice.filter((one) => one.rule === rule);
    showProblems(found.slice(0, limit).map((one) => ({ ...one, remedy: `${one.remedy} [${rule}]` })));
    if (found.length > limit) notify(`… and ${found.length - limit} more; --all shows them. [${rule}]`);
  }
  if (advice.length > 0)
    notify("To leave advice out, list its [rule], or rule:tool, under `silence` in the manifest.");
}

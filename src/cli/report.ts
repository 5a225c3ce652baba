import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { type Command, Option } from "commander";
import { Problems } from "../problem.js";
import { type InputFlags, openProject, withExamples, withInputs } from "./inputs.js";
import { print, progress } from "./terminal.js";

interface ReportFlags extends InputFlags {
  json?: boolean;
  html?: string;
}

export function addReport(program: Command): void {
  const command = withInputs(program.command("report"))
    .description("show the tools with their risks, tokens and coverage")
    .addOption(new Option("--json", "print JSON, with a call that reaches each operation").conflicts("html"))
    .option("--html <file>", "write a page that shows which endpoints flow into which tools")
    .action(run);
  withExamples(command, "report", "report openapi.yaml --html report.html");
}

async function run(spec: string | undefined, flags: ReportFlags): Promise<void> {
  const project = await openProject(spec, flags);
  progress("Counting tokens");
  if (flags.json) {
    const { jsonReport } = await import("../report/json.js");
    print(JSON.stringify(await jsonReport(project), null, 2));
  } else if (flags.html !== undefined) {
    const { reportPage } = await import("../report/page/page.js");
    await save(flags.html, await reportPage(project));
    print(`Wrote ${flags.html}.`);
  } else {
    const { reportTable } = await import("../report/table.js");
    print(await reportTable(project));
  }
}

async function save(file: string, page: string): Promise<void> {
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, page);
  } catch (error) {
    const message = `the page cannot be written (${(error as NodeJS.ErrnoException).code}).`;
    throw new Problems([
      { place: { file }, message, remedy: "Give --html the path of a file that you may write." },
    ]);
  }
}

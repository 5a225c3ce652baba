import { type Command, Option } from "commander";
import type { ExportFormat } from "../export/export.js";
import { type InputFlags, openProject, withExamples, withInputs } from "./inputs.js";
import { serverFolder } from "./server-flag.js";
import { notify, print } from "./terminal.js";

interface ExportFlags extends InputFlags {
  format: ExportFormat;
  out?: string;
  server?: string;
}

const FORMATS: ExportFormat[] = ["openai", "openai-chat", "anthropic", "gemini", "mcpb"];

export function addExport(program: Command): void {
  const format = new Option(
    "--format <format>",
    "openai is for the Responses API, openai-chat for Chat Completions",
  );
  const command = withInputs(program.command("export"))
    .description("write the tools in a model provider's format, or the server as an .mcpb bundle")
    .addOption(format.choices(FORMATS).makeOptionMandatory())
    .option("-o, --out <file>", "the file to write; stdout for tools and <name>.mcpb for a bundle by default")
    .option(
      "--server <folder>",
      "the server that holds your handlers (default: server, here or beside the manifest)",
    )
    .action(run);
  withExamples(command, "export --format openai -o tools.json", "export --format mcpb");
}

async function run(spec: string | undefined, flags: ExportFlags): Promise<void> {
  const project = await openProject(spec, flags);
  const { exportProject } = await import("../export/export.js");
  const server = serverFolder({ manifest: flags.manifest, out: flags.server });
  const exported = await exportProject(project, { ...flags, server });
  if ("text" in exported) print(exported.text);
  else notify(`Wrote ${exported.file}.`);
}

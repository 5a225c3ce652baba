import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { withFileErrors } from "../emit/folder.js";
import { slugify } from "../emit/names.js";
import type { Project } from "../project.js";
import { createAgent, type Format } from "../runtime/frontends/agent/agent.js";
import { toProgram } from "../runtime/plan/program.js";

export type ExportFormat = Format | "mcpb";

export interface ExportOptions {
  format: ExportFormat;
  /** The file to write. */
  out?: string;
  /** The generated server's folder. */
  server: string;
}

/** Returns the path of the file that it wrote, or the text if no file was named. */
export async function exportProject(
  project: Project,
  { format, out, server }: ExportOptions,
): Promise<{ file: string } | { text: string }> {
  if (format === "mcpb") {
    const { packBundle } = await import("./bundle.js");
    return write(out ?? `${slugify(project.plan.name)}.mcpb`, await packBundle(project, server));
  }
  // The manifest's settings apply; this shell's variables do not, so the same inputs give the same bytes.
  const agent = createAgent(toProgram(project.plan), { variables: {} });
  const text = JSON.stringify(agent.listTools(format), null, 2);
  await agent.close();
  return out === undefined ? { text } : write(out, `${text}\n`);
}

function write(file: string, content: string | Uint8Array): { file: string } {
  withFileErrors(file, () => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  });
  return { file };
}

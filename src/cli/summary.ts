import { existsSync } from "node:fs";
import { join } from "node:path";
import type { FileChange } from "../emit/compare.js";
import type { Generated } from "../emit/generate.js";
import type { Project } from "../project.js";
import { listed } from "../runtime/text/words.js";
import { counted } from "./terminal.js";

const KINDS = ["added", "changed", "removed"] as const;
const MAX_NAMED = 6;

/** The files that a person cares for most come first, and the runtime last. */
function rank(path: string): number {
  if (/^src\/(handlers|tools)\//.test(path)) return 0;
  return path.startsWith("src/runtime/") ? 2 : 1;
}

/** A line for each kind of change. */
function describeChanges(changes: FileChange[]): string[] {
  return KINDS.flatMap((kind) => {
    const paths = changes.filter((change) => change.kind === kind).map(({ path }) => path);
    paths.sort((a, b) => rank(a) - rank(b));
    return paths.length > 0 ? `  ${kind.padEnd(8)}${listed(paths, "and", MAX_NAMED)}` : [];
  });
}

export function describeRun({ api, plan }: Project, { changes }: Generated, out: string): string {
  const contents = `${counted(plan.tools.length, "tool")}, from a spec of ${counted(api.operations.length, "operation")}`;
  if (changes.length === 0) return `${out} is up to date: ${contents}.`;
  const packageChange = changes.find(({ path }) => path === "package.json");
  const isNew = packageChange?.kind === "added" && changes.every(({ kind }) => kind === "added");
  const stubs = changes.filter(({ path }) => path.startsWith("src/handlers/"));
  const next = packageChange || !existsSync(join(out, "node_modules")) ? "npm install" : "npm run build";
  return [
    `${isNew ? "Generated" : "Updated"} ${out}: ${contents}.`,
    ...(isNew ? [`  added   ${counted(changes.length, "file")}`] : describeChanges(changes)),
    ...stubs.map(({ path }) => `Write your code in ${join(out, path)}.`),
    `Next: run \`${next}\` in ${out}.`,
    ...(isNew ? [`${join(out, "README.md")} shows how to add it to a client.`] : []),
  ].join("\n");
}

export function describeDrift({ changes }: Generated, out: string): string {
  return [
    `${out} is out of date. After \`intentgen generate\` it would differ:`,
    ...describeChanges(changes),
  ].join("\n");
}

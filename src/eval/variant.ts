import { compile } from "../compile/compile.js";
import type { Locate } from "../manifest/location.js";
import type { Manifest } from "../manifest/schema.js";
import { prose } from "../openapi/prose.js";
import type { Problem } from "../problem.js";
import type { Project } from "../project.js";
import type { Program } from "../runtime/plan/program.js";
import { toProgram } from "../runtime/plan/program.js";
import { mapValues, pickBy } from "../runtime/text/json.js";
import { words } from "../runtime/text/words.js";

const MAX_NAME_LENGTH = 40;

/** Compiles other tools for the project's API. Only the manifest's credentials, settings and corrections are kept. */
export function compileVariant(
  { api, source }: Project,
  changes: Pick<Manifest, "tools" | "instructions">,
  locate: Locate = source.locate,
): { program: Program; warnings: Problem[] } {
  const { version, name, baseUrl, auth, operations = {}, settings = {} } = source.manifest;
  const manifest: Manifest = {
    version,
    name,
    baseUrl,
    auth,
    operations: mapValues(operations, ({ errors: _, ...corrections }) => corrections),
    settings: pickBy(settings, (_, key) => key !== "toolsets"),
    ...changes,
  };
  const { plan, warnings } = compile(api, { ...source, manifest, locate });
  return { program: toProgram(plan), warnings };
}

/** One tool for each operation that the manifest does not exclude. */
export function compileBaseline(project: Project): Program {
  const taken = new Set<string>();
  const tools = project.api.operations
    .filter(({ id }) => !project.excluded.has(id))
    .map(({ id, summary, method, path }) => [
      claimName(id, taken),
      { usecase: prose(summary, 200) || `${method} ${path}`, operation: id },
    ]);
  const { instructions } = project.source.manifest;
  return compileVariant(project, { tools: Object.fromEntries(tools), instructions }).program;
}

function claimName(id: string, taken: Set<string>): string {
  const stem = words(id)
    .join("_")
    .replace(/[^a-z0-9_]/g, "")
    .replace(/^(?![a-z])/, "call_");
  for (let count = 1; ; count++) {
    const suffix = count === 1 ? "" : `_${count}`;
    const name = stem.slice(0, MAX_NAME_LENGTH - suffix.length) + suffix;
    if (taken.has(name)) continue;
    taken.add(name);
    return name;
  }
}

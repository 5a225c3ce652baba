import { compile as compilePlan } from "./compile/compile.js";
import type { Compiled } from "./compile/compiled.js";
import { formatLock, LOCK_FILE } from "./emit/lock.js";
import { buildLock, emitServer } from "./emit/server.js";
import { parseManifest } from "./manifest/read.js";
import type { Manifest } from "./manifest/schema.js";
import type { Api } from "./openapi/api.js";

export { draftManifest as draft } from "./draft/draft.js";
export { type Generated, type GenerateOptions, generateServer as generate } from "./emit/generate.js";
export { type LoadOptions, loadSpec as load } from "./openapi/load.js";
export { formatProblem, type Place, type Problem, Problems } from "./problem.js";
export { type DraftOptions, loadProject, type Project, type ProjectOptions } from "./project.js";
export type { Plan } from "./runtime/plan/plan.js";
export type { Api, Compiled, Manifest };

/** Compiles a manifest, given as YAML text or as data. `file` is what its problems call it. Throws `Problems`. */
export function compile(api: Api, manifest: string | Manifest, file = "intentgen.yaml"): Compiled {
  const source = parseManifest(
    typeof manifest === "string" ? manifest : JSON.stringify(manifest, null, 2),
    file,
  );
  return { api, source, ...compilePlan(api, source) };
}

/** A server's generated files, content by path. `generate` writes them safely, and adds handlers' stubs. */
export function emit(compiled: Compiled): Map<string, string> {
  const files = emitServer(compiled);
  return files.set(LOCK_FILE, formatLock(buildLock(compiled, files)));
}

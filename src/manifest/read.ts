import { type Problem, Problems } from "../problem.js";
import { isRecord, valueAt } from "../runtime/text/json.js";
import { nearest } from "../runtime/text/words.js";
import { readText } from "../text-file.js";
import { throwIfMisplaced } from "./indentation.js";
import type { Locate, Path } from "./location.js";
import { type Manifest, manifestSchema } from "./schema.js";
import { describeIssues, listKnownKeys, narrowIssue } from "./schema-problems.js";
import { readYaml } from "./yaml-source.js";

export interface ManifestSource {
  manifest: Manifest;
  file: string;
  locate: Locate;
  /** Mistakes that reading recovered from. `compile` reports them together with its own problems. */
  problems: Problem[];
  warnings: Problem[];
}

export async function readManifest(file: string): Promise<ManifestSource> {
  return parseManifest(await readText(file, "the manifest", "Check the path given to -m."), file);
}

export function parseManifest(text: string, file: string): ManifestSource {
  const source = readYaml(text, file, manifestSchema);
  const { value, locate, warnings } = source;
  if (value === null) {
    const remedy = "Delete it to get a draft, or start it with `version: 1` and a `name`.";
    throw new Problems([{ place: locate([]), message: "the manifest is empty.", remedy }]);
  }
  if (isRecord(value) && ("openapi" in value || "swagger" in value)) {
    const remedy = "Give it as the spec argument, and the manifest after -m.";
    throw new Problems([{ place: locate([]), message: "this is an OpenAPI spec, not a manifest.", remedy }]);
  }
  const parsed = manifestSchema.safeParse(value);
  if (parsed.success) return { manifest: parsed.data, file, locate, problems: [], warnings };

  const problems = describeIssues(parsed.error.issues, manifestSchema, source);
  throwIfMisplaced(text, problems, manifestSchema);
  const manifest = salvage(value);
  if (!manifest) throw new Problems(problems);
  return { manifest, file, locate, problems, warnings };
}

const PLACEHOLDERS: Record<string, unknown> = { version: 1, name: "unnamed", usecase: "?", why: "?" };

/** Corrects misspelt keys and drops invalid values, so that the rest of the manifest can still be checked. */
function salvage(value: unknown, rounds = 4): Manifest | undefined {
  const parsed = manifestSchema.safeParse(value);
  if (parsed.success || rounds === 0) return parsed.data;
  const at = (path: Path): unknown => valueAt(value, path.map(String));
  for (const issue of parsed.error.issues.flatMap(narrowIssue)) {
    const path = issue.path as Path;
    const parent = at(issue.code === "unrecognized_keys" ? path : path.slice(0, -1));
    if (!isRecord(parent)) continue;
    if (issue.code === "unrecognized_keys") {
      for (const key of issue.keys) {
        const [meant] = nearest(key, listKnownKeys(manifestSchema, path), 1);
        if (meant) parent[meant] ??= parent[key];
        delete parent[key];
      }
      continue;
    }
    const key = String(path.at(-1));
    if (key === "spec") return undefined;
    if (Object.hasOwn(PLACEHOLDERS, key)) parent[key] = PLACEHOLDERS[key];
    else delete parent[key];
  }
  return salvage(value, rounds - 1);
}

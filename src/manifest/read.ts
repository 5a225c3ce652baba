import { type Problem, Problems } from "../problem.js";
import { isRecord, valueAt } from "../runtime/text/json.js";
import { nearest } from "../runtime/text/words.js";
import { readText } from "../text-file.js";
import type { Locate, Path } from "./location.js";
import { type Manifest, manifestSchema } from "./schema.js";
import { describeIssues, keysAt, narrowed } from "./schema-problems.js";
import { readYaml } from "./yaml-source.js";

export interface ManifestSource {
  manifest: Manifest;
  file: string;
  locate: Locate;
  /** Slips that were read past, so that `compile` can report them with its own problems in one go. */
  problems: Problem[];
}

export async function readManifest(file: string): Promise<ManifestSource> {
  return parseManifest(await readText(file, "the manifest", "Check the path given to -m."), file);
}

export function parseManifest(text: string, file: string): ManifestSource {
  const source = readYaml(text, file);
  const { value, locate } = source;
  if (value === null) {
    const remedy = "Delete it to get a draft, or start it with `version: 1` and a `name`.";
    throw new Problems([{ place: locate([]), message: "the manifest is empty.", remedy }]);
  }
  if (isRecord(value) && ("openapi" in value || "swagger" in value)) {
    const remedy = "Give it as the spec argument, and the manifest after -m.";
    throw new Problems([{ place: locate([]), message: "this is an OpenAPI spec, not a manifest.", remedy }]);
  }
  const parsed = manifestSchema.safeParse(value);
  if (parsed.success) return { manifest: parsed.data, file, locate, problems: [] };

  const problems = describeIssues(parsed.error.issues, manifestSchema, source);
  const manifest = salvage(value);
  if (!manifest) throw new Problems(problems);
  return { manifest, file, locate, problems };
}

const STAND_INS: Record<string, unknown> = { version: 1, name: "unnamed", usecase: "?", why: "?" };

/** What the manifest would be with misspelt keys put right and bad values left out. */
function salvage(value: unknown, rounds = 4): Manifest | undefined {
  const parsed = manifestSchema.safeParse(value);
  if (parsed.success || rounds === 0) return parsed.data;
  const at = (path: Path): unknown => valueAt(value, path.map(String));
  for (const issue of parsed.error.issues.flatMap(narrowed)) {
    const path = issue.path as Path;
    const holder = at(issue.code === "unrecognized_keys" ? path : path.slice(0, -1));
    if (!isRecord(holder)) continue;
    if (issue.code === "unrecognized_keys") {
      for (const key of issue.keys) {
        const [meant] = nearest(key, keysAt(manifestSchema, path), 1);
        if (meant) holder[meant] ??= holder[key];
        delete holder[key];
      }
      continue;
    }
    const key = String(path.at(-1));
    if (key === "spec") return undefined;
    if (Object.hasOwn(STAND_INS, key)) holder[key] = STAND_INS[key];
    else delete holder[key];
  }
  return salvage(value, rounds - 1);
}

import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { compile } from "./compile/compile.js";
import type { Compiled } from "./compile/compiled.js";
import type { draftManifest } from "./draft/draft.js";
import { type ManifestSource, parseManifest, readManifest } from "./manifest/read.js";
import type { Api } from "./openapi/api.js";
import { loadSpec } from "./openapi/load.js";
import type { Problem } from "./problem.js";
import { UsageError } from "./usage-error.js";

export type DraftOptions = Omit<Parameters<typeof draftManifest>[1], "spec" | "silenceSpecFaults">;

export interface ProjectOptions {
  /** A path or URL. Where absent, the manifest's `spec`. */
  spec?: string;
  /** The manifest's path. Where there is no such file, one is drafted in memory. */
  manifest: string;
  /** Sent to the spec's origin only. */
  headers?: Record<string, string>;
  /** Further folders or origins that a `$ref` may lead to. */
  allowRefs?: string[];
  /** Whether to also validate the spec against OpenAPI's own schema. What breaks it is added to the warnings. */
  validate?: boolean;
  draft?: DraftOptions;
  onProgress?: (stage: string) => void;
  /** Called for each local file that the project reads, even if the file turns out to be broken. */
  onFile?: (file: string) => void;
}

/** A spec and a manifest, read but not yet compiled. */
export interface ProjectInputs {
  api: Api;
  source: ManifestSource;
  warnings: Problem[];
  /** Where the spec and the overlays were read from: URLs, or paths relative to the working folder. */
  spec: string;
  overlays: string[];
  /** The manifest's text, where it had to be drafted. */
  drafted?: string;
}

export interface Project extends ProjectInputs, Compiled {}

/** Throws `Problems` for an error in the spec or the manifest. Writes nothing. */
export async function loadProject(options: ProjectOptions): Promise<Project> {
  const inputs = await loadInputs(options);
  options.onProgress?.(`Compiling ${inputs.api.operations.length} operations`);
  const { plan, warnings, excluded } = compile(inputs.api, inputs.source);
  return { ...inputs, plan, excluded, warnings: [...inputs.warnings, ...warnings] };
}

export function loadInputs(options: ProjectOptions): Promise<ProjectInputs> {
  options.onFile?.(options.manifest);
  return existsSync(options.manifest) ? readInputs(options) : draftInputs(options);
}

async function readInputs(options: ProjectOptions): Promise<ProjectInputs> {
  const source = await readManifest(options.manifest);
  const fromManifest = (location: string): string =>
    isUrl(location) || isAbsolute(location) ? location : join(dirname(options.manifest), location);
  const spec = options.spec ?? (source.manifest.spec && fromManifest(source.manifest.spec));
  if (!spec)
    throw new UsageError(`${options.manifest} names no spec. Give its path or URL, or add \`spec:\`.`);
  const overlays = (source.manifest.overlays ?? []).map(fromManifest);
  return { ...(await readSpec(spec, overlays, options)), spec, overlays, source };
}

/** Reads the spec and drafts a manifest for it, as if to be saved at `options.manifest`. */
export async function draftInputs(options: ProjectOptions): Promise<ProjectInputs & { drafted: string }> {
  const { spec, manifest } = options;
  if (!spec) {
    throw new UsageError(`there is no ${manifest}. Give a spec's path or URL, or name a manifest with -m.`);
  }
  const { api, warnings } = await readSpec(spec, [], options);
  options.onProgress?.(`Drafting a manifest for ${api.operations.length} operations`);
  const { draftManifest } = await import("./draft/draft.js");
  // The command that saves a draft prints the spec's faults. `check` of a draft in memory must still report them.
  const silenceSpecFaults = warnings.length > 0 && !options.validate;
  const drafted = await draftManifest(api, {
    ...options.draft,
    spec: makePortable(manifest, spec),
    silenceSpecFaults,
  });
  return { api, spec, overlays: [], warnings, drafted, source: parseManifest(drafted, manifest) };
}

async function readSpec(
  spec: string,
  overlays: string[],
  { headers, allowRefs, onFile, onProgress, validate }: ProjectOptions,
): Promise<{ api: Api; warnings: Problem[] }> {
  onProgress?.("Reading the spec");
  return loadSpec(spec, { headers, allowRefs, overlays, onFile, validate });
}

const isUrl = (location: string): boolean => /^(https?|file):\/\//i.test(location);

/** The spec's location for a manifest: a URL without its credentials, or a path relative to the manifest. */
function makePortable(manifest: string, spec: string): string {
  if (/^https?:/i.test(spec)) return spec.replace(/^(\w+:\/\/)[^/?#]*@/, "$1");
  const file = isUrl(spec) ? fileURLToPath(spec) : spec;
  return relative(dirname(manifest), file).replaceAll(sep, "/");
}

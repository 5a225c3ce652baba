import { inferEndpoints } from "../infer/endpoints.js";
import type { ManifestSource } from "../manifest/read.js";
import type { Api } from "../openapi/api.js";
import type { Problem } from "../problem.js";
import { Directory } from "../runtime/plan/operation-registry.js";
import type { Plan } from "../runtime/plan/plan.js";
import type { Tool } from "../runtime/plan/tool.js";
import { defined } from "../runtime/text/json.js";
import { applyAuth, variablePart } from "./auth.js";
import { CATALOG_TOOL_NAMES, catalogTools } from "./catalog.js";
import type { Compilation } from "./compilation.js";
import { Findings } from "./diagnostics.js";
import { applyEntities } from "./entities.js";
import { findExclusions, OperationNames } from "./operations.js";
import { applyOverrides, errorWordings } from "./overrides.js";
import { planEndpoints } from "./plan-endpoints.js";
import { ToolReferences } from "./references.js";
import { compilePrompts, compileResources, compileToolsets } from "./roles.js";
import { compileTool } from "./tool/tool.js";

export interface CompileResult {
  plan: Plan;
  warnings: Problem[];
  /** Operation ID → why nothing may reach it. */
  excluded: Map<string, string>;
}

/** Throws `Problems` with everything that is wrong. */
export function compile(api: Api, source: ManifestSource): CompileResult {
  const { compilation, excluded, credentials, directory, tools } = compileUpToTools(api, source);
  const { manifest, findings } = compilation;
  const references = new ToolReferences(compilation, directory, tools);
  references.checkAll();
  const roles = {
    toolsets: compileToolsets(compilation, references),
    prompts: compilePrompts(compilation),
    resources: compileResources(compilation, references),
  };
  const baseUrl = chooseBaseUrl(compilation);
  const warnings = findings.settle();

  const plan: Plan = {
    name: manifest.name,
    prefix: variablePart(manifest.name).replace(/^(?=\d)/, "API_") || "API",
    instructions: manifest.instructions ?? "",
    baseUrl,
    credentials,
    settings: defined(manifest.settings ?? {}) as Plan["settings"],
    entities: compilation.entities,
    errors: errorWordings(manifest.errors) ?? [],
    ...roles,
    ...planEndpoints(compilation, tools),
  };
  return { plan, warnings, excluded };
}

/** Compiles only the tools, which is much faster. A draft uses it to measure what a manifest would list. */
export function compileListing(api: Api, source: ManifestSource): Pick<Plan, "tools" | "instructions"> {
  const { compilation, tools } = compileUpToTools(api, source);
  compilation.findings.settle();
  return { tools, instructions: source.manifest.instructions ?? "" };
}

interface Stage extends Pick<Plan, "credentials" | "tools">, Pick<CompileResult, "excluded"> {
  compilation: Compilation;
  directory: Directory;
}

function compileUpToTools(api: Api, source: ManifestSource): Stage {
  const { manifest } = source;
  const findings = new Findings(source);
  const names = new OperationNames(api);
  const excluded = findExclusions(api, manifest.exclude ?? [], names, findings);
  const endpoints = new Map(
    inferEndpoints(api)
      .filter(({ id }) => !excluded.has(id))
      .map((endpoint) => [endpoint.id, endpoint]),
  );
  const compilation: Compilation = { api, manifest, findings, names, endpoints, entities: {} };
  const credentials = applyAuth(compilation);
  applyOverrides(compilation);
  applyEntities(compilation);

  const directory = new Directory({ endpoints: [...endpoints.values()], schemas: api.schemas });
  return { compilation, excluded, credentials, directory, tools: compileTools(compilation, directory) };
}

function compileTools(compilation: Compilation, directory: Directory): Tool[] {
  const { manifest, findings } = compilation;
  const written = Object.entries(manifest.tools ?? {});
  if (written.length === 0 && !manifest.catalog) {
    findings.error(["tools"], "the manifest has no tools.", "Add one under `tools`, or set `catalog: true`.");
  }
  for (const [name] of written.filter(([one]) => manifest.catalog && CATALOG_TOOL_NAMES.includes(one))) {
    findings.error(["tools", name], `${name} is one of the catalog's tools.`, "Rename it.", "key");
  }
  return [
    ...written.flatMap(([name, tool]) => compileTool(compilation, directory, name, tool) ?? []),
    ...(manifest.catalog ? catalogTools(directory.all()) : []),
  ];
}

function chooseBaseUrl({ manifest: { baseUrl }, api, findings }: Compilation): string {
  if (baseUrl === undefined) return api.baseUrl;
  const url = URL.canParse(baseUrl) ? new URL(baseUrl) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    findings.error(
      ["baseUrl"],
      "baseUrl must be an http or https URL with no credentials in it.",
      "Write one such as https://api.example.com/v1.",
    );
  }
  return baseUrl;
}

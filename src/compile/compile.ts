import { inferEndpoints } from "../infer/endpoints.js";
import type { ManifestSource } from "../manifest/read.js";
import type { Manifest } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";
import type { Problem } from "../problem.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import { OperationRegistry } from "../runtime/plan/operation-registry.js";
import type { Plan } from "../runtime/plan/plan.js";
import type { Tool } from "../runtime/plan/tool.js";
import { defined, own } from "../runtime/text/json.js";
import { applyPresets, applySeparators, collectDefaults } from "./arguments.js";
import { applyAuth, toVariablePart } from "./auth.js";
import { buildCatalogTools, CATALOG_TOOL_NAMES } from "./catalog.js";
import type { Compilation } from "./compilation.js";
import { Diagnostics } from "./diagnostics.js";
import { bindEntityFields } from "./entities/bind-fields.js";
import { compileEntities } from "./entities/entities.js";
import { markDeeply, markKeys, markLazily } from "./entities/marks.js";
import { findExclusions, OperationNames } from "./operations.js";
import { applyOverrides, compileErrorWordings } from "./overrides.js";
import { planEndpoints } from "./plan-endpoints.js";
import { ToolReferences } from "./references.js";
import { addScripts } from "./script-tools.js";
import { compileTool, listTool } from "./tool/tool.js";
import { compilePrompts, compileResources, compileToolsets } from "./toolsets-and-prompts.js";

export interface CompileResult {
  plan: Plan;
  warnings: Problem[];
  /** Operation ID → why nothing may reach it. */
  excluded: Map<string, string>;
}

/** Throws `Problems` with everything that is wrong. */
export function compile(api: Api, source: ManifestSource): CompileResult {
  const { compilation, excluded, credentials, registry } = compileOperations(api, source);
  const tools = compileTools(compilation, registry);
  const { manifest, diagnostics } = compilation;
  const references = new ToolReferences(compilation, registry, tools);
  references.checkAll();
  const roles = {
    toolsets: compileToolsets(compilation, references),
    prompts: compilePrompts(compilation),
    resources: compileResources(compilation, references),
  };
  const baseUrl = chooseBaseUrl(compilation);
  const warnings = diagnostics.finish();

  const plan: Plan = {
    name: manifest.name,
    prefix: toVariablePart(manifest.name).replace(/^(?=\d)/, "API_") || "API",
    instructions: manifest.instructions ?? "",
    baseUrl,
    credentials,
    settings: defined(manifest.settings ?? {}) as Plan["settings"],
    entities: compilation.entities,
    ...defined({ defaults: collectDefaults(compilation) }),
    errors: compileErrorWordings(manifest.errors) ?? [],
    ...roles,
    ...planEndpoints(compilation, tools),
  };
  return { plan, warnings, excluded };
}

/**
 * Compiles only the tools, and gives a function that lists them within the given limits, so that
 * a draft can cheaply try what a manifest would list.
 */
export function prepareListing(
  api: Api,
  source: ManifestSource,
): (limits: Pick<Manifest, "maxArguments" | "maxSchemaBytes">) => Pick<Plan, "tools" | "instructions"> {
  // A listing shows only the operations that its tools name, of what may be many thousands.
  const texts = new Set(JSON.stringify(source.manifest.tools ?? {}).match(/"(?:[^"\\]|\\.)*"/g));
  const isNamed = ({ id, method, path }: Endpoint): boolean =>
    [id, `${method} ${path}`].some((name) => texts.has(JSON.stringify(name)));
  const { compilation, registry } = compileOperations(api, source, isNamed);
  const { manifest } = source;
  const compiled = compileTools(compilation, registry);
  compilation.diagnostics.finish();
  return (limits) => {
    compilation.manifest = { ...manifest, ...limits };
    const tools = compiled.map((tool) => {
      const written = own(manifest.tools, tool.definition.name);
      return written
        ? { ...tool, definition: listTool(compilation, registry, tool.definition, tool, written) }
        : tool;
    });
    return { tools, instructions: manifest.instructions ?? "" };
  };
}

interface Stage extends Pick<Plan, "credentials">, Pick<CompileResult, "excluded"> {
  compilation: Compilation;
  registry: OperationRegistry;
}

function compileOperations(
  api: Api,
  source: ManifestSource,
  isWanted?: (endpoint: Endpoint) => boolean,
): Stage {
  const { manifest } = source;
  const diagnostics = new Diagnostics(source);
  const names = new OperationNames(api);
  const excluded = findExclusions(api, manifest.exclude ?? [], names, diagnostics);
  const endpoints = new Map(
    inferEndpoints(api)
      .filter(({ id }) => !excluded.has(id))
      .map((endpoint) => [endpoint.id, endpoint]),
  );
  const compilation: Compilation = { api, manifest, diagnostics, names, endpoints, entities: {} };
  const credentials = applyAuth(compilation);
  applyOverrides(compilation);
  applySeparators(compilation);
  compileEntities(compilation);
  bindEntityFields(compilation, isWanted);
  applyPresets(compilation);

  const registry = new OperationRegistry(
    {
      endpoints: [...endpoints.values()],
      schemas: markLazily(compilation),
      defaults: collectDefaults(compilation),
    },
    (schema, name) => markDeeply(compilation, markKeys(compilation, name, schema)),
  );
  return { compilation, excluded, credentials, registry };
}

function compileTools(compilation: Compilation, registry: OperationRegistry): Tool[] {
  const { manifest, diagnostics } = compilation;
  const written = Object.entries(manifest.tools ?? {});
  if (written.length === 0 && !manifest.catalog) {
    diagnostics.error(
      ["tools"],
      "the manifest has no tools.",
      "Add one under `tools`, or set `catalog: true`.",
    );
  }
  for (const [name] of written.filter(([one]) => manifest.catalog && CATALOG_TOOL_NAMES.includes(one))) {
    diagnostics.error(["tools", name], `${name} is one of the catalog's tools.`, "Rename it.", "key");
  }
  if (manifest.scripts && !manifest.catalog) {
    diagnostics.error(
      ["scripts"],
      "a script runs the catalog's operations, and there is no catalog.",
      "Set `catalog: true` too.",
    );
  }
  const listed = written.flatMap(([name, tool]) => compileTool(compilation, registry, name, tool) ?? []);
  const catalog = manifest.catalog ? buildCatalogTools(registry.all()) : [];
  return [...listed, ...(manifest.scripts ? addScripts(compilation, listed, catalog) : catalog)];
}

function chooseBaseUrl({ manifest: { baseUrl }, api, diagnostics }: Compilation): string {
  if (baseUrl === undefined) return api.baseUrl;
  const url = URL.canParse(baseUrl) ? new URL(baseUrl) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    diagnostics.error(
      ["baseUrl"],
      "baseUrl must be an http or https URL with no credentials in it.",
      "Write one such as https://api.example.com/v1.",
    );
  }
  return baseUrl;
}

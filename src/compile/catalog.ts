import type { ManifestTool } from "../manifest/tool-schema.js";
import { CONTROLS } from "../runtime/call/context/controls.js";
import { type Endpoint, exceeds, lowestRisk, RISKS, type Risk } from "../runtime/plan/endpoint.js";
import type { Restriction } from "../runtime/plan/plan.js";
import { listRouteOperations } from "../runtime/plan/route.js";
import type { Schema } from "../runtime/plan/schema.js";
import type { Tool } from "../runtime/plan/tool.js";
import { defined, own, pickBy } from "../runtime/text/json.js";
import type { Compilation } from "./compilation.js";
import { tagDescription } from "./listing/description.js";
import { isPassedOn } from "./tool/unwrap.js";

export const SEARCH_TOOL = "search_operations";

const RUNNERS: Record<Risk, { usecase: string; note: string; controls: (keyof typeof CONTROLS)[] }> = {
  read: { usecase: "only reads", note: "", controls: ["resume", "response_format", "response_filter"] },
  write: {
    usecase: "creates or changes something",
    note: "",
    controls: ["dry_run", "confirm", "response_filter"],
  },
  destructive: {
    usecase: "deletes, revokes or cancels something",
    note: " First returns a preview and a confirm token.",
    controls: ["dry_run", "confirm", "response_filter"],
  },
};

const runnerName = (risk: Risk): string => `run_${risk}_operation`;

export const CATALOG_TOOL_NAMES = [SEARCH_TOOL, ...RISKS.map(runnerName)];

/** The search, and a runner for each risk that some operation has. */
export function buildCatalogTools(endpoints: Endpoint[]): Tool[] {
  const search: Tool = {
    definition: {
      name: SEARCH_TOOL,
      description: tagDescription(
        `Find the operation for a task that no other tool does, among ${endpoints.length}.`,
        'Say it as a verb and a noun. Each match names its tool and arguments; an operation\'s name as the query gives its whole schema. Example: {"query":"update a setting"}',
      ),
      inputSchema: { type: "object", properties: { query: { type: "string" } }, required: ["query"] },
      annotations: { readOnlyHint: true, destructiveHint: false },
    },
    risk: "read",
    routes: [],
    catalog: "search",
  };
  return [
    search,
    ...RISKS.filter((risk) => endpoints.some((one) => one.risk === risk || one.apparentRisk === risk)).map(
      runner,
    ),
  ];
}

function runner(risk: Risk): Tool {
  const { usecase, note, controls } = RUNNERS[risk];
  const properties: Record<string, Schema> = {
    operation: { type: "string" },
    arguments: { type: "object" },
    ...Object.fromEntries(controls.map((name) => [name, CONTROLS[name]])),
  };
  return {
    definition: {
      name: runnerName(risk),
      description: tagDescription(
        `Run an operation that ${usecase}.`,
        `Take its name and arguments from ${SEARCH_TOOL} or from a result's next.${note}`,
      ),
      inputSchema: { type: "object", properties, required: ["operation"] },
      annotations: { readOnlyHint: risk === "read", destructiveHint: risk !== "read" },
    },
    risk,
    routes: [],
    catalog: "run",
  };
}

/** What a listed tool holds back, the catalog must hold back too. */
export function findRestrictions({ manifest, endpoints, api }: Compilation, tools: Tool[]): Restriction[] {
  return tools.flatMap((tool) => {
    const written = own(manifest.tools, tool.definition.name);
    return tool.routes.flatMap((route) => {
      const called = [...new Set(listRouteOperations(route))].flatMap((id) => endpoints.get(id) ?? []);
      // The reads that a guarded workflow makes on its way are not what it guards.
      const guarded = called.some(({ risk }) => risk !== "read")
        ? called.filter(({ risk }) => risk !== "read")
        : called;
      return called.flatMap((endpoint): Restriction[] => {
        const passed = route.steps.find((step) => step.operation === endpoint.id && !step.part)?.with;
        const held =
          isPlain(written) && passed
            ? Object.keys(
                pickBy(
                  endpoint.fields,
                  ({ schema, fixed }, name) =>
                    !isPassedOn(passed[name], schema, api.schemas) && (fixed === undefined || name in passed),
                ),
              )
            : [];
        const isRaised =
          written?.risk !== undefined &&
          guarded.every((one) =>
            exceeds(route.risk, written.risk === "destructive" ? lowestRisk(one) : one.risk),
          );
        const isWhole =
          held.some((name) => passed?.[name] !== undefined) ||
          (guarded.includes(endpoint) && (tool.guards || isRaised));
        const restriction = {
          operation: endpoint.id,
          tool: tool.definition.name,
          arguments: isWhole ? undefined : held,
        };
        return isWhole || held.length > 0 ? [defined(restriction)] : [];
      });
    });
  });
}

const isPlain = (tool?: ManifestTool): boolean => !tool?.steps && !tool?.handler;

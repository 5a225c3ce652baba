import { CONTROLS } from "../runtime/call/context/controls.js";
import { type Endpoint, RISKS, type Risk } from "../runtime/plan/endpoint.js";
import type { Schema } from "../runtime/plan/schema.js";
import type { Tool } from "../runtime/plan/tool.js";
import { tagDescription } from "./listing/description.js";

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
    note: " A destructive operation first returns a preview and a confirm token. Others run at once.",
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

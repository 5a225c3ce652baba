import type { ManifestTool } from "../../manifest/tool-schema.js";
import { requiredInputs } from "../../runtime/call/arguments/choose-route.js";
import { CONTROLS } from "../../runtime/call/context/controls.js";
import { findDestructiveArgument } from "../../runtime/call/gate/value-risk.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import type { OperationRegistry } from "../../runtime/plan/operation-registry.js";
import { listRouteOperations } from "../../runtime/plan/route.js";
import { flatten, getItemSchema, listTypes, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import type { ListedSchema, Tool, ToolDefinition } from "../../runtime/plan/tool.js";
import { defined, pickBy } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";
import { listedInputs, listLostNames } from "./inputs.js";
import { findRareArguments } from "./main-arguments.js";
import { showMany } from "./many.js";
import { listedSchema } from "./schema.js";

export const MAX_SCHEMA_BYTES = 5000;

/** Only the envelope is described, since real APIs differ from their specs and a client rejects any mismatch. */
const OUTPUT_SCHEMA: ListedSchema = {
  type: "object",
  properties: {
    summary: { type: "string" },
    data: { description: "What the API answered." },
    page: { type: "object", properties: { returned: { type: "integer" }, total: { type: "integer" } } },
    warnings: { type: "array", items: { type: "string" } },
    next: { type: "array", items: { type: "object" } },
  },
  required: ["summary"],
};

/** A tool's entry in `tools/list`. */
export function defineTool(
  { entities }: Compilation,
  registry: OperationRegistry,
  name: string,
  description: string,
  tool: Omit<Tool, "definition">,
  written: ManifestTool,
  { maxBytes, maxArguments }: { maxBytes: number; maxArguments?: number },
): ToolDefinition {
  const { routes, risk } = tool;
  const endpoints = routes.flatMap(listRouteOperations).flatMap((id) => registry.find(id) ?? []);
  const writes = endpoints.filter((endpoint) => endpoint.risk !== "read");
  const onlyAdds =
    risk === "write" &&
    !written.handler &&
    writes.every(({ role, method }) => role === "create" && method === "POST");
  const actions = routes.flatMap(({ action }) => action ?? []);
  const required = routes[0]
    ? requiredInputs(routes[0]).filter((input) => routes.every(({ inputs }) => inputs[input]?.required))
    : [];
  const properties = {
    ...(actions.length > 0 && { action: { type: "string", enum: actions } satisfies Schema }),
    ...showMany(listedInputs(registry, routes, endpoints, entities), routes),
    ...listedControls(tool, endpoints, registry.schemas),
  };
  return defined({
    name,
    title: written.title,
    description,
    inputSchema: listedSchema(
      properties,
      actions.length > 0 ? ["action", ...required] : required,
      registry.schemas,
      maxBytes,
      maxArguments === undefined ? [] : findRareArguments(registry, routes, endpoints, maxArguments),
      listLostNames(registry, routes),
    ),
    outputSchema: written.outputSchema ? OUTPUT_SCHEMA : undefined,
    annotations: {
      readOnlyHint: risk === "read",
      destructiveHint: risk !== "read" && !onlyAdds,
      ...(risk !== "read" &&
        writes.length > 0 &&
        writes.every(({ repeatable }) => repeatable) && { idempotentHint: true }),
      ...written.annotations,
    },
  });
}

/** Every tool accepts all controls, but lists only those that are useful for it. */
function listedControls(
  { risk, routes, guards }: Omit<Tool, "definition">,
  endpoints: Endpoint[],
  schemas: Schemas,
): Record<string, Schema> {
  const mayDestroy = endpoints.some(({ fields }) =>
    Object.entries(fields).some(([name, { schema }]) => couldDestroy(name, schema, schemas)),
  );
  const isWrite = risk !== "read";
  // How many writes these make, and which, is known only when they run.
  const isOpenEnded = routes.some(({ handler, many }) => handler !== undefined || many !== undefined);
  const isLong =
    isOpenEnded || routes.some(({ steps }) => steps.length > 1 || steps[0]?.forEach !== undefined);
  const reads = routes.some((route) => route.risk === "read");
  const useful = {
    dry_run: isWrite,
    confirm:
      risk === "destructive" ||
      guards?.some(({ kind }) => kind === "confirm") ||
      (isWrite && (mayDestroy || isOpenEnded)),
    resume: isWrite ? isLong : endpoints.some(({ paging }) => paging?.style === "link" && !paging.argument),
    response_format: reads,
    response_filter: true,
  };
  return pickBy<Schema>(CONTROLS, (_, name) => Boolean(useful[name as keyof typeof useful]));
}

function couldDestroy(name: string, schema: Schema, schemas: Schemas): boolean {
  const types = listTypes(getItemSchema(schema, schemas) ?? schema, schemas);
  const values = flatten(schema, schemas).enum ?? ["delete", true];
  return (
    types.length === 0 ||
    types.includes("object") ||
    values.some((value) => findDestructiveArgument(value, name))
  );
}

import type { ManifestTool } from "../manifest/tool-schema.js";
import { prose } from "../openapi/prose.js";
import { requiredInputs } from "../runtime/arguments/choose-route.js";
import { CONTROLS } from "../runtime/arguments/controls.js";
import { FILE_ARGUMENT_NOTE } from "../runtime/http/files.js";
import { defined, pickBy, stringifyShown } from "../runtime/json.js";
import type { Directory, Parameter } from "../runtime/plan/directory.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import { operationsOf } from "../runtime/plan/route.js";
import type { ListedSchema, Route, Tool, ToolDefinition } from "../runtime/plan/tool.js";
import { eitherOf, flatten, itemsOf, type Schema, type Schemas, typesOf } from "../runtime/schema.js";
import { words } from "../runtime/words.js";
import { listedSchema } from "./listed-schema.js";

export const MAX_SCHEMA_BYTES = 5000;

/** Only the envelope is promised: real APIs stray from their specs, and a client rejects what strays. */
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
  directory: Directory,
  name: string,
  description: string,
  tool: Omit<Tool, "definition">,
  written: ManifestTool,
  maxBytes: number,
): ToolDefinition {
  const { routes, risk } = tool;
  const endpoints = routes.flatMap(operationsOf).flatMap((id) => directory.find(id) ?? []);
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
    ...listedInputs(directory, routes, endpoints),
    ...listedControls(tool, endpoints),
  };
  return defined({
    name,
    title: written.title,
    description,
    inputSchema: listedSchema(
      properties,
      actions.length > 0 ? ["action", ...required] : required,
      directory.schemas,
      maxBytes,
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

/** Every tool takes all of them; each lists those that it has a use for. */
function listedControls(
  { risk, routes, guards }: Omit<Tool, "definition">,
  endpoints: Endpoint[],
): Record<string, Schema> {
  const isWrite = risk !== "read";
  const isLong = routes.some(({ steps }) => steps.length > 1 || steps[0]?.forEach !== undefined);
  const reads = routes.some((route) => route.risk === "read");
  const useful = {
    dry_run: isWrite,
    confirm: isWrite || guards?.some(({ kind }) => kind === "confirm"),
    resume: isWrite ? isLong : endpoints.some(({ paging }) => paging?.style === "link" && !paging.argument),
    response_format: reads,
    response_filter: reads,
  };
  return pickBy<Schema>(CONTROLS, (_, name) => Boolean(useful[name as keyof typeof useful]));
}

function listedInputs(directory: Directory, routes: Route[], endpoints: Endpoint[]): Record<string, Schema> {
  const found = new Map<string, Schema[]>();
  for (const [name, parameter] of routes.flatMap((route) => Object.entries(directory.parametersOf(route)))) {
    const isSuppliedByUs =
      parameter.field?.in === "header" &&
      endpoints.some(({ idempotencyHeader }) => idempotencyHeader === parameter.field?.name);
    if (!isSuppliedByUs)
      found.set(name, [...(found.get(name) ?? []), shownSchema(parameter, directory.schemas)]);
  }
  return Object.fromEntries([...found].map(([name, options]) => [name, merged(options, directory.schemas)]));
}

/** Routes that differ only in how they describe an argument share one schema for it. */
function merged(options: Schema[], schemas: Schemas): Schema {
  const flats = options.map((option) => flatten(option, schemas));
  const byShape = new Map(
    flats
      .toReversed()
      .map((flat) => [stringifyShown({ ...flat, description: 0, examples: 0, title: 0 }), flat]),
  );
  const description = flats.find((flat) => flat.description)?.description;
  const shapes = [...byShape.values()].reverse().map((flat) => defined({ ...flat, description: undefined }));
  return options.length === 1 && options[0] ? options[0] : defined({ ...eitherOf(shapes), description });
}

function shownSchema(
  { schema, field, entity, date, description, default: fallback }: Parameter,
  schemas: Schemas,
): Schema {
  const flat = flatten(schema, schemas);
  const items = itemsOf(schema, schemas);
  const about = description ?? prose(flat.description ?? "", 160);
  const noted = (note: string): string =>
    [about && (/[.!?]$/.test(about) ? about : `${about}.`), note].filter(Boolean).join(" ");
  const common = defined({ default: fallback });
  const orNull = (shown: Schema): Schema =>
    field?.in === "body" && typesOf(schema, schemas).includes("null")
      ? { ...shown, type: [...[shown.type ?? []].flat(), "null"] }
      : shown;

  if (entity !== undefined) {
    const idTypes = typesOf(items ?? schema, schemas).filter((type) => type !== "null");
    const one: Schema = { type: String(idTypes) === "string" ? "string" : ["string", "integer"] };
    const noun = words(entity).join(" ");
    const text = description ?? (items ? `Each a ${noun}'s name or ID.` : `The ${noun}'s name or ID.`);
    const shown = items
      ? defined<Schema>({ type: "array", items: one, minItems: flat.minItems, maxItems: flat.maxItems })
      : one;
    return orNull({ ...shown, ...common, description: text });
  }
  if (date) {
    const type: Schema["type"] = field?.date?.startsWith("unix") ? ["string", "integer"] : "string";
    return orNull({ type, ...common, description: noted('ISO date, "7d", "yesterday" or "this week".') });
  }
  const isFile = flatten(items ?? schema, schemas).format === "binary";
  const text = isFile ? noted(FILE_ARGUMENT_NOTE) : description;
  return text === undefined && fallback === undefined
    ? schema
    : defined({ ...flat, ...common, description: text ?? flat.description });
}

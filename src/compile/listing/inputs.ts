import { prose } from "../../openapi/prose.js";
import { describesSyntax } from "../../runtime/catalog/signatures/notes.js";
import { FILE_ARGUMENT_NOTE } from "../../runtime/http/files.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import type { InputParameter, OperationRegistry } from "../../runtime/plan/operation-registry.js";
import type { Plan } from "../../runtime/plan/plan.js";
import { findLostName } from "../../runtime/plan/route.js";
import {
  flatten,
  getItemSchema,
  listTypes,
  type Schema,
  type Schemas,
  toUnion,
} from "../../runtime/plan/schema.js";
import type { Route } from "../../runtime/plan/tool.js";
import { sortByScore } from "../../runtime/text/collections.js";
import { defined, own, stringifyShown } from "../../runtime/text/json.js";
import { showNames } from "./names.js";

/** The inputs of all routes as the model is to see them, before they are shortened to fit. */
export function listedInputs(
  registry: OperationRegistry,
  routes: Route[],
  endpoints: Endpoint[],
  entities: Plan["entities"],
): Record<string, Schema> {
  const found = new Map<string, Schema[]>();
  for (const [name, parameter] of routes.flatMap((route) => Object.entries(registry.getParameters(route)))) {
    const isSuppliedByUs =
      parameter.field?.in === "header" &&
      endpoints.some(({ idempotencyHeader }) => idempotencyHeader === parameter.field?.name);
    if (isSuppliedByUs) continue;
    const shown = shownSchema(parameter, registry.schemas, entities);
    // A client may fill a listed default in, which would overwrite the value that a merge keeps.
    const { default: fallback, ...plain } = flatten(shown, registry.schemas);
    found.set(name, [
      ...(found.get(name) ?? []),
      parameter.isMerged && fallback !== undefined ? plain : shown,
    ]);
  }
  return Object.fromEntries(
    [...found].map(([name, options]) => [
      name,
      markActions(merged(options, registry.schemas), name, routes, registry.schemas),
    ]),
  );
}

/** Says which actions take an optional argument, where not all do. The description says what each one requires. */
function markActions(schema: Schema, name: string, routes: Route[], schemas: Schemas): Schema {
  const takers = routes.filter(({ action, inputs }) => action !== undefined && own(inputs, name));
  if (takers.length === routes.length || takers.every(({ inputs }) => inputs[name]?.required)) return schema;
  const flat = flatten(schema, schemas);
  const mark = `(${takers.map(({ action }) => action).join(", ")})`;
  return { ...flat, description: `${mark} ${flat.description ?? ""}`.trim() };
}

/** By input, the API's name for it where the input's own name has lost that. */
export function listLostNames(registry: OperationRegistry, routes: Route[]): Record<string, string> {
  const parameters = routes.flatMap((route) => Object.entries(registry.getParameters(route)));
  const lost = parameters.map(([name, { field }]) => [name, findLostName(field)]);
  return Object.fromEntries(lost.filter(([, apiName]) => apiName !== undefined));
}

const isInstructive = (text: string): boolean => describesSyntax(text) || text.includes("name or ID");

/** Routes that differ only in how they describe an argument share one schema for it. */
function merged(options: Schema[], schemas: Schemas): Schema {
  const flats = options.map((option) => flatten(option, schemas));
  const byShape = new Map(
    flats
      .toReversed()
      .map((flat) => [stringifyShown({ ...flat, description: 0, examples: 0, title: 0 }), flat]),
  );
  // The shortest is the likeliest to hold for them all: "The name" rather than "The name of the new label".
  const [description] = sortByScore(
    flats.flatMap((flat) => flat.description || []),
    (text) => (isInstructive(text) ? 0 : -text.length),
  );
  const shapes = [...byShape.values()].reverse().map((flat) => defined({ ...flat, description: undefined }));
  return options.length === 1 && options[0] ? options[0] : defined({ ...toUnion(shapes), description });
}

function shownSchema(
  { schema, field, entity, date, description, default: fallback }: InputParameter,
  schemas: Schemas,
  entities: Plan["entities"],
): Schema {
  const flat = flatten(schema, schemas);
  const items = getItemSchema(schema, schemas);
  const about = description ?? prose(flat.description ?? "", 160);
  const noted = (note: string): string =>
    [about && (/[.!?]$/.test(about) ? about : `${about}.`), note].filter(Boolean).join(" ");
  const common = defined({ default: fallback });
  const orNull = (shown: Schema): Schema =>
    field?.in === "body" && listTypes(schema, schemas).includes("null")
      ? { ...shown, type: [...[shown.type ?? []].flat(), "null"] }
      : shown;

  if (entity !== undefined) {
    const takesMe = own(entities, entity)?.me !== undefined;
    const { description: note = "", type, ...shown } = showNames(schema, entity, schemas, takesMe);
    // The spec's words for an ID would contradict the note, and the manifest's may say it already.
    const isAboutIds = /\b(ids?|identifier)\b/i.test(about) && !description && !field?.separator;
    const text = /\bname/i.test(description ?? "") ? about : isAboutIds ? note : noted(note);
    const types = [type ?? []].flat().filter((one) => one !== "null");
    return orNull({ ...shown, type: types, ...common, description: text });
  }
  if (date) {
    const type: Schema["type"] = field?.date?.startsWith("unix") ? ["string", "integer"] : "string";
    return orNull({
      type,
      ...common,
      description: noted(
        field?.in === "body"
          ? 'ISO date, "tomorrow" or "in 2d".'
          : 'ISO date, "7d", "yesterday" or "this week".',
      ),
    });
  }
  const isFile = flatten(items ?? schema, schemas).format === "binary";
  const text = isFile ? noted(FILE_ARGUMENT_NOTE) : description;
  return text === undefined && fallback === undefined
    ? schema
    : defined({ ...flat, ...common, description: text ?? flat.description });
}

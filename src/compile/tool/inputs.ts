import type { Path } from "../../manifest/location.js";
import type { ManifestInput } from "../../manifest/tool-schema.js";
import { checkArguments } from "../../runtime/call/arguments/check.js";
import { CONTROLS } from "../../runtime/call/context/controls.js";
import type { Field, Reference } from "../../runtime/plan/endpoint.js";
import { findBoundArgument, periodEdge } from "../../runtime/plan/route.js";
import { getItemSchema, type JsonType, listTypes, type Schema } from "../../runtime/plan/schema.js";
import type { Input, Step } from "../../runtime/plan/tool.js";
import { defined, isRecord, mapValues, own, stringifyShown } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";
import { getIdSchema } from "../entities/entities.js";
import { indexEntities } from "../entities/entity-index.js";
import { markDeeply, markLazily } from "../entities/marks.js";
import { isPlainName } from "../listing/schema-keywords.js";

/** The inputs of a workflow or a handler. An input's missing keys come from the argument that it is passed to. */
export function compileInputs(
  compilation: Compilation,
  declared: Record<string, ManifestInput>,
  steps: Step[],
  path: Path,
): Record<string, Input> {
  return mapValues(declared, (input, name): Input => {
    const at = [...path, name];
    checkInputName(compilation, name, Object.keys(CONTROLS), at, "key");
    const { entity: outer, required, default: fallback, description, format, ...keywords } = input;
    const entityName = outer ?? (keywords.items?.entity as string | undefined);
    const field = passedTo(compilation, steps, name);
    const isDate = format === "relative-date" || (field?.date !== undefined && !format && !keywords.type);
    const entity =
      entityName === undefined
        ? keywords.type
          ? undefined
          : field?.entity
        : requireEntity(compilation, entityName, [...at, "entity"]);
    const written = readInnerKeys(
      compilation,
      defined({ ...keywords, format: isDate ? undefined : format }) as Schema,
      at,
    );
    const schema = isDate
      ? { type: "string" as const }
      : buildInputSchema(compilation, written, entity, field);
    const date = isDate ? periodEdge(name) : undefined;
    const compiled = defined({
      schema,
      description,
      required: (required && fallback === undefined) || undefined,
      default: fallback,
      ...chooseReference(compilation, entity, field),
      date,
    });
    if (fallback !== undefined) checkValue(compilation, fallback, compiled, [...at, "default"]);
    return compiled;
  });
}

/** An input that is passed to an argument is sent the field of the record which that argument takes. */
function chooseReference(compilation: Compilation, entity: string | undefined, field?: Field): Reference {
  if (entity === undefined || !field) return { entity };
  if (field.entity === entity) return { entity, key: field.key, search: field.search };
  return indexEntities(compilation).describeReference(entity, field);
}

/** Reads `entity` and `format: relative-date` in the `properties` and `items` of an input, at any depth. */
function readInnerKeys(compilation: Compilation, schema: Schema, path: Path): Schema {
  const read = (inner: Schema, at: Path): Schema => {
    if (!isRecord(inner)) return inner;
    const { entity: name, format, ...rest } = readInnerKeys(compilation, inner, at);
    if (format === "relative-date") return { ...rest, type: "string", date: "date-time" };
    const entity =
      name === undefined ? undefined : requireEntity(compilation, String(name), [...at, "entity"]);
    if (entity === undefined) return defined({ ...rest, format });
    return defined({ ...buildInputSchema(compilation, rest, entity), description: rest.description, entity });
  };
  const { properties, items } = schema;
  const inner = items && read(items, [...path, "items"]);
  return defined({
    ...schema,
    properties:
      properties && mapValues(properties, (part, name) => read(part, [...path, "properties", name])),
    items: inner && defined({ ...inner, entity: undefined }),
    // A list of names is marked as a whole.
    entity: schema.entity ?? inner?.entity,
  });
}

function passedTo({ endpoints }: Compilation, steps: Step[], input: string): Field | undefined {
  return steps
    .map((step) => own(endpoints.get(step.operation ?? "")?.fields, findBoundArgument(step, input) ?? ""))
    .find(Boolean);
}

function buildInputSchema(
  compilation: Compilation,
  written: Schema,
  entityName: string | undefined,
  field?: Field,
): Schema {
  const entity = own(compilation.entities, entityName ?? "");
  if (!entity) {
    const isOpen = /^(object|array)$/.test(String(written.type)) && !written.properties && !written.items;
    // The fields of an object that is passed on whole are the argument's, with their names and dates.
    const isLike =
      isOpen && field && listTypes(field.schema, compilation.api.schemas).includes(written.type as JsonType);
    if (written.type && !isLike) return written;
    if (field) return { ...field.schema, ...written };
    return written.enum || written.properties || written.items ? written : { type: "string", ...written };
  }
  const fieldItems = field && getItemSchema(field.schema, compilation.api.schemas);
  const id = fieldItems ?? field?.schema ?? getIdSchema(compilation, entity);
  const isList = written.type === "array" || (!written.type && fieldItems);
  return isList
    ? defined({ type: "array", items: id, minItems: written.minItems, maxItems: written.maxItems })
    : id;
}

export function checkInputName(
  { diagnostics }: Compilation,
  name: string,
  taken: string[],
  path: Path,
  part?: "key",
): void {
  if (taken.includes(name))
    diagnostics.error(path, `the argument name "${name}" is taken.`, "Choose another.", part);
  else if (!isPlainName(name)) {
    diagnostics.error(
      path,
      `clients refuse the argument name ${JSON.stringify(name)}.`,
      "Use up to 64 letters, digits and _.",
      part,
    );
  }
}

export function requireEntity(
  { manifest, diagnostics }: Compilation,
  name: string,
  path: Path,
): string | undefined {
  if (own(manifest.entities, name)) return name;
  diagnostics.unknown(path, "there is no entity", name, Object.keys(manifest.entities ?? {}));
  return undefined;
}

/** A value written in the manifest must be one that the model could have sent. */
export function checkValue(
  compilation: Compilation,
  value: unknown,
  target: { schema: Schema; entity?: string; date?: string },
  path: Path,
): void {
  if (stringifyShown(value).includes("${{")) return;
  const isSentAsWritten = path.at(-1) !== "default";
  const parameter = {
    schema: isSentAsWritten ? target.schema : markDeeply(compilation, target.schema),
    entity: isSentAsWritten ? undefined : target.entity,
    date: target.date ? ("start" as const) : undefined,
  };
  const schemas = isSentAsWritten ? compilation.api.schemas : markLazily(compilation);
  for (const { argument, problem } of checkArguments({ value }, { value: parameter }, schemas).issues) {
    const where = path.slice(-2).join(".") + argument.slice("value".length);
    compilation.diagnostics.error(path, `${where} does not fit.`, problem);
  }
}

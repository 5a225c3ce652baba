import type { Path } from "../../manifest/location.js";
import type { ManifestInput } from "../../manifest/tool-schema.js";
import { checkArguments } from "../../runtime/call/arguments/check.js";
import { CONTROLS } from "../../runtime/call/context/controls.js";
import type { Field } from "../../runtime/plan/endpoint.js";
import { findBoundArgument, periodEdge } from "../../runtime/plan/route.js";
import { getItemSchema, type Schema } from "../../runtime/plan/schema.js";
import type { Input, Step } from "../../runtime/plan/tool.js";
import { defined, mapValues, own, stringifyShown } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";
import { getIdSchema } from "../entities.js";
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
    const { entity: entityName, required, default: fallback, description, format, ...keywords } = input;
    const field = passedTo(compilation, steps, name);
    const isDate = format === "relative-date" || (field?.date !== undefined && !format && !keywords.type);
    const entity =
      entityName === undefined
        ? keywords.type
          ? undefined
          : field?.entity
        : requireEntity(compilation, entityName, [...at, "entity"]);
    const written = defined({ ...keywords, format: isDate ? undefined : format }) as Schema;
    const schema = isDate
      ? { type: "string" as const }
      : buildInputSchema(compilation, written, entity, field);
    const date = isDate ? periodEdge(name) : undefined;
    const compiled = defined({
      schema,
      description,
      required: (required && fallback === undefined) || undefined,
      default: fallback,
      entity,
      date,
    });
    if (fallback !== undefined) checkValue(compilation, fallback, compiled, [...at, "default"]);
    return compiled;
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
    if (written.type) return written;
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
  { api, diagnostics }: Compilation,
  value: unknown,
  target: { schema: Schema; entity?: string; date?: string },
  path: Path,
): void {
  if (stringifyShown(value).includes("${{")) return;
  const isSentAsWritten = path.at(-1) !== "default";
  const parameter = {
    schema: target.schema,
    entity: isSentAsWritten ? undefined : target.entity,
    date: target.date ? ("start" as const) : undefined,
  };
  for (const { argument, problem } of checkArguments({ value }, { value: parameter }, api.schemas).issues) {
    const where = path.slice(-2).join(".") + argument.slice("value".length);
    diagnostics.error(path, `${where} does not fit.`, problem);
  }
}

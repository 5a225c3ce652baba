import { isRecord } from "../../runtime/json.js";
import type { JsonType, Schema } from "../../runtime/schema.js";
import type { Faults } from "../faults.js";
import { kindOf } from "../media.js";
import { flagOf, type SpecNode, textOf } from "../node.js";
import { asTypeOf } from "./values.js";

/** JSON Schema's types, and the names that specs borrow from programming languages. */
const TYPES = new Map<string, JsonType>(
  Object.entries({
    string: ["string", "file", "text", "date", "datetime", "date-time", "uuid"],
    integer: ["integer", "int", "long", "int32", "int64"],
    number: ["number", "float", "double", "decimal"],
    boolean: ["boolean", "bool"],
    object: ["object"],
    array: ["array", "list"],
    null: ["null"],
  }).flatMap(([type, names]) => names.map((name): [string, JsonType] => [name, type as JsonType])),
);

const text = (value: unknown): string | undefined => (typeof value === "object" ? undefined : textOf(value));

function number(value: unknown): number | undefined {
  const parsed = typeof value === "string" && value.trim() ? Number(value) : value;
  return typeof parsed === "number" && Number.isFinite(parsed) ? parsed : undefined;
}

const numberWhere =
  (holds: (value: number) => boolean) =>
  (value: unknown): number | undefined =>
    holds(number(value) ?? Number.NaN) ? number(value) : undefined;

const count = numberWhere((value) => Number.isInteger(value) && value >= 0);

/** The keywords that are copied as they are. Each reader gives undefined for an invalid value. */
const PLAIN = new Map<string, (value: unknown) => unknown>(
  Object.entries({
    title: text,
    description: text,
    format: text,
    pattern: text,
    deprecated: flagOf,
    readOnly: flagOf,
    writeOnly: flagOf,
    uniqueItems: flagOf,
    minimum: number,
    maximum: number,
    exclusiveMinimum: (value: unknown) => flagOf(value) ?? number(value),
    exclusiveMaximum: (value: unknown) => flagOf(value) ?? number(value),
    multipleOf: numberWhere((value) => value > 0),
    minLength: count,
    maxLength: count,
    minItems: count,
    maxItems: count,
    minProperties: count,
    maxProperties: count,
  }),
);

/** The keywords of a schema that hold no other schema. */
export function readKeywords(node: SpecNode, faults: Faults): Schema {
  const written = node.value as Record<string, unknown>;
  const schema: Schema & Record<string, unknown> = {};
  if (written.type !== undefined) readType(node.get("type"), schema, faults);
  for (const key in written) {
    const read = PLAIN.get(key);
    if (!read || written[key] === null) continue;
    const value = read(written[key]);
    // A description may be a `$ref` to a page of prose, which is not worth a warning.
    if (value === undefined && key !== "description") faults.note("keyword", node.get(key));
    if (value !== undefined && value !== false && value !== "") schema[key] = value;
  }
  moveExclusive(schema, "minimum", "exclusiveMinimum");
  moveExclusive(schema, "maximum", "exclusiveMaximum");
  readContent(node, schema);
  readValues(node, schema, faults);
  return schema;
}

function readType(node: SpecNode, schema: Schema, faults: Faults): void {
  const names = Array.isArray(node.value) ? node.value : [node.value];
  // Unquoted in YAML, the type "null" is the value null.
  const types = names.map((name) => TYPES.get(name === null ? "null" : textOf(name).toLowerCase()));
  const known = [...new Set(types)].filter((type) => type !== undefined);
  if (types.includes(undefined)) faults.note("keyword", node);
  else if (node.exists && known.length > 0) schema.type = known.length === 1 ? known[0] : known;
}

/** Before 3.1, `exclusiveMinimum` is a flag on `minimum`. */
function moveExclusive(schema: Record<string, unknown>, bound: string, exclusive: string): void {
  if (schema[exclusive] !== true) return;
  schema[exclusive] = schema[bound];
  delete schema[schema[bound] === undefined ? exclusive : bound];
}

/** Each version has its own way to say "a file" and "base64". */
function readContent(node: SpecNode, schema: Schema): void {
  const mediaType = node.text("contentMediaType");
  if (node.text("contentEncoding") === "base64") schema.format = "byte";
  if (node.raw("contentEncoding")) return;
  const isBinary = mediaType !== "" && (schema.type === undefined || /binary|any/.test(kindOf(mediaType)));
  if (!isBinary && node.raw("type") !== "file" && schema.format !== "binary") return;
  schema.type ??= "string";
  if ([schema.type].flat().includes("string")) schema.format = "binary";
}

function readValues(node: SpecNode, schema: Schema, faults: Faults): void {
  const written = node.value as Record<string, unknown>;
  const typed = (values: unknown[]): unknown[] => values.map((value) => asTypeOf(schema, value));
  const options = written.const === undefined ? written.enum : [written.const];
  if (Array.isArray(options) && options.length > 0) schema.enum = [...new Set(typed(options))];
  else if (options !== undefined && options !== null) faults.note("keyword", node.get("enum"));
  if (written.default !== undefined && written.default !== null)
    schema.default = asTypeOf(schema, written.default);

  const { example = written["x-example"], examples } = written;
  if (example === undefined && examples === undefined) return;
  const named = isRecord(examples)
    ? Object.values(examples).map((one) => (isRecord(one) ? one.value : one))
    : [];
  const all = [example, ...(Array.isArray(examples) ? examples : named)].filter(
    (one) => one !== undefined && one !== null,
  );
  if (all.length > 0) schema.examples = typed(all);
}

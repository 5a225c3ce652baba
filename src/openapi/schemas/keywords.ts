import type { JsonType, Schema } from "../../runtime/plan/schema.js";
import { defined } from "../../runtime/text/json.js";
import type { SpecFaults } from "../faults.js";
import { classifyMediaType } from "../media-kind.js";
import { type SpecNode, toFlag, toText } from "../node.js";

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

function type(value: unknown): Schema["type"] {
  if (!Array.isArray(value)) return TYPES.get(toText(value).toLowerCase());
  // Unquoted in YAML, the type "null" is the value null.
  const types = [
    ...new Set(value.map((name) => TYPES.get(name === null ? "null" : toText(name).toLowerCase()))),
  ];
  if (!types.every((one) => one !== undefined)) return undefined;
  return types.length > 1 ? types : types[0];
}

const text = (value: unknown): string | undefined => (typeof value === "object" ? undefined : toText(value));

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
    type,
    title: text,
    description: text,
    format: text,
    pattern: text,
    deprecated: toFlag,
    readOnly: toFlag,
    writeOnly: toFlag,
    uniqueItems: toFlag,
    minimum: number,
    maximum: number,
    exclusiveMinimum: (value: unknown) => toFlag(value) ?? number(value),
    exclusiveMaximum: (value: unknown) => toFlag(value) ?? number(value),
    multipleOf: numberWhere((value) => value > 0),
    minLength: count,
    maxLength: count,
    minItems: count,
    maxItems: count,
    minProperties: count,
    maxProperties: count,
  }),
);

/** Copies a keyword whose meaning does not depend on other keywords. */
export function copyKeyword(node: SpecNode, keyword: string, schema: Schema, faults: SpecFaults): void {
  const read = PLAIN.get(keyword);
  const written = read && (node.value as Record<string, unknown>)[keyword];
  if (!read || written === null || written === undefined) return;
  const value = read(written);
  // A description may be a `$ref` to a page of prose, which is not worth a warning.
  if (value === undefined && keyword !== "description") faults.note("keyword", node.get(keyword));
  if (value !== undefined && value !== false && value !== "")
    (schema as Record<string, unknown>)[keyword] = value;
  if (written === "file" && keyword === "type") schema.format = "binary";
}

/** Before 3.1, `exclusiveMinimum` is a flag on `minimum`. */
export function readBounds(_node: SpecNode, schema: Schema): void {
  for (const [bound, exclusive] of [
    ["minimum", "exclusiveMinimum"],
    ["maximum", "exclusiveMaximum"],
  ] as const) {
    if (typeof schema[exclusive] !== "boolean") continue;
    schema[exclusive] = schema[bound];
    delete schema[schema[bound] === undefined ? exclusive : bound];
  }
}

/** Normalizes the ways in which each version marks a file or base64 content. */
export function readContent(node: SpecNode, schema: Schema): void {
  const encoding = node.text("contentEncoding");
  const mediaType = node.text("contentMediaType");
  if (encoding === "base64") schema.format = "byte";
  if (encoding && encoding !== "binary") return;
  const isBinary =
    mediaType !== "" && (schema.type === undefined || /binary|any/.test(classifyMediaType(mediaType)));
  if (!isBinary && node.raw("type") !== "file" && schema.format !== "binary") return;
  schema.type ??= "string";
  if ([schema.type].flat().includes("string")) schema.format = "binary";
}

export function readXml(node: SpecNode, schema: Schema): void {
  const xml = node.get("xml");
  const nodeType = xml.text("nodeType");
  schema.xml = defined({
    name: xml.text("name") || undefined,
    namespace: xml.text("namespace") || undefined,
    prefix: xml.text("prefix") || undefined,
    attribute: xml.flag("attribute") || nodeType === "attribute" || undefined,
    wrapped: xml.flag("wrapped") || (nodeType === "element" && schema.type === "array") || undefined,
  });
}

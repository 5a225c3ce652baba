// The keywords that hold instance values: `enum`, `const`, `default` and the examples.

import type { Schema } from "../../runtime/plan/schema.js";
import { isRecord } from "../../runtime/text/json.js";
import { type SpecNode, toFlag, toText } from "../node.js";
import type { SchemaReader } from "../read-context.js";

export function readValues(node: SpecNode, schema: Schema, { context }: SchemaReader): void {
  const options = node.raw("const") === undefined ? node.raw("enum") : [node.raw("const")];
  if (Array.isArray(options) && options.length > 0) {
    schema.enum = [...new Set(options.map((option) => coerceToSchemaType(schema, option)))];
  } else if (node.get("enum").exists) {
    context.faults.note("keyword", node.get("enum"));
  }
  if (node.get("default").exists) schema.default = coerceToSchemaType(schema, node.raw("default"));
}

export function readExamples(node: SpecNode, schema: Schema): void {
  const written = node.raw("examples") ?? [];
  const listed = isRecord(written)
    ? Object.values(written).map((one) => (isRecord(one) ? one.value : one))
    : written;
  const all = [node.raw("example") ?? node.raw("x-example")].concat(listed);
  const examples = all.filter((example) => example !== undefined && example !== null);
  if (examples.length > 0) schema.examples = examples.map((example) => coerceToSchemaType(schema, example));
}

/**
 * Coerces a value to its schema's type where the intent is clear, such as `200` for a string or `"10"` for an
 * integer. An integer beyond 2^53 stays text.
 */
export function coerceToSchemaType({ type }: Schema, value: unknown): unknown {
  const types = Array.isArray(type) ? type.filter((one) => one !== "null") : [type];
  if (types.length !== 1 || typeof value === "object") return value;
  const [wanted] = types;
  if (wanted === "string") return toText(value);
  if (wanted === "boolean") return toFlag(value) ?? value;
  if ((wanted !== "integer" && wanted !== "number") || typeof value !== "string") return value;
  const isExact = /^-?\d+(?:\.\d+)?$/.test(value) && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER;
  return isExact ? Number(value) : value;
}

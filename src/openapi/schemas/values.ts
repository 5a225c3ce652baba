// The keywords that hold values of the schema itself.

import type { Schema } from "../../runtime/plan/schema.js";
import { isRecord } from "../../runtime/text/json.js";
import { flagOf, type SpecNode, textOf } from "../node.js";
import type { SchemaReader } from "../reading.js";

export function readValues(node: SpecNode, schema: Schema, { reading }: SchemaReader): void {
  const options = node.raw("const") === undefined ? node.raw("enum") : [node.raw("const")];
  if (Array.isArray(options) && options.length > 0) {
    schema.enum = [...new Set(options.map((option) => asTypeOf(schema, option)))];
  } else if (node.get("enum").exists) {
    reading.faults.note("keyword", node.get("enum"));
  }
  if (node.get("default").exists) schema.default = asTypeOf(schema, node.raw("default"));
}

export function readExamples(node: SpecNode, schema: Schema): void {
  const written = node.raw("examples") ?? [];
  const listed = isRecord(written)
    ? Object.values(written).map((one) => (isRecord(one) ? one.value : one))
    : written;
  const all = [node.raw("example") ?? node.raw("x-example")].concat(listed);
  const examples = all.filter((example) => example !== undefined && example !== null);
  if (examples.length > 0) schema.examples = examples.map((example) => asTypeOf(schema, example));
}

/**
 * A value in its schema's type, where it was plainly meant so: `200` for a string, `"10"` for an
 * integer. An integer beyond 2^53 stays text.
 */
export function asTypeOf({ type }: Schema, value: unknown): unknown {
  const types = Array.isArray(type) ? type.filter((one) => one !== "null") : [type];
  if (types.length !== 1 || typeof value === "object") return value;
  const [wanted] = types;
  if (wanted === "string") return textOf(value);
  if (wanted === "boolean") return flagOf(value) ?? value;
  if ((wanted !== "integer" && wanted !== "number") || typeof value !== "string") return value;
  const isExact = /^-?\d+(?:\.\d+)?$/.test(value) && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER;
  return isExact ? Number(value) : value;
}

import type { JsonType, Schema } from "../../runtime/schema.js";

/** Makes a schema's type, enum and branches agree on whether it takes null. */
export function withNull(schema: Schema, isMarked: boolean): Schema {
  const isListed = Array.isArray(schema.type) && schema.type.includes("null");
  if (!isMarked && !isListed && !schema.enum?.includes(null)) return schema;

  if (schema.$ref !== undefined || schema.allOf) {
    // What it refers to would override its type, so null becomes a branch beside it.
    const {
      title,
      description,
      default: preset,
      examples,
      deprecated,
      readOnly,
      writeOnly,
      ...shape
    } = schema;
    const notes = Object.entries({
      title,
      description,
      default: preset,
      examples,
      deprecated,
      readOnly,
      writeOnly,
    });
    return {
      ...Object.fromEntries(notes.filter(([, note]) => note !== undefined)),
      anyOf: [shape, { type: "null" }],
    };
  }
  const type = schema.type ?? impliedType(schema);
  if (type && type !== "null" && !isListed) schema.type = [...[type].flat(), "null"];
  if (schema.enum && !schema.enum.includes(null)) schema.enum.push(null);
  if (schema.anyOf && !schema.anyOf.some((branch) => branch.type === "null"))
    schema.anyOf.push({ type: "null" });
  return schema;
}

function impliedType({ properties, additionalProperties, items }: Schema): JsonType | undefined {
  if (properties || additionalProperties) return "object";
  return items ? "array" : undefined;
}

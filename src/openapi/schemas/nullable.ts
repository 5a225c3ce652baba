import type { JsonType, Schema } from "../../runtime/plan/schema.js";
import { pickBy } from "../../runtime/text/json.js";
import type { SpecNode } from "../node.js";

const ANNOTATIONS = new Set([
  "title",
  "description",
  "default",
  "examples",
  "deprecated",
  "readOnly",
  "writeOnly",
  "xml",
]);

/** Makes a schema's type, enum and branches agree on whether it takes null. */
export function readNull(node: SpecNode, schema: Schema): void {
  const isListed = Array.isArray(schema.type) && schema.type.includes("null");
  const isMarked = node.flag("nullable") ?? node.flag("x-nullable");
  if (!isMarked && !isListed && !schema.enum?.includes(null)) return;

  if (schema.$ref !== undefined || schema.allOf) {
    // The referenced schema does not take null, so null is added as a branch beside it.
    const shape = pickBy({ ...schema }, (_, keyword) => !ANNOTATIONS.has(keyword));
    for (const keyword in shape) Reflect.deleteProperty(schema, keyword);
    schema.anyOf = [shape, { type: "null" }];
    return;
  }
  const type = schema.type ?? impliedType(schema);
  if (type && type !== "null" && !isListed) schema.type = [type, "null" as const].flat();
  if (schema.enum && !schema.enum.includes(null)) schema.enum.push(null);
  if (schema.anyOf?.every((branch) => branch.type !== "null")) schema.anyOf.push({ type: "null" });
}

function impliedType({ properties, additionalProperties, items }: Schema): JsonType | undefined {
  if (properties || additionalProperties) return "object";
  return items ? "array" : undefined;
}

import type { Operation, Response } from "../../openapi/api.js";
import { getItemSchema, type Schema, type Schemas, typeOfValue } from "../../runtime/plan/schema.js";
import { isRecord, mapValues } from "../../runtime/text/json.js";
import { propertiesIn } from "./shapes.js";

/** Lists the responses that mean success. `default` counts where the spec lists no 2xx or 3xx response. */
export function listSuccessResponses({ responses }: Operation): Response[] {
  const good = responses.filter(({ status }) => status.startsWith("2"));
  return good.length > 0 || responses.some(({ status }) => status.startsWith("3"))
    ? good
    : responses.filter(({ status }) => status === "default");
}

/** Returns the schema that the spec declares for a successful response. */
export function getSuccessSchema(operation: Operation): Schema | undefined {
  return listSuccessResponses(operation).find(({ schema }) => schema)?.schema;
}

/** Returns a successful response's schema, or a schema made from its example where the example shows more. */
export function inferResponseShape(operation: Operation, schemas: Schemas): Schema | undefined {
  const schema = getSuccessSchema(operation);
  const example = listSuccessResponses(operation).find((response) => response.example !== undefined)?.example;
  if (typeof example !== "object") return schema;
  const named = schema ? Object.keys(propertiesIn(schema, schemas)).length : 0;
  if (schema && (named > 1 || getItemSchema(schema, schemas))) return schema;
  const tellsMore = Object.keys(example ?? {}).length > named;
  return tellsMore ? inferExampleSchema(example, 0) : schema;
}

const MAX_DEPTH = 5;

function inferExampleSchema(value: unknown, depth: number): Schema {
  if (value === null || value === undefined || depth > MAX_DEPTH) return {};
  if (Array.isArray(value)) return { type: "array", items: inferExampleSchema(value[0], depth + 1) };
  if (!isRecord(value)) return { type: typeOfValue(value) };
  return { type: "object", properties: mapValues(value, (part) => inferExampleSchema(part, depth + 1)) };
}

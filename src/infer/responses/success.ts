import type { Operation, Response } from "../../openapi/api.js";
import { itemsOf, type Schema, type Schemas, typeOfValue } from "../../runtime/plan/schema.js";
import { isRecord, mapValues } from "../../runtime/text/json.js";
import { propertiesIn } from "./shapes.js";

/** The answers that mean success; `default` where the spec lists no other. */
export function successes({ responses }: Operation): Response[] {
  const good = responses.filter(({ status }) => status.startsWith("2"));
  return good.length > 0 || responses.some(({ status }) => status.startsWith("3"))
    ? good
    : responses.filter(({ status }) => status === "default");
}

/** The schema that the spec declares for a successful answer. */
export function answerSchema(operation: Operation): Schema | undefined {
  return successes(operation).find(({ schema }) => schema)?.schema;
}

/** What is known of a successful answer: its schema, or where that says nothing, its example's shape. */
export function answerShape(operation: Operation, schemas: Schemas): Schema | undefined {
  const schema = answerSchema(operation);
  const named = schema ? Object.keys(propertiesIn(schema, schemas)).length : 0;
  if (schema && (named > 1 || itemsOf(schema, schemas))) return schema;
  const example = successes(operation).find((response) => response.example !== undefined)?.example;
  const tellsMore = typeof example === "object" && Object.keys(example ?? {}).length > named;
  return tellsMore ? shapeOf(example, 0) : schema;
}

const MAX_DEPTH = 5;

function shapeOf(value: unknown, depth: number): Schema {
  if (value === null || value === undefined || depth > MAX_DEPTH) return {};
  if (Array.isArray(value)) return { type: "array", items: shapeOf(value[0], depth + 1) };
  if (!isRecord(value)) return { type: typeOfValue(value) };
  return { type: "object", properties: mapValues(value, (part) => shapeOf(part, depth + 1)) };
}

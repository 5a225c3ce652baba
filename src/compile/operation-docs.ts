import { inferResponseShape } from "../infer/responses/success.js";
import type { Api } from "../openapi/api.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import type { OperationDoc, OperationDocs } from "../runtime/plan/plan.js";
import type { Schema, Schemas } from "../runtime/plan/schema.js";
import { defined, mapValues, own, pickBy, put } from "../runtime/text/json.js";

const DESCRIPTION_LENGTH = 200;
const MAX_ENUM_VALUES = 12;

/** What search and signatures need of each operation, beyond its endpoint. */
export function buildOperationDocs(api: Api, endpoints: Endpoint[]): OperationDocs {
  const wanted = new Set(endpoints.map(({ id }) => id));
  const named = new Set<string>();

  /** Only what a TypeScript type shows is kept. */
  const strip = (schema: Schema): Schema => {
    const { $ref, type, enum: values, properties, items, additionalProperties, allOf, anyOf } = schema;
    const kept: Schema = {};
    if ($ref !== undefined) {
      kept.$ref = $ref;
      named.add($ref);
    }
    if (type) kept.type = type;
    if (values && values.length <= MAX_ENUM_VALUES) kept.enum = values;
    if (properties)
      kept.properties = mapValues(
        pickBy(properties, ({ writeOnly }) => !writeOnly),
        strip,
      );
    if (items) kept.items = strip(items);
    if (additionalProperties) kept.additionalProperties = strip(additionalProperties);
    if (allOf) kept.allOf = allOf.map(strip);
    if (anyOf) kept.anyOf = anyOf.map(strip);
    return kept;
  };

  const operations: Record<string, OperationDoc> = {};
  for (const operation of api.operations.filter(({ id }) => wanted.has(id))) {
    const response = inferResponseShape(operation, api.schemas);
    const doc = {
      description: operation.description?.slice(0, DESCRIPTION_LENGTH) || undefined,
      tags: operation.tags?.length ? operation.tags : undefined,
      deprecated: operation.deprecated || undefined,
      response: response && strip(response),
    };
    put(operations, operation.id, defined(doc));
  }
  const schemas: Schemas = {};
  // Stripping one schema can name more, which the loop then reaches too.
  for (const name of named) put(schemas, name, strip(own(api.schemas, name) ?? {}));
  return { operations, schemas };
}

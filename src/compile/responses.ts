import { getSuccessSchema } from "../infer/responses/success.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import { getItemSchema, getProperties, type Schema, type Schemas } from "../runtime/plan/schema.js";
import { own } from "../runtime/text/json.js";
import type { Compilation } from "./compilation.js";

/** Here and below, `{}` stands for what the spec does not say. */
export const getSchemaAt = (schema: Schema, path: string[], schemas: Schemas): Schema =>
  path.reduce((current, key) => own(getProperties(current, schemas), key) ?? {}, schema);

export function getResponseSchema({ names }: Compilation, { id }: Endpoint): Schema {
  const operation = names.find(id);
  return (operation && getSuccessSchema(operation)) ?? {};
}

export function getListItemSchema(compilation: Compilation, endpoint: Endpoint): Schema {
  const { schemas } = compilation.api;
  return (
    getItemSchema(
      getSchemaAt(getResponseSchema(compilation, endpoint), endpoint.items ?? [], schemas),
      schemas,
    ) ?? {}
  );
}

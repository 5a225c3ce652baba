import { answerSchema } from "../infer/responses/success.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import { itemsOf, propertiesOf, type Schema, type Schemas } from "../runtime/plan/schema.js";
import { own } from "../runtime/text/json.js";
import type { Compilation } from "./compilation.js";

/** Here and below, `{}` stands for what the spec does not say. */
export const schemaAt = (schema: Schema, path: string[], schemas: Schemas): Schema =>
  path.reduce((current, key) => own(propertiesOf(current, schemas), key) ?? {}, schema);

export function answerSchemaOf({ names }: Compilation, { id }: Endpoint): Schema {
  const operation = names.find(id);
  return (operation && answerSchema(operation)) ?? {};
}

export function itemSchemaOf(compilation: Compilation, endpoint: Endpoint): Schema {
  const { schemas } = compilation.api;
  return (
    itemsOf(schemaAt(answerSchemaOf(compilation, endpoint), endpoint.items ?? [], schemas), schemas) ?? {}
  );
}

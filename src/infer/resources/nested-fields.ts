import type { Api } from "../../openapi/api.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { defined } from "../../runtime/text/json.js";
import { memoize } from "../../runtime/text/memoize.js";
import { inferDateFormat } from "../operations/dates.js";
import { inferOperations, type OperationInfo } from "../operations/operation-info.js";
import { inferReferencedResource } from "./references.js";

/** What is inferred about each operation, by its ID. */
export const indexOperations = memoize(
  (api: Api): Map<string, OperationInfo> =>
    new Map(inferOperations(api).map((info) => [info.operation.id, info])),
);

/** Adds to a field deep in an endpoint's body what is inferred for one at the top: its date format or resource. */
export function inferNestedField(field: Field, { id, resource }: Endpoint, api: Api): Field {
  const date = inferDateFormat(field, api.schemas);
  const info = indexOperations(api).get(id);
  if (date || !info) return defined({ ...field, date });
  return defined({ ...field, resource: inferReferencedResource(field, info, resource, api) });
}

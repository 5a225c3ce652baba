import type { Api } from "../openapi/api.js";
import type { Endpoint, Field } from "../runtime/plan/endpoint.js";
import { defined, mapValues } from "../runtime/text/json.js";
import { memoize, memoizeText } from "../runtime/text/memoize.js";
import { shareConventions } from "./operations/conventions.js";
import { inferDateFormat } from "./operations/dates.js";
import { inferFields } from "./operations/fields.js";
import { inferOperations, type OperationInfo } from "./operations/operation-info.js";
import { inferSummary } from "./operations/summary.js";
import { inferPaging, withOptionalPaging } from "./pagination/paging.js";
import { inferReferencedResource } from "./resources/references.js";
import { inferVocabulary } from "./resources/vocabulary.js";
import { listSuccessResponses } from "./responses/success.js";
import { squash } from "./text/nouns.js";

/** An endpoint for each operation, in the same order. The result is shared, so treat it as read-only. */
export const inferEndpoints = memoize((api: Api): Endpoint[] => {
  const endpoints = inferOperations(api).map((info) => buildEndpoint(info, api));
  shareConventions(endpoints, api.schemas);
  return endpoints;
});

function buildEndpoint(info: OperationInfo, api: Api): Endpoint {
  const { operation, risk, role, items } = info;
  const resource = inferVocabulary(api).nameOperation(info);
  const { fields: plain, body } = inferFields(operation, api.schemas);
  const idempotencyKey = Object.values(plain).find(isIdempotencyKey);
  const fields = mapValues(plain, (field): Field => {
    if (field === idempotencyKey || (idempotencyKey && isFirstSentTime(field)))
      return defined({ ...field, required: undefined });
    const dated = markDate(field, api);
    const referred = dated.date ? undefined : inferReferencedResource(field, info, resource, api);
    return referred ? markResource(field)(referred) : dated;
  });
  const paging = role === "list" ? inferPaging(info, fields, api.schemas) : undefined;
  return defined({
    id: operation.id,
    method: operation.method,
    path: operation.path,
    summary: inferSummary(info, resource),
    risk,
    apparentRisk: info.apparentRisk === risk ? undefined : info.apparentRisk,
    role,
    resource,
    baseUrl: operation.baseUrl,
    fields: paging ? withOptionalPaging(fields, paging, api.schemas) : fields,
    body,
    responseTypes: unlessEmpty([
      ...new Set(listSuccessResponses(operation).flatMap(({ mediaTypes }) => mediaTypes)),
    ]),
    security: unlessEmpty(operation.security),
    items,
    paging,
    repeatable: isRepeatable(info) || undefined,
    idempotencyHeader: idempotencyKey?.name,
  });
}

// A field that several operations share stays one object, so that later work on it is done once.
const markDate = memoize((field: Field, { schemas }: Api): Field => {
  const date = inferDateFormat(field, schemas);
  return date ? { ...field, date } : field;
});
const markResource = memoize((field: Field) => memoizeText((resource): Field => ({ ...field, resource })));

const unlessEmpty = <Item>(list: Item[]): Item[] | undefined => (list.length > 0 ? list : undefined);

const isIdempotencyKey = (field: Field): boolean =>
  field.in === "header" &&
  /idempoten(cy|t|ce)(key|token|id)?$|^repeatabilityrequestid$/.test(squash(field.name));

/** The server supplies this header together with a `Repeatability-Request-ID`. */
const isFirstSentTime = (field: Field): boolean =>
  field.in === "header" && squash(field.name) === "repeatabilityfirstsent";

/** HTTP promises it of every PUT and DELETE, but `DELETE /queue/head` and `PUT /counter/increment` break the promise. */
function isRepeatable({ operation: { method, path }, role, subject, wording }: OperationInfo): boolean {
  if ((method !== "PUT" && method !== "DELETE") || (subject.isAction && wording.pathVerb)) return false;
  const last = wording.segments.at(-1)?.parameters.at(-1);
  // The item at a position is another one once the first is gone.
  if (last !== undefined) return !/^(position|index|idx|offset)$/i.test(last);
  // Replacing the whole of what a path names, as `PUT /users/{id}/avatar` does.
  const replaces = method === "PUT" && role === "update" && !wording.sentence.includes("reorder");
  return replaces || /\/\d+\/?$/.test(path);
}

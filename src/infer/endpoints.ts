import type { Api } from "../openapi/api.js";
import type { Endpoint, Field } from "../runtime/plan/endpoint.js";
import { defined, mapValues } from "../runtime/text/json.js";
import { shareConventions } from "./operations/conventions.js";
import { dateFormat } from "./operations/dates.js";
import { fieldsOf } from "./operations/fields.js";
import { type Outline, outlinesOf } from "./operations/operation-info.js";
import { summaryOf } from "./operations/summary.js";
import { pagingOf } from "./pagination/paging.js";
import { referredThing } from "./resources/references.js";
import { vocabularyOf } from "./resources/vocabulary.js";
import { successes } from "./responses/success.js";
import { memoize } from "./text/memoize.js";
import { squash } from "./text/nouns.js";

/** An endpoint for each operation, in the same order. The result is shared, so treat it as read-only. */
export const inferEndpoints = memoize((api: Api): Endpoint[] => {
  const endpoints = outlinesOf(api).map((outline) => buildEndpoint(outline, api));
  shareConventions(endpoints, api.schemas);
  return endpoints;
});

function buildEndpoint(outline: Outline, api: Api): Endpoint {
  const { operation, risk, role, items } = outline;
  const thing = vocabularyOf(api).ofOutline(outline);
  const { fields: plain, body } = fieldsOf(operation, api.schemas);
  const idempotencyKey = Object.values(plain).find(isIdempotencyKey);
  const fields = mapValues(plain, (field): Field => {
    if (field === idempotencyKey) return defined({ ...field, required: undefined });
    const date = dateFormat(field, api.schemas);
    if (date) return { ...field, date };
    const referred = referredThing(field, outline, thing, api);
    return referred ? { ...field, thing: referred } : field;
  });
  return defined({
    id: operation.id,
    method: operation.method,
    path: operation.path,
    summary: summaryOf(outline, thing),
    risk,
    role,
    thing,
    baseUrl: operation.baseUrl,
    fields,
    body,
    answers: unlessEmpty([...new Set(successes(operation).flatMap(({ mediaTypes }) => mediaTypes))]),
    security: unlessEmpty(operation.security),
    items,
    paging: role === "list" ? pagingOf(outline, fields, api.schemas) : undefined,
    repeatable: isRepeatable(outline) || undefined,
    idempotencyHeader: idempotencyKey?.name,
  });
}

const unlessEmpty = <Item>(list: Item[]): Item[] | undefined => (list.length > 0 ? list : undefined);

const isIdempotencyKey = (field: Field): boolean =>
  field.in === "header" &&
  /idempoten(cy|t|ce)(key|token|id)?$|^repeatabilityrequestid$/.test(squash(field.name));

/** HTTP promises it of every PUT and DELETE, but `DELETE /queue/head` and `PUT /counter/increment` break the promise. */
function isRepeatable({ operation: { method, path }, role, subject, wording }: Outline): boolean {
  if ((method !== "PUT" && method !== "DELETE") || (subject.isAction && wording.ofPath)) return false;
  const last = wording.steps.at(-1)?.parameters.at(-1);
  // The item at a position is another one once the first is gone.
  if (last !== undefined) return !/^(position|index|idx|offset)$/i.test(last);
  // Replacing the whole of what a path names, as `PUT /users/{id}/avatar` does.
  const replaces = method === "PUT" && role === "update" && !wording.sentence.includes("reorder");
  return replaces || /\/\d+\/?$/.test(path);
}

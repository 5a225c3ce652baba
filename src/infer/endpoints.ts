import type { Api } from "../openapi/api.js";
import { defined, mapValues } from "../runtime/json.js";
import type { Endpoint, Field } from "../runtime/plan/endpoint.js";
import { successes } from "./answer.js";
import { shareConventions } from "./conventions.js";
import { dateFormat } from "./dates.js";
import { fieldsOf } from "./fields.js";
import { memoize } from "./memoize.js";
import { plural, squash, withArticle, wordsOf } from "./nouns.js";
import { type Outline, outlinesOf } from "./outline.js";
import { pagingOf } from "./paging.js";
import { referredThing } from "./references.js";
import { vocabularyOf } from "./vocabulary.js";

/** An endpoint for each operation, in the same order. The result is shared, so treat it as read-only. */
export const inferEndpoints = memoize((api: Api): Endpoint[] => {
  const endpoints = outlinesOf(api).map((outline) => endpointOf(outline, api));
  shareConventions(endpoints, api.schemas);
  return endpoints;
});

function endpointOf(outline: Outline, api: Api): Endpoint {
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
    summary: asSentence(outline.wording.summary || madeSummary(outline, thing)),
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
function isRepeatable({ operation: { method }, role, subject, wording }: Outline): boolean {
  if (method !== "PUT" && method !== "DELETE") return false;
  const [parent, tail] = [wording.steps.at(-2), wording.steps.at(-1)];
  const last = tail?.parameters.at(-1);
  if (last !== undefined) return !subject.isAction && !/^(position|index|idx|offset)$/i.test(last);
  // Replacing one thing's part, as in `PUT /users/{id}/avatar`.
  const replaces = method === "PUT" && role === "update" && !subject.isAction;
  return (
    replaces &&
    parent !== undefined &&
    parent.parameters.length > 0 &&
    !/reorder|move/.test(wording.sentence.join())
  );
}

function madeSummary({ role, subject, wording }: Outline, thing: string): string {
  if (wording.ofId?.sure && wording.ofId.after.length > 0)
    return [wording.ofId.word, ...wording.ofId.after].join(" ");
  if (role === "list") return `list ${plural(thing)}`;
  if (role !== "act") return `${role} ${withArticle(thing)}`;
  const deed = subject.isAction ? wording.steps.at(-1)?.words : wordsOf(wording.ofId?.word ?? "act on");
  const phrase = deed?.join(" ") ?? "";
  return phrase.includes(thing) ? phrase : `${phrase} ${withArticle(thing)}`;
}

const asSentence = (text: string): string =>
  text
    .replace(/^\p{Ll}(?=\p{Ll}*(\s|$))/u, (first) => first.toUpperCase())
    .replace(/(?<![.!?…。])[:;,]?$/, (end, at) => (at > 0 ? "." : end));

// Each function gives the part of a use case that the arguments tell, or "" where they tell nothing.
import { getElementSchema } from "../../infer/responses/shapes.js";
import { plural, singular, splitWords } from "../../infer/text/nouns.js";
import type { Field } from "../../runtime/plan/endpoint.js";
import { flatten, type Schemas } from "../../runtime/plan/schema.js";
import { listed } from "../../runtime/text/words.js";
import { type Candidate, isSearch, listFields } from "../select/candidates.js";

const MAX_FIELDS = 5;
const MAX_KINDS = 8;
/** What people pick records by, in any API. */
const CRITERION =
  /^(name|title|email|status|state|type|kind|tag|label|category|author|owner|creator|assignee|role|country|city|location|year|genre|priority)s?$/;

const speak = ({ name }: Field): string => splitWords(name).join(" ");

/** " by text, status or date". */
export function phraseCriteria(lists: Candidate[]): string {
  const known = lists.flatMap(({ parent, endpoint }) => [parent, endpoint.resource]);
  const filters = lists.flatMap(listFields).filter((field) => field.in !== "path");
  const hasText = lists.some(isSearch) || filters.some(({ name }) => /^(q|query|search)$/.test(name));
  const names = filters.flatMap((field) => {
    if (field.date) return "date";
    if (field.resource) return known.includes(field.resource) ? [] : field.resource;
    return CRITERION.test(speak(field)) ? singular(speak(field)) : [];
  });
  const criteria = [...new Set([...(hasText ? ["text"] : []), ...names])].slice(0, MAX_FIELDS);
  return criteria.length > 0 ? ` by ${listed(criteria, "or")}` : "";
}

/** "albums, artists or tracks": what a search can be narrowed to. */
export function phraseKinds(search: Candidate, schemas: Schemas): string {
  const kind = listFields(search).find((field) => /^(model |object )?(type|kind)s?$/.test(speak(field)));
  const kinds = kind && flatten(getElementSchema(kind.schema, schemas), schemas).enum;
  return listed(kinds?.map((one) => plural(splitWords(String(one)).join(" "))) ?? [], "or", MAX_KINDS);
}

/** ": its name or description", which is what an update can change. */
export function phraseChanges(update: Candidate): string {
  const names = listFields(update)
    .filter(
      (field) => field.in === "body" && field.name !== "id" && field.resource !== update.endpoint.resource,
    )
    .map(speak);
  if (update.endpoint.role !== "update" || names.length < 2) return "";
  return `: its ${listed(names.length > MAX_FIELDS ? [...names.slice(0, MAX_FIELDS - 1), "other fields"] : names, "or")}`;
}

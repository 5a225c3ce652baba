import { getElementSchema } from "../../infer/responses/shapes.js";
import { plural, splitWords, withArticle } from "../../infer/text/nouns.js";
import type { Field } from "../../runtime/plan/endpoint.js";
import { flatten, type Schemas } from "../../runtime/plan/schema.js";
import { listed } from "../../runtime/text/words.js";
import { type Candidate, listCandidateFields } from "../select/candidate.js";

// Each gives the part of a use case that its arguments tell, or "" where they tell nothing.

const MAX_FIELDS = 5;
const MAX_KINDS = 8;
/** What people pick things by, in any API. */
const CRITERION =
  /^(?!sort|order|include|exclu|content|response)(\w+ )?(name|title|email|status|state|type|kind|tag|label|category|author|owner|creator|assignee|role|country|city|location|year|genre|priority)s?$/;

const spoken = ({ name }: Field): string => splitWords(name).join(" ");

const by = (names: string[]): string =>
  names.length > 0 ? ` by ${listed([...new Set(names)].slice(0, MAX_FIELDS), "or")}` : "";

/** " of a repository or an organization", or " (your own, or of a user)". */
export function placesOf(choices: Candidate[], preposition: string): string {
  const hosts = choices.flatMap(({ parent, resource }) =>
    parent && parent !== resource ? [withArticle(parent)] : [],
  );
  if (hosts.length === 0) return "";
  const places = `${preposition} ${listed([...new Set(hosts)], "or")}`;
  const free = choices.filter(({ parent }) => parent === undefined);
  if (free.length === 0) return ` ${places}`;
  const isOwn = free.every(({ info }) => /^(me|my|user)$/.test(info.wording.segments[0]?.words.join() ?? ""));
  return ` (${isOwn ? "your own" : "anywhere"}, or ${places})`;
}

/** " by text, status or date". */
export function criteriaOf(choices: Candidate[]): string {
  const known = choices.flatMap(({ parent, resource }) => [parent, resource]);
  const filters = choices.flatMap(listCandidateFields).filter((field) => field.in !== "path");
  const hasText =
    choices.some(({ searches }) => searches) || filters.some(({ name }) => /^(q|query|search)$/.test(name));
  const names = filters.flatMap((field) => {
    if (field.date) return "date";
    if (field.resource) return known.includes(field.resource) ? [] : field.resource;
    return CRITERION.test(spoken(field)) ? spoken(field) : [];
  });
  return by([...(hasText ? ["text"] : []), ...names]);
}

/** " by id or email": what each way to one thing starts from. */
export const keysOf = (choices: Candidate[]): string =>
  by(
    choices.flatMap((one) => listCandidateFields(one).findLast(({ required }) => required) ?? []).map(spoken),
  );

/** "albums, artists or tracks": what a search can be narrowed to. */
export function kindsOf(search: Candidate, schemas: Schemas): string {
  const kind = listCandidateFields(search).find((field) =>
    /^(model |object )?(type|kind)s?$/.test(spoken(field)),
  );
  const kinds = kind && flatten(getElementSchema(kind.schema, schemas), schemas).enum;
  return listed(kinds?.map((one) => plural(splitWords(String(one)).join(" "))) ?? [], "or", MAX_KINDS);
}

/** ": its name or description": what an update can change. */
export function changesOf(one: Candidate): string {
  const names = listCandidateFields(one)
    .filter((field) => field.in === "body" && field.name !== "id" && field.resource !== one.resource)
    .map(spoken);
  if (one.endpoint.role !== "update" || names.length < 2) return "";
  return `: its ${listed(names.length > MAX_FIELDS ? [...names.slice(0, MAX_FIELDS - 1), "more"] : names, "or")}`;
}

import { groupBy } from "../../infer/text/collections.js";
import { plural, withArticle } from "../../infer/text/nouns.js";
import { listed } from "../../runtime/text/words.js";
import { type Group, listChoices, listMembers } from "../group/group.js";
import type { Candidate } from "../select/candidate.js";
import { capitalised, inert } from "./text.js";

const MAX_LENGTH = 700;
const MAX_TITLE_LENGTH = 80;
const MAX_RELATIONS = 4;
const MAX_NAMED = 8;

/** A few sentences on what the API holds and how its things relate. `catalog` is what the catalog reaches. */
export function draftInstructions(
  title: string,
  groups: Group[],
  catalog: Candidate[],
  entities: string[],
): string {
  const things = thingsOf(groups.map(({ main }) => main));
  const beyond = thingsOf(catalog).filter((resource) => !things.includes(resource));
  const known = [...new Set([...groups.flatMap(listMembers), ...catalog])];
  const families = groupBy(thingsOf(groups.flatMap(listChoices)), (resource) =>
    [ownerOf(resource, things, known) ?? []].flat(),
  );
  const byName = entities.map((name) => withArticle(name.replaceAll("_", " ")));
  const api = inert(title.replace(/ [+|] .*/s, ""), MAX_TITLE_LENGTH).replace(/\.$/, "") || "an API";
  const sentences = [
    `Tools for ${api}${things.length > 1 ? `: ${listed(things.map(plural), "and", MAX_NAMED)}` : ""}.`,
    ...[...families]
      .slice(0, MAX_RELATIONS)
      .map(([owner, held]) => `${capitalised(listed(held.map(plural)))} belong to ${withArticle(owner)}.`),
    byName.length > 0 && `Give ${listed(byName, "or")} by name or by ID.`,
    beyond.length > 0 && `It also has ${listed(beyond.slice(0, MAX_NAMED).map(plural))}.`,
  ];
  return inert(sentences.filter(Boolean).join(" "), MAX_LENGTH);
}

const thingsOf = (candidates: Candidate[]): string[] => [
  ...new Set(candidates.filter(({ identified }) => identified).map(({ resource }) => resource)),
];

/** The thing that one lives under, or else the listed thing that it cannot be made without. */
function ownerOf(resource: string, listedThings: string[], candidates: Candidate[]): string | undefined {
  const own = candidates.filter(
    (one) => one.resource === resource && one.endpoint.resource === resource && one.parent !== resource,
  );
  const made = own.filter(({ intent }) => intent === "create");
  const lists = own.filter(({ intent, atHome }) => intent === "find" && atHome);
  const ways = made.length > 0 ? made : lists;
  const [owner, ...others] = new Set(ways.map(({ parent }) => parent));
  if (owner === undefined || others.length > 0) return undefined;
  if (ways.every(({ endpoint }) => endpoint.path.includes("{"))) return owner;
  const isListedBy = lists.every(({ endpoint }) =>
    Object.values(endpoint.fields).some((field) => field.resource === owner),
  );
  return isListedBy && listedThings.includes(owner) ? owner : undefined;
}

import { groupBy } from "../infer/collections.js";
import { plural, withArticle } from "../infer/nouns.js";
import { listed } from "../runtime/words.js";
import type { Candidate } from "./candidates.js";
import { type Group, membersOf } from "./joins.js";
import { capitalised, inert } from "./text.js";

const MAX_LENGTH = 700;
const MAX_RELATIONS = 4;
const MAX_NAMED = 8;

/** A few sentences on what the API holds and how its things relate. */
export function draftInstructions(
  title: string,
  groups: Group[],
  candidates: Candidate[],
  entities: string[],
): string {
  const members = groups.flatMap(membersOf);
  const shown = new Set(members.flatMap(({ thing, endpoint }) => [thing, endpoint.thing]));
  const identified = new Set(candidates.flatMap(({ host, thing }) => (host === thing ? [thing] : [])));
  const things = [...new Set(groups.map(({ main }) => main.thing))].filter((thing) => identified.has(thing));
  const beyond = [...identified].filter((thing) => !shown.has(thing)).slice(0, MAX_NAMED);
  const families = groupBy(things, (thing) => [ownerOf(thing, things, candidates) ?? []].flat());
  const byName = entities.map((name) => withArticle(name.replaceAll("_", " ")));
  const sentences = [
    `Tools for ${things.length > 0 ? `the ${listed(things.map(plural), "and", MAX_NAMED)} of ` : ""}${title}.`,
    ...[...families]
      .slice(0, MAX_RELATIONS)
      .map(([owner, held]) => `${capitalised(listed(held.map(plural)))} belong to ${withArticle(owner)}.`),
    byName.length > 0 && `Give ${listed(byName, "or")} by name or by ID.`,
    beyond.length > 0 && `The catalog reaches the rest, such as ${listed(beyond.map(plural))}.`,
  ];
  return inert(sentences.filter(Boolean).join(" "), MAX_LENGTH);
}

/** The thing that one lives under, or else the listed thing that it cannot be made without. */
function ownerOf(thing: string, listedThings: string[], candidates: Candidate[]): string | undefined {
  const own = candidates.filter(
    (one) => one.thing === thing && one.endpoint.thing === thing && one.host !== thing,
  );
  const made = own.filter(({ intent }) => intent === "create");
  const ways = made.length > 0 ? made : own.filter(({ intent, atHome }) => intent === "find" && atHome);
  const [owner, ...others] = new Set(ways.map(({ host }) => host));
  const isInPath = ways.every(({ endpoint }) => endpoint.path.includes("{"));
  return owner && others.length === 0 && (isInPath || listedThings.includes(owner)) ? owner : undefined;
}

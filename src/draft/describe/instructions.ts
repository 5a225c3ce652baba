import { plural } from "../../infer/text/nouns.js";
import { groupBy } from "../../runtime/text/collections.js";
import { listed } from "../../runtime/text/words.js";
import type { Group } from "../group/group.js";
import { readsFileByPath } from "../select/candidates.js";
import { isAtHome, isKept, type Resource } from "../select/resources.js";
import { capitalise, makeInert } from "../text.js";
import { asObject, spell } from "./nouns.js";

const MAX_LENGTH = 700;
const MAX_TITLE_LENGTH = 80;
const MAX_RELATIONS = 4;
const MAX_NAMED = 8;
/** The end of a title that names the document and not the API. */
const DOCUMENT_WORDS =
  /('s)?( (official|openapi|swagger|spec|specification|docs|documentation|reference|endpoints))*\.?$/i;

export interface Contents {
  groups: Group[];
  /** All of the API's resources, the most important first. */
  resources: Resource[];
  hasCatalog: boolean;
  hasEntities: boolean;
}

/** A few sentences on what the API holds, and on how its resources relate. */
export function draftInstructions(
  title: string,
  { groups, resources, hasCatalog, hasEntities }: Contents,
): string {
  const hasTool = ({ name }: Resource): boolean =>
    groups.some(({ resource, choices }) => resource === name && !readsFileByPath(choices[0]));
  const inTools = resources.filter(
    (resource) => hasTool(resource) && resource.own.some(({ takesOwnId }) => takesOwnId),
  );
  const beyond = hasCatalog
    ? resources.filter((resource) => !hasTool(resource) && isKept(resource)).slice(0, MAX_NAMED)
    : [];
  const listPlurals = (some: Resource[]): string =>
    listed(
      some.map(({ name, own }) => spell(plural(name), own)),
      "and",
      MAX_NAMED,
    );
  const api =
    makeInert(title.replace(/ [+|] .*/s, ""), MAX_TITLE_LENGTH)
      .replace(DOCUMENT_WORDS, "")
      .replace(/^The /, "the ") || "this API";
  const sentences = [
    `Tools for ${api}${inTools.length > 1 ? `: ${listPlurals(inTools)}` : ""}.`,
    ...[...groupBy(inTools, findOwner)]
      .slice(0, MAX_RELATIONS)
      .map(([owner, held]) => `${capitalise(listPlurals(held))} belong to ${asObject(owner)}.`),
    hasEntities && "Where an argument takes a name or an ID, give the name and skip the lookup.",
    beyond.length > 0 && `The API also has ${listPlurals(beyond)}.`,
  ];
  return makeInert(sentences.filter(Boolean).join(" "), MAX_LENGTH);
}

/** The resource under whose ID all of a resource's usual operations are, if there is one. */
function findOwner(resource: Resource): string[] {
  const [owner, ...others] = new Set(
    resource.own
      .filter((one) => isAtHome(one, resource) || one.endpoint.role === "create")
      .map(({ parent }) => parent),
  );
  return owner !== undefined && others.length === 0 && resource.home?.includes("{}") ? [owner] : [];
}

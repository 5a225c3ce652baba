// What lies under a resource's path and deserves a place in its tools, the best first.

import { isPlural, singular } from "../../infer/text/nouns.js";
import { uniqueBy } from "../../runtime/text/collections.js";
import { memoize } from "../../runtime/text/memoize.js";
import { asksWhether, type Candidate, listFields } from "./candidates.js";
import { findEverydayVerb, hasEverydayName } from "./everyday-words.js";
import { endsInName, findTail, listTailWords } from "./paths.js";
import { sortByPlainness, sortByPreference } from "./preferences.js";
import { isAtHome, isKept, type Resource } from "./resources.js";

const FILE_TYPE = /^(image|audio|video)\/|octet-stream|pdf|zip|tar|multipart/;

/** The rank of each resource that people keep records of. */
const rankKept = memoize(
  (resources: Resource[]) => new Map(resources.filter(isKept).map(({ name }, rank) => [name, rank])),
);

/** `resources` holds all of the API's, the most important first. */
export function selectExtras(resource: Resource, resources: Resource[]): Candidate[] {
  const kept = rankKept(resources);
  const hasId = resource.own.some(({ takesOwnId }) => takesOwnId);

  function isWanted(candidate: Candidate): boolean {
    const { endpoint, info, reads } = candidate;
    const isEveryday = hasEverydayName(candidate, resource.name);
    const creates = endpoint.role === "create";
    const tail = findTail(candidate, resource.name);
    // An API of methods names the parent in an argument, as `reactions.add` does with a channel.
    if (!tail) return isEveryday && creates && !endpoint.path.includes("{");

    const isDirect = tail.segments.length === 1 || (tail.segments.length === 2 && creates && !tail.hasId);
    const editsChild = tail.hasId && endpoint.role === "update";
    if (!isAtHome(candidate, resource) || !isDirect || editsChild) return false;
    const isOfOne = !hasId || listFields(candidate).some((field) => field.resource === resource.name);
    if (isEveryday) return isOfOne || endpoint.role === "act" || info.subject.isAction;
    // A list of kept records is worth reading whatever else its name says, as an author's `top-books` are.
    const [only, ...more] = tail.segments;
    if (reads && isOfOne && more.length === 0 && isPlural(only?.at(-1)) && listsKept(candidate, only, kept))
      return true;
    const isKeptChild = endpoint.resource !== resource.name && kept.has(endpoint.resource);
    return (
      isOfOne &&
      isKeptChild &&
      (reads || creates) &&
      tail.segments.length === 1 &&
      endsInName(info, endpoint.resource)
    );
  }

  const wanted = [...resource.own, ...resource.nested].filter(
    (one) => (one.reads ? isPart(one, resource) : !isUpload(one)) && isWanted(one),
  );
  return sortByPreference(
    sortByPlainness(wanted),
    (one) => -listTailWords(one, resource.name).length,
    ({ endpoint }) => -(kept.get(endpoint.resource) ?? kept.size),
    // Adding a label is safer than replacing them all.
    ({ endpoint }) => endpoint.role !== "update",
  );
}

const listsKept = (
  { endpoint }: Candidate,
  words: readonly string[] = [],
  kept: Map<string, number>,
): boolean => endpoint.role === "list" && kept.has(singular(words.at(-1) ?? ""));

/** Keeps the first of the extras that do one job: `/refund` but not `/refunds`, and `/merge` but not `/merge-async`. */
export function dropTwins(extras: Candidate[], resource: string): Candidate[] {
  return uniqueBy(extras, (one) => {
    const [first = "", ...rest] = listTailWords(one, resource).map(singular);
    const isKeptApart = one.reads || !findEverydayVerb(first) || one.endpoint.role !== "act";
    return (isKeptApart ? [first, ...rest].join() : first) || one.endpoint.path;
  });
}

/** A part is data to look at. It is not a file, one item of a list, or a question that a status code answers. */
function isPart(candidate: Candidate, { name }: Resource): boolean {
  const { responseTypes = [] } = candidate.endpoint;
  const isFile = responseTypes.length > 0 && responseTypes.every((type) => FILE_TYPE.test(type));
  return !isFile && !asksWhether(candidate) && !findTail(candidate, name)?.hasId;
}

/** A model seldom has a file to send. */
const isUpload = ({ endpoint: { body } }: Candidate): boolean => FILE_TYPE.test(body?.mediaType ?? "");

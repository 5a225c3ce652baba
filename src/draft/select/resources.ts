import { findMostCommon, groupBy, sortByScore } from "../../runtime/text/collections.js";
import { type Candidate, countOptions } from "./candidates.js";
import { endsInName, findTail } from "./paths.js";

/** A kind of record that an API deals in, with the operations that concern it. */
export interface Resource {
  name: string;
  /** The operations that return it or act on it. */
  own: Candidate[];
  /** The operations on other resources whose parent it is, such as an issue's comments. */
  nested: Candidate[];
  /** The path under which most of them are, in the form of `PathSegment.place`. */
  home?: string;
}

/** One operation with a very large body does not make its resource important. */
const MAX_COUNTED_OPTIONS = 20;

/** Sorts resources by how much of the API is about them. */
export function rankResources(candidates: Candidate[]): Resource[] {
  const byParent = groupBy(candidates, ({ parent }) => (parent ? [parent] : []));
  const byResource = groupBy(candidates, ({ endpoint }) => [endpoint.resource]);
  const resources = [...byResource].map(([name, own]): Resource => {
    const nested = byParent.get(name) ?? [];
    const home = findMostCommon([...own, ...nested].flatMap((one) => findTail(one, name)?.place ?? []));
    return { name, own, nested, home };
  });
  return sortByScore(resources, measureSize);
}

/**
 * The counts are multiplied, so that a resource does not come first for being large in one way only.
 * Each starts from 2, so that having one rather than none does not double the size.
 */
function measureSize({ own, nested }: Resource): number {
  const mostOptions = own.reduce((most, candidate) => Math.max(most, countOptions(candidate)), 0);
  return [own.length, nested.length, Math.min(mostOptions, MAX_COUNTED_OPTIONS)].reduce(
    (size, count) => size * (count + 2),
    1,
  );
}

export const isAtHome = (candidate: Candidate, { name, home }: Resource): boolean =>
  home !== undefined && findTail(candidate, name)?.place === home;

/** "Add a track to a playlist" changes the playlist, since tracks are kept elsewhere. So does adding what has no ID. */
export const isLink = (candidate: Candidate, resource: Resource): boolean =>
  candidate.parent !== undefined &&
  candidate.info.wording.summaryVerb?.word === "add" &&
  !(isAtHome(candidate, resource) && resource.own.some(({ takesOwnId }) => takesOwnId));

/** A table such as the list of time zones: it is only read, it has next to no filters, and it holds nothing. */
export const isReferenceData = ({ own, nested }: Resource): boolean =>
  nested.length === 0 && own.every((candidate) => candidate.reads && countOptions(candidate) < 2);

/** A resource such as a book's cover, which has no ID and is reached only through one of `parents`. */
export const isDetailOf = ({ own }: Resource, parents: Resource[]): boolean =>
  own.every(({ takesOwnId, parent }) => !takesOwnId && parents.some(({ name }) => name === parent));

/** Whether one of `others` is created under its path, as a project is under its workspace. */
export const isContainerOf = ({ name }: Resource, others: Resource[]): boolean =>
  others.some((other) =>
    other.own.some(
      (one) =>
        one.endpoint.role === "create" &&
        one.parent === name &&
        one.pathResources.includes(name) &&
        one.info.wording.segments.at(-1)?.parameters.length === 0 &&
        endsInName(one.info, other.name) &&
        !isLink(one, other),
    ),
  );

/** Whether people keep records of it: they list them, change them, and come back to one by its ID. */
export const isKept = ({ own }: Resource): boolean =>
  own.some(({ endpoint }) => endpoint.role === "list") &&
  own.some(({ reads }) => !reads) &&
  own.some(({ takesOwnId }) => takesOwnId);

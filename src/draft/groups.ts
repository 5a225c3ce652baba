import { firstOf, ranked } from "../infer/collections.js";
import { obscurity } from "../infer/things.js";
import type { Candidate } from "./candidates.js";
import {
  asAddition,
  asDeed,
  asDeletion,
  asPart,
  asReading,
  asSaving,
  asVariant,
  type Group,
  type Join,
  membersOf,
} from "./joins.js";

/** No tool holds more operations than this, so a larger API is not even tried whole. */
const MOST_PER_TOOL = 7;

/** A part has no arguments of its own, so a list that needs them to be read in full keeps its tool. */
const asWholePart: Join = (group, one) =>
  Object.keys(one.endpoint.fields).every(
    (name) => one.endpoint.fields[name]?.required || name in group.main.endpoint.fields,
  )
    ? asPart(group, one)
    : undefined;

/** Tools for every candidate, or undefined where `limit` of them cannot hold it all. */
export function groupAll(candidates: Candidate[], limit: number): Group[] | undefined {
  if (candidates.length > limit * MOST_PER_TOOL) return undefined;
  let groups = open(candidates, Number.POSITIVE_INFINITY);
  const identified = new Set(candidates.flatMap(({ host }) => host ?? []));
  const isMinor = ({ main }: Group): boolean => !main.atHome || !identified.has(main.endpoint.thing);
  groups = dissolve(groups, [asWholePart, asAddition], isMinor, 0);
  // From the joins that cost a model nothing to those that are only better than a catalog.
  for (const join of [asWholePart, asVariant, asAddition, asReading, asSaving, asDeletion]) {
    groups = dissolve(groups, [join], () => true, limit);
  }
  return groups.length <= limit ? withParts(groups, candidates) : undefined;
}

/** Tools for the most deserving candidates, filled up with what belongs to them. */
export function groupBest(candidates: Candidate[], limit: number): Group[] {
  let groups = open(candidates, limit);
  const placed = new Set(groups.flatMap(membersOf));
  const rest = ranked(
    candidates.filter((one) => !placed.has(one)),
    ({ importance, endpoint }) => importance - obscurity(endpoint) / 10,
  );
  for (const joins of [[asPart, asAddition], [asVariant]]) {
    for (const one of rest.filter((other) => !placed.has(other))) {
      const joined = place(groups, one, joins);
      if (joined) placed.add(one);
      groups = joined ?? groups;
    }
  }
  return groups;
}

/** Each candidate in turn joins a tool with the same job, or opens one while there is room. */
function open(candidates: Candidate[], limit: number): Group[] {
  let groups: Group[] = [];
  for (const one of candidates) {
    // One that is fetched by its ID keeps its tool free for parts.
    const joined = one.intent === "get" ? undefined : place(groups, one, [asDeed, asVariant]);
    groups = joined ?? (groups.length < limit ? [...groups, { main: one, others: [], parts: [] }] : groups);
  }
  return groups;
}

function place(groups: Group[], one: Candidate, joins: Join[]): Group[] | undefined {
  return firstOf(groups.entries(), ([index, group]) => {
    const joined = firstOf(joins, (join) => join(group, one));
    return joined && groups.with(index, joined);
  });
}

/** Closes tools whose operations can all join others, the least deserving first, until `limit` are left. */
function dissolve(all: Group[], joins: Join[], mayGo: (group: Group) => boolean, limit: number): Group[] {
  let groups = all;
  for (let index = all.length - 1; index >= 0 && groups.length > limit; index--) {
    const group = groups[index];
    if (!group || !mayGo(group)) continue;
    const without = membersOf(group).reduce<Group[] | undefined>(
      (rest, one) => rest && place(rest, one, joins),
      groups.toSpliced(index, 1),
    );
    groups = without ?? groups;
  }
  return groups;
}

/** Lets each thing be seen with its parts, also those that have a tool of their own. */
function withParts(groups: Group[], candidates: Candidate[]): Group[] {
  return groups.map((group) =>
    candidates
      .filter((one) => !membersOf(group).includes(one))
      .reduce((grown, one) => asPart(grown, one) ?? grown, group),
  );
}

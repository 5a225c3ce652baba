import { findMap, groupBy } from "../../infer/text/collections.js";
import { type Candidate, reads } from "../select/candidate.js";
import type { Ranking } from "../select/ranking.js";
import { type Group, listChoices, listMembers } from "./group.js";
import {
  asAddition,
  asDeed,
  asDeletion,
  asPart,
  asReading,
  asSaving,
  asVariant,
  asWholePart,
  type Join,
  unlessRedundant,
} from "./joins.js";

/** No tool holds more operations than this, so a larger API is not even tried whole. */
const MOST_PER_TOOL = 7;
/** Past this many operations a tool, plain tools and a catalog serve a model better than crowded tools. */
const FEW_PER_TOOL = 2;

/** Tools for every candidate, or undefined where `limit` of them cannot hold it all. */
export function groupAll({ leading, joining }: Ranking, limit: number): Group[] | undefined {
  if (leading.length > limit * MOST_PER_TOOL) return undefined;
  const isMinor = ({ main }: Group): boolean => !main.atHome || (reads(main) && !main.identified);
  let groups = open(leading, Number.POSITIVE_INFINITY);
  groups = dissolve(groups, asWholePart, 0, isMinor);
  groups = dissolve(groups, asAddition, 0, ({ main }) => main.intent === "change" && !main.atHome);
  // From the joins that cost a model nothing to those that are only better than a catalog.
  const lastResorts = leading.length <= limit * FEW_PER_TOOL ? [asReading, asSaving, asDeletion] : [];
  for (const join of [asWholePart, asVariant, asAddition, ...lastResorts]) {
    groups = dissolve(groups, join, limit);
  }
  return groups.length <= limit ? fill(groups, joining, [asPart]) : undefined;
}

/** Tools for the most deserving candidates, filled up with what belongs to them. */
export function groupBest({ leading, joining }: Ranking, limit: number): Group[] {
  // Some specs offer each operation twice, by GET and by POST.
  const twins = groupBy(leading, ({ endpoint }) => [`${endpoint.path} ${endpoint.summary}`]);
  const mains = open(
    [...twins.values()].flatMap((all) => all.slice(0, 1)),
    limit,
  ).map((group) => (reads(group.main) ? group : { ...group, others: [] }));
  const without = (taken: Candidate[]): Candidate[] => joining.filter((one) => !taken.includes(one));
  // A list that leads a tool is a part too only where nothing else wants its place.
  const withParts = fill(fill(mains, without(mains.map(({ main }) => main)), [asPart]), joining, [asPart]);
  return fill(
    withParts,
    without(mains.flatMap(listChoices)),
    [asDeed, asAddition, asVariant].map(unlessRedundant),
  );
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

const fill = (groups: Group[], candidates: Candidate[], joins: Join[]): Group[] =>
  candidates.reduce((filled, one) => place(filled, one, joins) ?? filled, groups);

function place(groups: Group[], one: Candidate, joins: Join[]): Group[] | undefined {
  return findMap(groups.entries(), ([index, group]) => {
    const joined = findMap(joins, (join) => join(group, one));
    return joined && groups.with(index, joined);
  });
}

/** Closes tools whose operations can all join others, the least deserving first, until `limit` are left. */
function dissolve(all: Group[], join: Join, limit: number, mayGo = (_: Group): boolean => true): Group[] {
  let groups = all;
  for (let index = all.length - 1; index >= 0 && groups.length > limit; index--) {
    const group = groups[index];
    if (!group || !mayGo(group)) continue;
    const without = listMembers(group).reduce<Group[] | undefined>(
      // Into the least deserving that will take it, so that the best tools stay plain.
      (rest, one) => rest && place(rest.toReversed(), one, [join])?.toReversed(),
      groups.toSpliced(index, 1),
    );
    groups = without ?? groups;
  }
  return groups;
}

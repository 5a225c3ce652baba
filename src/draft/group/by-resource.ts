import { isList, selectReads, selectRemovals, selectWrites } from "../select/basics.js";
import type { Candidate } from "../select/candidates.js";
import { selectEntryPoints, selectOverview } from "../select/entry-points.js";
import { dropTwins, selectExtras } from "../select/extras.js";
import { isContainerOf, isDetailOf, isReferenceData, type Resource } from "../select/resources.js";
import { addChoices, addParts, createGroup, type Group, listMembers } from "./group.js";

const MAX_CHOICES: Record<Group["kind"], number> = { read: 4, overview: 4, write: 8, remove: 6 };
const MAX_PARTS = 6;
/** With fewer tools than this, every place goes to the leading resources. */
const MIN_TOOLS_TO_SHARE = 5;

/**
 * At most `limit` tools: the entry points, the account's overview, one tool that reads and one that writes
 * for each leading resource, and one that removes.
 */
export function groupByResource(resources: Resource[], limit: number, mayRemove = true): Group[] {
  const shares = limit >= MIN_TOOLS_TO_SHARE;
  const entryPoints = shares ? selectEntryPoints(resources) : [];
  const overview = shares ? selectOverview(resources.flatMap(({ own }) => own)) : [];
  const removes = shares && mayRemove;
  const room = limit - entryPoints.length - Number(removes);

  const chosen: Resource[] = [];
  const groups: Group[] = [];

  const listOverview = (): Candidate[] =>
    overview.filter(({ endpoint }) => !groups.some(({ resource }) => resource === endpoint.resource));
  for (const whole of resources) {
    const free = room - groups.length - Math.min(1, listOverview().length);
    if (free <= 0) break;
    const resource = { ...whole, own: whole.own.filter((candidate) => !entryPoints.includes(candidate)) };
    if (isReferenceData(resource) || isDetailOf(resource, chosen)) continue;
    // People work on what a workspace holds, and seldom on the workspace itself.
    const writes = isContainerOf(resource, chosen) ? [] : selectWrites(resource);
    groups.push(...[selectReads(resource), writes].flatMap((some) => combine(some)).slice(0, free));
    chosen.push(resource);
  }

  // Deleting a container deletes all that it holds, which is no everyday task.
  const removals = chosen.flatMap((resource) =>
    selectRemovals(resource).filter(
      ({ endpoint }) => endpoint.role !== "delete" || !isContainerOf(resource, chosen),
    ),
  );
  if (removes && removals.length === 0) return groupByResource(resources, limit, false);
  const all = [
    ...entryPoints.map(createGroup),
    ...combine(listOverview(), "overview"),
    ...groups,
    ...combine(removes ? removals : []),
  ];
  for (const group of groups) {
    const resource = chosen.find(({ name }) => name === group.resource);
    if (resource) addExtras(group, resource, resources, all);
  }
  return all;
}

/** One tool for the first of the candidates, with as many of the others as fit. */
export function combine([first, ...others]: Candidate[], kind?: Group["kind"]): Group[] {
  if (!first) return [];
  const group = createGroup(first);
  if (kind && others.length > 0) group.kind = kind;
  addChoices(group, others, MAX_CHOICES[group.kind]);
  // The first choice gives a tool its example, and a search makes a better one than a read by ID.
  if (group.kind === "read") group.choices.sort((a, b) => Number(isList(b)) - Number(isList(a)));
  return [group];
}

/** Fills a resource's tool with the parts or actions that no tool in `all` has. */
export function addExtras(group: Group, resource: Resource, resources: Resource[], all: Group[]): void {
  // A list in another resource's tool may be a part here too, as a playlist's tracks are.
  const taken = new Set((group.kind === "read" ? [group] : [group, ...all]).flatMap(listMembers));
  const risk = group.choices[0].endpoint.risk;
  const belongsElsewhere = (extra: Candidate): boolean =>
    !extra.reads &&
    extra.endpoint.role !== "create" &&
    all.some(
      (other) => other !== group && other.kind === group.kind && other.resource === extra.endpoint.resource,
    );
  const free = selectExtras(resource, resources).filter(
    (extra) =>
      !taken.has(extra) &&
      extra.endpoint.risk === risk &&
      extra.reads === (group.kind === "read") &&
      !belongsElsewhere(extra),
  );
  if (group.kind === "read") addParts(group, dropTwins(free, resource.name), MAX_PARTS);
  else addChoices(group, dropTwins(free, resource.name), MAX_CHOICES[group.kind]);
}

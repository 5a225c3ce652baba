import { selectReads, selectWrites } from "../select/basics.js";
import type { Candidate } from "../select/candidates.js";
import type { Request } from "../select/requests.js";
import type { Resource } from "../select/resources.js";
import { addExtras, combine } from "./by-resource.js";
import { addChoices, addParts, createGroup, type Group, listMembers } from "./group.js";

/** A tool may grow past its usual size for what the owner's users ask for, but not past this. */
const MAX_MEMBERS = 10;

/**
 * Lists the best match of each request. It joins the tool of its resource or of its parent where it fits.
 * Otherwise its resource gets a tool, in place of the last one that serves no request.
 */
export function makeRoomForRequests(
  usual: Group[],
  requests: Request[],
  resources: Resource[],
  limit: number,
): Group[] {
  const groups = usual.map(
    (group): Group => ({ ...group, choices: [...group.choices], parts: [...group.parts] }),
  );
  const isListed = (candidate: Candidate): boolean =>
    groups.some((group) => listMembers(group).includes(candidate));

  function join(candidate: Candidate): void {
    const { endpoint, parent, reads } = candidate;
    for (const group of groups.filter(
      ({ kind, resource }) => resource === endpoint.resource || kind === "remove",
    )) {
      if (!isListed(candidate)) addChoices(group, [candidate], MAX_MEMBERS);
    }
    for (const group of groups.filter(
      ({ resource }) => resource === endpoint.resource || resource === parent,
    )) {
      if (!isListed(candidate)) (reads ? addParts : addChoices)(group, [candidate], MAX_MEMBERS);
    }
  }

  function openTool(candidate: Candidate): Group {
    const resource = resources.find(({ name }) => name === candidate.endpoint.resource);
    const basics = resource ? (candidate.reads ? selectReads : selectWrites)(resource) : [];
    const [group] = combine(basics.filter((basic) => !isListed(basic)));
    if (!resource || !group?.choices.includes(candidate)) return createGroup(candidate);
    addExtras(group, resource, resources, groups);
    return group;
  }

  const best = requests.flatMap(({ matches }) => matches.slice(0, 1));
  const wanted = new Set(best);
  for (const candidate of best) join(candidate);
  for (const candidate of best) {
    join(candidate);
    if (isListed(candidate)) continue;
    if (groups.length >= limit) {
      const idle = groups.findLastIndex((group) => !listMembers(group).some((member) => wanted.has(member)));
      if (idle < 0) continue;
      groups.splice(idle, 1);
    }
    groups.push(openTool(candidate));
  }
  // The search is often one place off, so a runner-up is listed too where that costs no tool.
  for (const { matches } of requests) for (const match of matches) join(match);
  return groups;
}

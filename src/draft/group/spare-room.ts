import { groupBy, uniqueBy } from "../../runtime/text/collections.js";
import { isList } from "../select/basics.js";
import type { Candidate } from "../select/candidates.js";
import { listPathWords } from "../select/paths.js";
import { sortByPlainness } from "../select/preferences.js";
import { rankResources } from "../select/resources.js";
import { createGroup, type Group, listMembers, listNeeded } from "./group.js";

/** Spends the places that are left: first on simpler tools for the same operations, and then on other operations. */
export function useSpareRoom(groups: Group[], candidates: Candidate[], limit: number): Group[] {
  let spare = limit - groups.length;
  const simpler = groups.flatMap((group) => {
    const pieces = splitGroup(group);
    if (pieces.length - 1 > spare) return [group];
    spare -= pieces.length - 1;
    return pieces;
  });
  if (spare === 0) return simpler;
  const taken = new Set(groups.flatMap(listMembers));
  const others = ["everyday", "setup"]
    .flatMap((audience) => rankResources(candidates.filter((one) => one.audience === audience)))
    .flatMap(({ own }) => sortByPlainness(own.filter((one) => !taken.has(one))));
  // Some specs offer one operation at two paths, such as `/json/alerts` and `/xml/alerts`.
  const distinct = uniqueBy([...taken, ...others], describeJob).filter((one) => !taken.has(one));
  return [...simpler, ...distinct.slice(0, spare).map(createGroup)];
}

const describeJob = (candidate: Candidate): string =>
  [candidate.endpoint.role, listPathWords(candidate.info), listNeeded(candidate)].join(" ");

/** Separates finding from getting, creating from changing, and the removal of one resource from another's. */
function splitGroup(group: Group): Group[] {
  const { kind, resource, choices, parts } = group;
  if (kind === "overview") return [group];
  const nameJob = (choice: Candidate): string => {
    if (kind === "remove") return choice.endpoint.resource;
    if (kind === "read") return isList(choice) ? "find" : "get";
    return choice === choices[0] && choice.endpoint.role === "create" ? "create" : "change";
  };
  return [...groupBy(choices, (choice) => [nameJob(choice)])].flatMap(([job, [main, ...others]]): Group[] => {
    if (!main) return [];
    const piece: Group = { ...createGroup(main), choices: [main, ...others] };
    if (kind === "remove") return [piece];
    return [{ ...piece, resource, parts: job === "get" ? parts : [] }];
  });
}

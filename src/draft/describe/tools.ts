import { sortByScore } from "../../infer/text/collections.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import type { Api } from "../../openapi/api.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { defined } from "../../runtime/text/json.js";
import { type Group, isLookup, listChoices } from "../group/group.js";
import { type Candidate, INTENTS } from "../select/candidate.js";
import type { DraftTool } from "./drafted-tool.js";
import { memberNames, toolNames } from "./names.js";
import { nearMisses } from "./near-misses.js";
import { writeUsecase } from "./usecases.js";

/** The groups as a manifest's tools: thing by thing, and for each from finding to removing. */
export function draftTools(groups: Group[], api: Api, server: string): DraftTool[] {
  const names = toolNames(groups, server);
  const named = groups.map((group, index) => ({ name: names[index] ?? "", group }));
  const things = groups.map(({ main }) => main.resource);
  const ordered = sortByScore(
    named,
    ({ group: { main } }) => -(things.indexOf(main.resource) * INTENTS.length + INTENTS.indexOf(main.intent)),
  );
  const worded = ordered.map(({ name, group }): DraftTool => {
    const form = formOf(group);
    const usecase = writeUsecase(group, Object.keys(form.include ?? form.actions ?? {}), api.schemas);
    return { name, group, tool: { usecase, ...form } };
  });
  return worded.map((one) => {
    const { usecase, ...form } = one.tool;
    return { ...one, tool: defined({ usecase, notFor: nearMisses(one, worded), ...form }) };
  });
}

/** By its ID, unless that would not come back from a manifest as it went in. */
export const operationName = ({ id, method, path }: Endpoint): string =>
  /^\s|\s$|\$\{\{/.test(id) ? `${method} ${path}` : id;

function formOf(group: Group): Pick<ManifestTool, "operation" | "include" | "lookup" | "actions"> {
  const { main, others, parts } = group;
  const byName = (members: Candidate[], as: "action" | "part"): Record<string, string> => {
    const names = memberNames(members, main, as);
    return Object.fromEntries(members.map(({ endpoint }, index) => [names[index], operationName(endpoint)]));
  };
  const operation = operationName(main.endpoint);
  if (parts.length > 0) return { operation, include: byName(parts, "part") };
  if (others.length === 0) return { operation };
  const choices = listChoices(group);
  // Arguments may choose where to read or create; what to change is always said.
  const isOneJob = choices.every(({ intent }) => intent !== "change" && intent !== "remove");
  return isOneJob && isLookup(choices)
    ? { lookup: choices.map(({ endpoint }) => operationName(endpoint)) }
    : { actions: byName(choices, "action") };
}

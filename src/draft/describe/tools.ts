import type { ManifestTool } from "../../manifest/tool-schema.js";
import type { Api } from "../../openapi/api.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { defined } from "../../runtime/text/json.js";
import { type Group, isShared, listMembers } from "../group/group.js";
import type { Candidate } from "../select/candidates.js";
import { sortByPreference } from "../select/preferences.js";
import type { Request } from "../select/requests.js";
import { draftIntentKeys } from "../shape/intents.js";
import { operationName } from "../text.js";
import type { DraftTool } from "./drafted-tool.js";
import { nameActions, nameParts, nameTools } from "./names.js";
import { findNearMisses } from "./near-misses.js";
import { writeUsecase } from "./usecases.js";

/** The groups as a manifest's tools. Those that serve the owner's requests come first. */
export function draftTools(
  groups: Group[],
  requests: Request[],
  { api, endpoints, server }: { api: Api; endpoints: Endpoint[]; server: string },
): DraftTool[] {
  const names = nameTools(groups, server);
  const worded = groups.map((group, index): DraftTool => {
    const members = listMembers(group);
    const served = requests
      .filter(({ matches: [best] }) => best && members.includes(best))
      .map(({ text }) => text);
    const tool = {
      usecase: writeUsecase(group, served, api.schemas),
      ...chooseForm(group),
      ...draftIntentKeys(group, api, endpoints),
    };
    return { name: names[index] ?? "", group, served, tool };
  });
  const tools = worded.map((one) => {
    const { usecase, ...form } = one.tool;
    return { ...one, tool: defined({ usecase, notFor: findNearMisses(one, worded), ...form }) };
  });
  const resources = groups.map(({ resource }) => resource);
  return sortByPreference(
    tools,
    ({ served }) => served.length > 0,
    ({ group }) => (isShared(group) ? -groups.length : -resources.indexOf(group.resource)),
  );
}

function chooseForm(group: Group): Pick<ManifestTool, "operation" | "include" | "lookup" | "actions"> {
  const { kind, choices, parts } = group;
  const toName = ({ endpoint }: Candidate): string => operationName(endpoint);
  const byName = (members: Candidate[], names: string[]): Record<string, string> =>
    Object.fromEntries(members.map((member, index) => [names[index], toName(member)]));
  const include = parts.length > 0 ? byName(parts, nameParts(group)) : undefined;
  if (choices.length === 1) return defined({ operation: toName(choices[0]), include });
  if (kind === "read") return defined({ lookup: choices.map(toName), include });
  return { actions: byName(choices, nameActions(group)) };
}

import { ranked } from "../infer/collections.js";
import { plural, withArticle } from "../infer/nouns.js";
import type { ManifestTool } from "../manifest/tool-schema.js";
import type { Api } from "../openapi/api.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import { type Candidate, INTENTS } from "./candidates.js";
import { choicesOf, type Group, isLookup } from "./joins.js";
import { memberNames, toolNames } from "./names.js";
import { summaryOf } from "./summaries.js";
import { inert } from "./text.js";
import { usecaseOf } from "./usecases.js";

export interface DraftTool {
  name: string;
  group: Group;
  tool: ManifestTool;
}

/** The groups as a manifest's tools: thing by thing, and for each from finding to removing. */
export function draftTools(groups: Group[], api: Api, server: string): DraftTool[] {
  const names = toolNames(groups, server);
  const named = groups.map((group, index) => ({ name: names[index] ?? "", group }));
  const things = groups.map(({ main }) => main.thing);
  const ordered = ranked(
    named,
    ({ group: { main } }) => -(things.indexOf(main.thing) * INTENTS.length + INTENTS.indexOf(main.intent)),
  );
  return ordered.map(({ name, group }) => {
    const form = formOf(group);
    const usecase = usecaseOf(group, Object.keys(form.include ?? form.actions ?? {}), api.schemas);
    const notFor = nearMisses(group, ordered);
    return { name, group, tool: { usecase, ...(notFor && { notFor }), ...form } };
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
  const choices = choicesOf(group);
  // Arguments may choose where to read or create; what to change is always said.
  const isOneJob = choices.every(({ intent }) => intent !== "change" && intent !== "remove");
  return isOneJob && isLookup(choices)
    ? { lookup: choices.map(({ endpoint }) => operationName(endpoint)) }
    : { actions: byName(choices, "action") };
}

/** The tools that a model might take this one for: the same thing's nearest job. */
function nearMisses(group: Group, all: { name: string; group: Group }[]): Record<string, string> | undefined {
  const { thing } = group.main;
  const misses = all.flatMap(({ name, group: other }) => {
    const miss = other !== group && other.main.thing === thing && missOf(group.main, other.main);
    return miss ? [[inert(miss, 80), name]] : [];
  });
  return misses.length > 0 ? Object.fromEntries(misses.slice(0, 2)) : undefined;
}

function missOf(own: Candidate, other: Candidate): string | undefined {
  const { thing } = other;
  if (own.intent === other.intent)
    return summaryOf(other)
      .replace(/\.$/, "")
      .replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase());
  switch (`${own.intent} ${other.intent}`) {
    case "find get":
      return `one ${thing} in full`;
    case "get find":
      return `listing ${plural(thing)}`;
    case "create change":
      return `changing ${withArticle(thing)} that exists`;
    case "change create":
      return `a new ${thing}`;
    default:
      return undefined;
  }
}

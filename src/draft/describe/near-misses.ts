import { areConfusable, type Worded } from "../../compile/listing/confusable.js";
import { plural } from "../../infer/text/nouns.js";
import type { Group } from "../group/group.js";
import { isList } from "../select/basics.js";
import { makeInert } from "../text.js";
import type { DraftTool } from "./drafted-tool.js";
import { isStandard } from "./kinds.js";
import { asObject } from "./nouns.js";
import { toClause } from "./summaries.js";

const MAX_MISSES = 3;
const MAX_LENGTH = 80;

/** A tool's `notFor`: the tools that sound like it, and the one that reads or writes the same resource. */
export function findNearMisses(own: DraftTool, all: DraftTool[]): Record<string, string> | undefined {
  const toWorded = ({ name, tool: { usecase } }: DraftTool): Worded => ({ name, usecase });
  const isTwin = ({ kind, resource, choices }: Group): boolean =>
    kind === own.group.kind && resource === own.group.resource && isStandard(choices[0]);
  const others = all.filter((other) => other !== own);
  const alike = others.filter((other) => areConfusable(toWorded(own), toWorded(other)));
  const misses = [...new Set([...alike, ...others.filter(({ group }) => isTwin(group))])]
    .slice(0, MAX_MISSES)
    .map((other) => [makeInert(describeJob(other, own.group), MAX_LENGTH), other.name]);
  return misses.length > 0 ? Object.fromEntries(misses) : undefined;
}

function describeJob({ name, group: { kind, resource, choices } }: DraftTool, from: Group): string {
  const [main, second] = choices;
  const isToldApart = resource !== from.resource || main.endpoint.role !== from.choices[0].endpoint.role;
  if (!isStandard(main) || !isToldApart)
    return `a request to ${(!second && toClause(main)) || name.replaceAll("_", " ")}`;
  if (kind === "remove") return `removing ${asObject(resource)}`;
  if (main.reads) return isList(main) ? `listing ${plural(resource)}` : `one ${resource} in full`;
  if (main.endpoint.role !== "create") return `changing ${asObject(resource)} that exists`;
  return second ? `creating or changing ${asObject(resource)}` : `a new ${resource}`;
}

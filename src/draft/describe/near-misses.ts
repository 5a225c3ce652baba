import { areConfusable } from "../../compile/listing/confusable.js";
import { plural, withArticle } from "../../infer/text/nouns.js";
import type { Group } from "../group/group.js";
import { isStandard } from "../select/candidate.js";
import type { DraftTool } from "./drafted-tool.js";
import { clauseOf } from "./summaries.js";
import { inert } from "./text.js";

const MAX_MISSES = 3;
const MAX_WORDS = 7;
const MAX_LENGTH = 80;

/** The jobs that a model mixes up on one thing. */
const NEIGHBOURS = ["find get", "get find", "create change", "change create"];

/** A tool's `notFor`: the tools that sound like it, and the same thing's nearest job. */
export function nearMisses(own: DraftTool, all: DraftTool[]): Record<string, string> | undefined {
  const worded = ({ name, tool }: DraftTool): { name: string; usecase: string } => ({
    name,
    usecase: tool.usecase,
  });
  const { resource, intent } = own.group.main;
  const others = all.filter((other) => other !== own);
  const alike = others.filter((other) => areConfusable(worded(own), worded(other)));
  const near = others.filter(
    ({ group: { main } }) =>
      main.resource === resource && isStandard(main) && NEIGHBOURS.includes(`${intent} ${main.intent}`),
  );
  const misses = [...new Set([...alike, ...near])].slice(0, MAX_MISSES).map(({ name, group }) => {
    const isToldApart =
      isStandard(group.main) && (group.main.resource !== resource || group.main.intent !== intent);
    const request =
      (group.others.length === 0 && clauseOf(group.main, MAX_WORDS)) || name.replaceAll("_", " ");
    return [inert(isToldApart ? jobOf(group) : `a request to ${request}`, MAX_LENGTH), name];
  });
  return misses.length > 0 ? Object.fromEntries(misses) : undefined;
}

function jobOf({ main: { intent, resource } }: Group): string {
  return {
    find: `listing ${plural(resource)}`,
    get: `one ${resource} in full`,
    create: `a new ${resource}`,
    change: `changing ${withArticle(resource)} that exists`,
    remove: `removing ${withArticle(resource)}`,
  }[intent];
}

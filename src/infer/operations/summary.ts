import { mentions, plural, splitWords, withArticle } from "../text/nouns.js";
import type { OperationInfo } from "./operation-info.js";

/** One plain sentence: the spec's own, or else one made from the operation's name, role and resource. */
export function inferSummary(info: OperationInfo, resource: string): string {
  const text = info.wording.summary || composeSummary(info, resource);
  // "iOS devices" keeps its small letter.
  const capitalised = text.replace(/^\p{Ll}(?=\p{Ll}*(\s|$))/u, (first) => first.toUpperCase());
  return /[.!?…。]$/.test(capitalised) ? capitalised : `${capitalised.replace(/[:;,]$/, "")}.`;
}

function composeSummary(
  { role, subject, wording: { idVerb, pathVerb, segments } }: OperationInfo,
  resource: string,
): string {
  const named = [idVerb, pathVerb].find((verb) => verb?.sure && verb.after.length > 0);
  if (named) return [named.word, ...named.after].join(" ");
  if (role === "list") return `list ${plural(resource)}`;
  if (role !== "act") return `${role} ${withArticle(resource)}`;
  const action = (subject.isAction && segments.at(-1)?.words) || splitWords(idVerb?.word ?? "act on");
  return mentions(action, resource) ? action.join(" ") : `${action.join(" ")} ${withArticle(resource)}`;
}

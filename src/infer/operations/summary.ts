import { mentions, plural, withArticle, wordsOf } from "../text/nouns.js";
import type { Outline } from "./operation-info.js";

/** One plain sentence: the spec's own, or else one made from the operation's name, role and thing. */
export function summaryOf(outline: Outline, thing: string): string {
  const text = outline.wording.summary || madeSummary(outline, thing);
  // "iOS devices" keeps its small letter.
  const capitalised = text.replace(/^\p{Ll}(?=\p{Ll}*(\s|$))/u, (first) => first.toUpperCase());
  return /[.!?…。]$/.test(capitalised) ? capitalised : `${capitalised.replace(/[:;,]$/, "")}.`;
}

function madeSummary({ role, subject, wording: { ofId, ofPath, steps } }: Outline, thing: string): string {
  const named = [ofId, ofPath].find((verb) => verb?.sure && verb.after.length > 0);
  if (named) return [named.word, ...named.after].join(" ");
  if (role === "list") return `list ${plural(thing)}`;
  if (role !== "act") return `${role} ${withArticle(thing)}`;
  const deed = (subject.isAction && steps.at(-1)?.words) || wordsOf(ofId?.word ?? "act on");
  return mentions(deed, thing) ? deed.join(" ") : `${deed.join(" ")} ${withArticle(thing)}`;
}

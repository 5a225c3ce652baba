import { mentions, singular, splitWords, withArticle } from "../../infer/text/nouns.js";
import { listed } from "../../runtime/text/words.js";
import type { Candidate } from "../select/candidate.js";
import { inferAction } from "./actions.js";
import { clauseOf } from "./summaries.js";

const MAX_CLAUSE_WORDS = 7;

/** "update or lock an issue, or create a comment or add labels." `one` is what to call the thing. */
export function deedsSentence({ resource, intent }: Candidate, choices: Candidate[], one: string): string {
  if (intent === "remove" && choices.some((choice) => choice.resource !== resource)) {
    return `delete ${listed([...new Set(choices.map(({ endpoint }) => withArticle(endpoint.resource)))], "or")}.`;
  }
  const [verbs, clauses] = [new Set<string>(), new Set<string>()];
  for (const choice of choices) {
    const { verb, object } = inferAction(choice);
    const said = clauseOf(choice, MAX_CLAUSE_WORDS);
    const isOfThing =
      choice.resource === resource && (choice.parent === resource || choice.endpoint.resource === resource);
    const isToWhole = isOfThing && (object.length === 0 || object.join(" ") === resource);
    const isSaidOtherwise = choice.endpoint.role === "act" && said !== undefined && !said.startsWith(verb);
    if (isToWhole && !isSaidOtherwise) verbs.add(verb);
    else clauses.add(withoutOwner(said ?? deedPhrase(choice), resource));
  }
  const rest = listed([...clauses], "or");
  if (verbs.size > 0) return `${listed([...verbs], "or")} ${one}${rest && `, or ${rest}`}.`;
  return choices.every((choice) => choice.resource === resource) ? `for ${one}: ${rest}.` : `${rest}.`;
}

/** "lock an issue", "add labels to an issue". */
export function deedPhrase(one: Candidate): string {
  const { verb, object } = inferAction(one);
  const { resource, parent, endpoint, info } = one;
  const noun = object.join(" ");
  if (noun === "" || noun === resource) return verb === resource ? verb : `${verb} ${withArticle(resource)}`;
  const preposition = endpoint.role === "create" ? "to" : endpoint.role === "delete" ? "from" : "of";
  const isCounted =
    preposition !== "of" && !info.subject.isAction && noun === singular(noun) && object[0] !== "to";
  const phrase = `${verb} ${isCounted ? withArticle(noun) : noun}`;
  return parent === resource && !mentions(object, resource)
    ? `${phrase} ${preposition} ${withArticle(resource)}`
    : phrase;
}

/** "add labels to an issue" → "add labels", in a sentence that has said whose they are. */
const withoutOwner = (clause: string, resource: string): string =>
  clause.replace(/ (to|for|of|on|in|from) .*/, (end) =>
    mentions(splitWords(end), resource) || /(current|authenticated) user$/.test(end) ? "" : end,
  );

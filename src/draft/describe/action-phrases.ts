import { mentions, singular, withArticle, wordsOf } from "../../infer/text/nouns.js";
import { listed } from "../../runtime/text/words.js";
import type { Candidate } from "../select/candidate.js";
import { inferAction } from "./actions.js";
import { clauseOf } from "./summaries.js";

const MAX_CLAUSE_WORDS = 7;

/** "update or lock an issue, or create a comment or add labels." `one` is what to call the thing. */
export function deedsSentence({ thing, intent }: Candidate, choices: Candidate[], one: string): string {
  if (intent === "remove" && choices.some((choice) => choice.thing !== thing)) {
    return `delete ${listed([...new Set(choices.map(({ endpoint }) => withArticle(endpoint.thing)))], "or")}.`;
  }
  const [verbs, clauses] = [new Set<string>(), new Set<string>()];
  for (const choice of choices) {
    const { verb, object } = inferAction(choice);
    const said = clauseOf(choice, MAX_CLAUSE_WORDS);
    const isOfThing = choice.thing === thing && (choice.host === thing || choice.endpoint.thing === thing);
    const isToWhole = isOfThing && (object.length === 0 || object.join(" ") === thing);
    const isSaidOtherwise = choice.endpoint.role === "act" && said !== undefined && !said.startsWith(verb);
    if (isToWhole && !isSaidOtherwise) verbs.add(verb);
    else clauses.add(withoutOwner(said ?? deedPhrase(choice), thing));
  }
  const rest = listed([...clauses], "or");
  if (verbs.size > 0) return `${listed([...verbs], "or")} ${one}${rest && `, or ${rest}`}.`;
  return choices.every((choice) => choice.thing === thing) ? `for ${one}: ${rest}.` : `${rest}.`;
}

/** "lock an issue", "add labels to an issue". */
export function deedPhrase(one: Candidate): string {
  const { verb, object } = inferAction(one);
  const { thing, host, endpoint, outline } = one;
  const noun = object.join(" ");
  if (noun === "" || noun === thing) return verb === thing ? verb : `${verb} ${withArticle(thing)}`;
  const preposition = endpoint.role === "create" ? "to" : endpoint.role === "delete" ? "from" : "of";
  const isCounted =
    preposition !== "of" && !outline.subject.isAction && noun === singular(noun) && object[0] !== "to";
  const phrase = `${verb} ${isCounted ? withArticle(noun) : noun}`;
  return host === thing && !mentions(object, thing)
    ? `${phrase} ${preposition} ${withArticle(thing)}`
    : phrase;
}

/** "add labels to an issue" → "add labels", in a sentence that has said whose they are. */
const withoutOwner = (clause: string, thing: string): string =>
  clause.replace(/ (to|for|of|on|in|from) .*/, (end) =>
    mentions(wordsOf(end), thing) || /(current|authenticated) user$/.test(end) ? "" : end,
  );

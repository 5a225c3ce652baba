import { DETERMINERS, mentions, nounOf, wordsOf } from "../../infer/text/nouns.js";
import { reads as isReading } from "../../infer/text/verbs.js";
import { choicesOf, type Group, isGeneralSearch } from "../group/group.js";
import { type Candidate, findsMany, type Intent, isProbe, isStandard, reads } from "../select/candidate.js";
import { inferAction, manyOf } from "./actions.js";
import { clauseOf } from "./summaries.js";

/** A verb, then a noun of any number of words. */
export type Phrase = readonly string[];

const MAX_WORDS = 4;
const MAX_CLAUSE_WORDS = 12;
/** The most letters of things' names that fit in one name. */
const MAX_LISTED_LENGTH = 26;

/** What a group does, said from its intent and its thing. */
export function phraseOf(group: Group): Phrase {
  const { main, others } = group;
  const noun = wordsOf(main.thing);
  if (isGeneralSearch(group)) return ["search"];
  if (choicesOf(group).some(findsMany)) return ["find", ...wordsOf(manyOf(main))];
  if (main.intent === "get" && isStandard(main) && !isProbe(main)) return ["get", ...noun];
  const shared = others.length > 0 ? sharedPhrase(main, choicesOf(group)) : undefined;
  if (shared) return shared;
  const { verb, object } = inferAction(main);
  const isSaid =
    mentions([verb, ...object], main.thing) ||
    (main.thing === main.endpoint.thing && mentions(object, main.outline.subject.noun));
  return [verb, ...(isSaid ? [] : noun), ...object];
}

/** What several choices do together. A tool that deletes a thing is named for that, whatever else it does. */
function sharedPhrase(main: Candidate, choices: Candidate[]): Phrase | undefined {
  const noun = wordsOf(main.thing);
  const has = (intent: Intent): boolean => choices.some((one) => one.intent === intent);
  if (has("remove")) {
    const things = [...new Set(choices.map(({ thing }) => thing))];
    if (things.length === 1)
      return main.endpoint.thing === main.thing ? undefined : ["remove", "from", ...noun];
    return [
      "delete",
      ...(things.join().length <= MAX_LISTED_LENGTH ? things.toSpliced(-1, 0, "or") : ["resource"]),
    ];
  }
  if (has("change")) {
    const updates = choices.every(({ endpoint }) => endpoint.role === "update");
    const saves = choices.every(({ endpoint }) => endpoint.thing === main.thing && endpoint.role !== "act");
    return [updates ? "update" : saves && has("create") ? "save" : "manage", ...noun];
  }
  const verbs = new Set(choices.map((one) => inferAction(one).verb));
  return [verbs.size > 1 && has("create") ? "create" : inferAction(main).verb, ...noun];
}

/** Its ID and its summary, where they make good names: a verb and a few words, such as `add-to-queue`. */
export function ownPhrases(one: Candidate): Phrase[] {
  const isPlainWord = (word: string, at: number): boolean =>
    /^[a-z]+$/.test(word) && (at === 0 || !/^(using|api|get|put|post|patch)$/.test(word));
  return [fromId(one), fromSummary(one)].filter(
    (words) => words.length > 1 && words.length <= MAX_WORDS && words.every(isPlainWord),
  );
}

function fromId(one: Candidate): Phrase {
  const { id, ofId } = one.outline.wording;
  const words = wordsOf(id).filter((word) => !DETERMINERS.has(word));
  // Generators put "get" in front of operations that write.
  const isTrue = ofId && words[0] === ofId.word && (ofId.role === "act" || isReading(ofId) === reads(one));
  return isTrue ? words : [];
}

function fromSummary(one: Candidate): Phrase {
  const clause = one.outline.subject.isAction ? undefined : clauseOf(one, MAX_CLAUSE_WORDS);
  const [verb = "", ...rest] = wordsOf(
    (clause ?? "")
      .replace(/['’]s\b/g, "")
      .replace(/^\w+ (a |the )?list of/, "list")
      .replace(/^(return|retrieve)\b/, "get"),
  );
  return [verb, ...rest.filter((word) => !DETERMINERS.has(word)).slice(0, wordsOf(nounOf(rest)).length)];
}

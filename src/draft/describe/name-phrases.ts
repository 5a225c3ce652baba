import { DETERMINERS, extractNoun, mentions, splitWords } from "../../infer/text/nouns.js";
import { isReadVerb as isReading } from "../../infer/text/verbs.js";
import { type Group, isGeneralSearch, listChoices } from "../group/group.js";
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
  const noun = splitWords(main.resource);
  if (isGeneralSearch(group)) return ["search"];
  if (listChoices(group).some(findsMany)) return ["find", ...splitWords(manyOf(main))];
  if (main.intent === "get" && isStandard(main) && !isProbe(main)) return ["get", ...noun];
  const shared = others.length > 0 ? sharedPhrase(main, listChoices(group)) : undefined;
  if (shared) return shared;
  const { verb, object } = inferAction(main);
  const isSaid =
    mentions([verb, ...object], main.resource) ||
    (main.resource === main.endpoint.resource && mentions(object, main.info.subject.noun));
  return [verb, ...(isSaid ? [] : noun), ...object];
}

/** What several choices do together. A tool that deletes a thing is named for that, whatever else it does. */
function sharedPhrase(main: Candidate, choices: Candidate[]): Phrase | undefined {
  const noun = splitWords(main.resource);
  const has = (intent: Intent): boolean => choices.some((one) => one.intent === intent);
  if (has("remove")) {
    const things = [...new Set(choices.map(({ resource }) => resource))];
    if (things.length === 1)
      return main.endpoint.resource === main.resource ? undefined : ["remove", "from", ...noun];
    return [
      "delete",
      ...(things.join().length <= MAX_LISTED_LENGTH ? things.toSpliced(-1, 0, "or") : ["resource"]),
    ];
  }
  if (has("change")) {
    const updates = choices.every(({ endpoint }) => endpoint.role === "update");
    const saves = choices.every(
      ({ endpoint }) => endpoint.resource === main.resource && endpoint.role !== "act",
    );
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
  const { id, idVerb } = one.info.wording;
  const words = splitWords(id).filter((word) => !DETERMINERS.has(word));
  // Generators put "get" in front of operations that write.
  const isTrue =
    idVerb && words[0] === idVerb.word && (idVerb.role === "act" || isReading(idVerb) === reads(one));
  return isTrue ? words : [];
}

function fromSummary(one: Candidate): Phrase {
  const clause = one.info.subject.isAction ? undefined : clauseOf(one, MAX_CLAUSE_WORDS);
  const [verb = "", ...rest] = splitWords(
    (clause ?? "")
      .replace(/['’]s\b/g, "")
      .replace(/^\w+ (a |the )?list of/, "list")
      .replace(/^(return|retrieve)\b/, "get"),
  );
  return [
    verb,
    ...rest.filter((word) => !DETERMINERS.has(word)).slice(0, splitWords(extractNoun(rest)).length),
  ];
}

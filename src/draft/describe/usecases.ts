import { withArticle } from "../../infer/text/nouns.js";
import type { Schemas } from "../../runtime/plan/schema.js";
import { listed } from "../../runtime/text/words.js";
import { type Group, isGeneralSearch, listChoices } from "../group/group.js";
import { type Candidate, findsMany, isStandard } from "../select/candidate.js";
import { deedPhrase, deedsSentence } from "./action-phrases.js";
import { inferAction, manyOf } from "./actions.js";
import { changesOf, criteriaOf, keysOf, kindsOf, placesOf } from "./argument-phrases.js";
import { expandedSummaryOf, isCommand, summaryOf } from "./summaries.js";
import { capitalised, inert } from "./text.js";

const MAX_LENGTH = 240;
/** "Get a pet" only repeats the tool's name. */
const TERSE_WORDS = 3;
/** A longer summary of a plain list is mostly boilerplate. */
const MAX_LIST_WORDS = 12;
const OTHER_SCRIPT = /(?=\p{L})\P{sc=Latin}/u;

/** What a tool is for, in a sentence. `labels` are the names of its actions or parts. */
export function writeUsecase(group: Group, labels: string[], schemas: Schemas): string {
  const phrases = labels.map((label) => label.replaceAll("_", " "));
  return inert(capitalised(sentenceFor(group, phrases, schemas)), MAX_LENGTH);
}

function sentenceFor(group: Group, labels: string[], schemas: Schemas): string {
  const { main, others, parts } = group;
  const choices = listChoices(group);
  const isOneOfMany = main.intent === "create" || choices.some(({ parent }) => parent === main.resource);
  const one = isOneOfMany ? withArticle(main.resource) : `the ${main.resource}`;
  if (parts.length > 0) return `See ${one}, with its ${listed(labels, "or")}.`;
  if (isGeneralSearch(group)) return `Search ${kindsOf(main, schemas) || "everything"} by text.`;
  const said = others.length === 0 ? inOwnWords(main) : undefined;
  if (said) return said;
  if (choices.some(findsMany)) return findSentence(main, choices);
  if (labels.length > 0) return deedsSentence(main, choices, one);
  if (main.intent === "get" && inferAction(main).verb === "get") {
    if (!isOneOfMany) return `See the ${inferAction(main).object.join(" ") || main.resource}.`;
    return `See the details of ${one}${others.length > 0 ? keysOf(choices) : ""}.`;
  }
  const hasPlace = others.length > 0 || (isStandard(main) && main.endpoint.path.includes("{"));
  return `${deedPhrase(main)}${hasPlace ? placesOf(choices, "for") : ""}${changesOf(main)}.`;
}

/** The spec's own sentence, unless a plainer one can be made. */
function inOwnWords(one: Candidate): string | undefined {
  if (!one.summarised) return undefined;
  const summary = summaryOf(one);
  const { length } = one.info.wording.sentence;
  if (OTHER_SCRIPT.test(summary)) return summary;
  if (!isStandard(one)) return length > TERSE_WORDS ? summary : expandedSummaryOf(one);
  const isBettered = findsMany(one) && (length > MAX_LIST_WORDS || (one.atHome && criteriaOf([one]) !== ""));
  return length > TERSE_WORDS && isCommand(summary) && !isBettered ? summary : undefined;
}

function findSentence(main: Candidate, choices: Candidate[]): string {
  const criteria = criteriaOf(choices);
  const orOne = choices.some(({ intent }) => intent === "get") ? ", or see one in full" : "";
  return `${criteria ? "Find" : "List"} ${manyOf(main)}${placesOf(choices, "of")}${criteria}${orOne}.`;
}

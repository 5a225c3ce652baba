import { CATALOG_TOOL_NAMES } from "../../compile/catalog.js";
import {
  DETERMINERS,
  isVersion,
  mentions,
  nounOf,
  plural,
  singular,
  wordSet,
  wordsOf,
} from "../../infer/nouns.js";
import { reads as isReading } from "../../infer/verbs.js";
import { type Candidate, findsMany, type Intent, isProbe, isStandard, reads } from "../grouping/candidate.js";
import { choicesOf, type Group, isGeneralSearch, requiredOf } from "../grouping/joins.js";
import { deedOf, tailOf } from "./deeds.js";
import { clauseOf } from "./summaries.js";
import { firstFree, identifier } from "./text.js";

/** Leaves room in 40 characters for a number that tells two apart. */
const MAX_LENGTH = 37;
const NOISE = wordSet("a an the of for to using with by and or get list find post put patch delete api");

type Phrase = readonly string[];

/** A name for each tool. The more deserving tools come first and get the plainer names. */
export function toolNames(groups: Group[], server: string): string[] {
  const taken = new Set(CATALOG_TOOL_NAMES);
  return groups.map((group) => {
    const { main, others } = group;
    const usual = isGeneralSearch(group) ? ["search", ...wordsOf(server)] : phraseOf(group);
    const [verb = "", ...noun] = usual;
    const own = others.length === 0 && !isGeneralSearch(group) ? ownPhrases(main) : [];
    const qualified = qualifiersOf(main, usual).map((words) =>
      words[0] === "by" ? [...usual, ...words] : [verb, ...words, ...noun],
    );
    const options = isStandard(main) ? [usual, ...own] : [...own, usual];
    return firstFree([...options, ...qualified].map(fitted), taken);
  });
}

/** A name for each action or part, which need not repeat what its tool is about. */
export function memberNames(members: Candidate[], owner: Candidate, as: "action" | "part"): string[] {
  const taken = new Set<string>();
  const isMixed = members.some(({ endpoint }) => endpoint.thing !== owner.thing);
  return members.map((one) => {
    const { verb, object } = deedOf(one);

    const isImplied = singular(object.join(" ")) === owner.thing && !(isMixed && one.intent === "remove");
    const part = one.outline.subject.isAction && object.length > 0 ? object : tailOf(one);
    const words = as === "action" ? [verb, ...(isImplied ? [] : object)] : part;
    const qualifiers = [[], ...qualifiersOf(one, [...words, ...wordsOf(owner.thing)])];
    return firstFree(
      qualifiers.map((qualifier) => fitted([...words, ...qualifier])),
      taken,
    );
  });
}

function phraseOf(group: Group): Phrase {
  const choices = choicesOf(group);
  const { main } = group;
  const noun = wordsOf(main.thing);
  const has = (intent: Intent): boolean => choices.some((one) => one.intent === intent);
  const things = [...new Set(choices.map(({ thing }) => thing))];
  if (choices.some(findsMany)) {
    return ["find", ...wordsOf(plural(main.thing))];
  }
  if (things.length > 1 && has("remove")) {
    const all = ["delete", ...things.toSpliced(-1, 0, "or")];
    return identifier(all).length <= MAX_LENGTH ? all : ["delete", "resource"];
  }
  if (choices.length > 1 && has("change")) {
    const updates = choices.every(({ endpoint }) => endpoint.role === "update");
    const saves = choices.every(({ endpoint }) => endpoint.thing === main.thing && endpoint.role !== "act");
    return [updates ? "update" : saves && has("create") ? "save" : "manage", ...noun];
  }
  if (choices.length > 1 && has("remove") && main.endpoint.thing !== main.thing)
    return ["remove", "from", ...noun];

  const { verb, object } = deedOf(main);
  if (main.intent === "get" && isStandard(main) && !isProbe(main)) return ["get", ...noun];
  if (choices.length > 1 && main.intent !== "remove")
    return [
      new Set(choices.map((one) => deedOf(one).verb)).size > 1 && !reads(main) ? "create" : verb,
      ...noun,
    ];
  const isSaid =
    mentions([verb, ...object], main.thing) ||
    (main.thing === main.endpoint.thing && mentions(object, main.outline.subject.noun));
  return [verb, ...(isSaid ? [] : noun), ...object];
}

/** Its ID and its summary, where they make good names: a verb and a few words, such as `add-to-queue`. */
function ownPhrases(one: Candidate): Phrase[] {
  const { id, ofId } = one.outline.wording;
  const fromId = wordsOf(id).filter((word) => !DETERMINERS.has(word));
  const isTrue =
    ofId !== undefined && fromId[0] === ofId.word && (ofId.role === "act" || isReading(ofId) === reads(one));
  const [verb = "", ...rest] = wordsOf(clauseOf(one, 12)?.replace(/['’]s\b/g, "") ?? "");
  const object = rest.filter((word) => !DETERMINERS.has(word)).slice(0, wordsOf(nounOf(rest)).length);
  const fromSummary =
    object.join() === "list" ? [] : [/^(return|retrieve)$/.test(verb) ? "get" : verb, ...object];
  return [isTrue ? fromId : [], one.outline.subject.isAction ? [] : fromSummary].filter(
    (words) =>
      words.length > 1 &&
      words.length <= 4 &&
      words.every(
        (word, at) => /^[a-z]+$/.test(word) && (at === 0 || !/^(using|api|get|put|post|patch)$/.test(word)),
      ),
  );
}

/** Words that could tell an operation from its namesakes, the most telling first. */
function qualifiersOf({ endpoint, outline, host }: Candidate, said: Phrase): Phrase[] {
  const { steps, id } = outline.wording;
  const known = said.map(singular);
  const fresh = (words: Phrase): Phrase =>
    words.filter(
      (word) =>
        !NOISE.has(word) && !isVersion(word) && !known.some((other) => other.startsWith(singular(word))),
    );
  const key = requiredOf(endpoint).at(-1);
  const tail = steps.at(-1)?.words ?? [];
  const options = [
    tail.includes("by") ? tail.slice(tail.indexOf("by")) : [],
    ...steps
      .toReversed()
      .map(({ words }) => fresh(words).map((word) => (word === "me" ? "my" : singular(word)))),
    fresh(wordsOf(host ?? "")),
    fresh(wordsOf(id)).slice(0, 2),
    key === undefined ? [] : ["by", ...wordsOf(key)],
    ["by", endpoint.method.toLowerCase()],
  ];
  return options.filter((words) => identifier(words) !== "");
}

/** Drops the words after the verb until the name fits, since the last ones name the thing. */
function fitted(words: Phrase): string {
  const name = identifier(words).replace(/^(?![a-z])/, "call_");
  if (name.length > MAX_LENGTH && words.length > 2) return fitted(words.toSpliced(1, 1));
  return name.slice(0, MAX_LENGTH).replace(/_$/, "");
}

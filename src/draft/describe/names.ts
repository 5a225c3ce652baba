import { CATALOG_TOOL_NAMES } from "../../compile/catalog.js";
import {
  DETERMINERS,
  extractNoun,
  isPlural,
  isVersion,
  mentions,
  plural,
  singular,
  splitWords,
  wordSet,
} from "../../infer/text/nouns.js";
import { isReadVerb } from "../../infer/text/verbs.js";
import { MAIN_STEP } from "../../runtime/plan/route.js";
import { type Group, isShared, listNeeded } from "../group/group.js";
import { isList } from "../select/basics.js";
import { type Candidate, readsFileByPath } from "../select/candidates.js";
import { listLastWords, listTailWords } from "../select/paths.js";
import { claimFreeName, toSnakeName } from "../text.js";
import { inferAction, nameNested } from "./actions.js";
import { isGeneralSearch, isStandard, nameMany } from "./kinds.js";
import { isUncountable } from "./nouns.js";
import { toClause } from "./summaries.js";

/** A verb, then a noun of any number of words. */
type Phrase = readonly string[];

/** Leaves room in 40 characters for a number that tells two names apart. */
const MAX_LENGTH = 37;
const MAX_ID_WORDS = 4;
const MAX_SUMMARY_WORDS = 12;
const NOISE = wordSet("a an the of for to using with by and or get list find post put patch delete api");

/** A name for each tool. The more important tools come first and get the plainer names. */
export function nameTools(groups: Group[], server: string): string[] {
  const taken = new Set(CATALOG_TOOL_NAMES);
  return groups.map((group) => {
    const [main, second] = group.choices;
    const phrase = [...new Set(phraseTool(group))];
    // A verb alone would not say whose tool it is, in a client that has several servers.
    const usual = phrase.length > 1 ? phrase : [...phrase, ...splitWords(server)];
    const [verb = "", ...noun] = usual;
    const isSpecial =
      !second && group.parts.length === 0 && !isGeneralSearch(group) && !readsFileByPath(main);
    const said = isSpecial ? [...phraseId(main), ...phraseSummary(main)] : [];
    const qualified = listQualifiers(main, usual).map((words) =>
      words[0] === "by" ? [...usual, ...words] : [verb, ...words, ...noun],
    );
    const options = isStandard(main) ? [usual, ...said] : [...said, usual];
    return claimFreeName([...options, ...qualified].map(fitName), taken);
  });
}

function phraseTool(group: Group): Phrase {
  const { kind, resource, choices } = group;
  const [main, second] = choices;
  const noun = splitWords(resource);
  if (isGeneralSearch(group)) return ["search"];
  if (kind === "overview") return ["get", "overview"];
  if (readsFileByPath(main)) return ["read", "file"];
  if (kind === "read" && isList(main)) return ["find", ...splitWords(nameMany(main))];
  if (isShared(group)) return ["delete", "resource"];
  if (second && kind === "write")
    return [choices.every(({ endpoint }) => endpoint.role === "update") ? "update" : "manage", ...noun];
  const { verb, object } = inferAction(main, resource);
  return [verb, ...(mentions([verb, ...object], resource) ? [] : noun), ...object];
}

/** The operation's ID, where that makes a good name: a verb and a few words, such as `add-to-queue`. */
function phraseId({ info, reads }: Candidate): Phrase[] {
  const { id, idVerb } = info.wording;
  const words = splitWords(id).filter((word) => !DETERMINERS.has(word));
  // Generators put "get" in front of operations that write.
  const leadsWithVerb =
    idVerb && words[0] === idVerb.word && (idVerb.role === "act" || isReadVerb(idVerb) === reads);
  const isPlain = words.slice(1).every((word) => /^(?!(using|api|get|put|post|patch)$)[a-z]+$/.test(word));
  return leadsWithVerb && isPlain && words.length > 1 && words.length <= MAX_ID_WORDS ? [words] : [];
}

/** The verb and the object of the operation's summary: "get_best_hour" for "Get the best hour of a day". */
function phraseSummary(candidate: Candidate): Phrase[] {
  const clause = candidate.info.subject.isAction ? "" : (toClause(candidate, MAX_SUMMARY_WORDS) ?? "");
  const [verb = "", ...rest] = splitWords(
    clause
      .replace(/['’]s\b/g, "")
      .replace(/^\w+ (a |the )?list of/, "list")
      .replace(/^(retrieve|view|fetch)\b/, "get"),
  );
  const object = rest.filter((word) => !DETERMINERS.has(word)).slice(0, splitWords(extractNoun(rest)).length);
  const isPlain =
    object.length > 0 && object.length < MAX_ID_WORDS && object.every((word) => /^[a-z]+$/.test(word));
  return isPlain && !/^(information|details?|data)$/.test(object.join()) ? [[verb, ...object]] : [];
}

/** A name for each action, which repeats the resource only where the tool is about several. */
export function nameActions(group: Group): string[] {
  return nameMembers(group.choices, group, (choice) => {
    if (group.kind === "overview") return listLastWords(choice.info);
    const resource = isShared(group) ? choice.endpoint.resource : group.resource;
    const { verb, object } = inferAction(choice, resource);
    return [verb, ...(isShared(group) ? splitWords(resource) : []), ...object];
  });
}

export const nameParts = (group: Group): string[] =>
  nameMembers(group.parts, group, (part) => {
    const tail = listTailWords(part, group.resource);
    const noun = nameNested(part, group.resource);
    const isMany =
      isPlural(tail.at(-1)) ||
      (part.endpoint.role === "list" && part.endpoint.resource !== group.resource && !isUncountable(noun));
    return splitWords(isMany ? plural(noun) : noun);
  });

function nameMembers(
  members: Candidate[],
  { resource }: Group,
  phrase: (member: Candidate) => Phrase,
): string[] {
  const taken = new Set([MAIN_STEP]);
  return members.map((member) => {
    const words = phrase(member);
    const qualifiers = [[], ...listQualifiers(member, [...words, ...splitWords(resource)])];
    return claimFreeName(
      qualifiers.map((qualifier) => fitName([...words, ...qualifier])),
      taken,
    );
  });
}

/** Words that could tell an operation from another of the same name, the most telling first. */
function listQualifiers(candidate: Candidate, said: Phrase): Phrase[] {
  const { endpoint, info, parent } = candidate;
  const known = said.map(singular);
  const keepNew = (words: Phrase): Phrase =>
    words.filter(
      (word) =>
        !NOISE.has(word) && !isVersion(word) && !known.some((other) => other.startsWith(singular(word))),
    );
  const key = listNeeded(candidate).at(-1);
  const last = listLastWords(info);
  const options = [
    last.includes("by") ? last.slice(last.indexOf("by")) : [],
    ...info.wording.segments
      .toReversed()
      .map(({ words }) => keepNew(words).map((word) => (word === "me" ? "my" : singular(word)))),
    keepNew(splitWords(parent ?? "")),
    keepNew(splitWords(info.wording.id)).slice(0, 2),
    key === undefined ? [] : ["by", ...splitWords(key)],
    ["by", endpoint.method.toLowerCase()],
  ];
  return options.filter((words) => toSnakeName(words) !== "");
}

/** Drops the words after the verb until the name fits, since the last ones name the resource. */
function fitName(words: Phrase): string {
  const name = toSnakeName(words).replace(/^(?![a-z])/, "call_");
  if (name.length > MAX_LENGTH && words.length > 2) return fitName(words.toSpliced(1, 1));
  return name.slice(0, MAX_LENGTH).replace(/_$/, "");
}

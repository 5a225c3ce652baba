import { isVersion, mentions, plural, singular, wordSet, wordsOf } from "../infer/nouns.js";
import type { Candidate } from "./candidates.js";
import { deedOf } from "./deeds.js";
import { choicesOf, type Group } from "./joins.js";
import { firstFree, identifier } from "./text.js";

/** Leaves room in 40 characters for a number that tells two apart. */
const MAX_LENGTH = 37;
const CATALOG_NAMES = ["search", "run_read", "run_write", "run_destructive"].map(
  (verb) => `${verb}_operation${verb === "search" ? "s" : ""}`,
);
const NOISE = wordSet("a an the of for to using with by and or get post put patch delete api");

/** A name for each tool. The more deserving tools come first and get the plainer names. */
export function toolNames(groups: Group[]): string[] {
  const taken = new Set(CATALOG_NAMES);
  return groups.map((group) => {
    const [verb = "", ...noun] = phraseOf(group);
    const options = [[], ...qualifiersOf(group.main, [verb, ...noun])].map((qualifier) =>
      fitted(qualifier[0] === "by" ? [verb, ...noun, ...qualifier] : [verb, ...qualifier, ...noun]),
    );
    return firstFree(options, taken);
  });
}

/** A name for each action or part, which need not repeat what its tool is about. */
export function memberNames(members: Candidate[], owner: Candidate, as: "action" | "part"): string[] {
  const taken = new Set<string>();
  const isImplied = (words: readonly string[]): boolean =>
    words.length > 0 && singular(words.join(" ")) === owner.endpoint.thing;
  const isMixed = members.some(({ endpoint }) => endpoint.thing !== owner.endpoint.thing);
  return members.map((one) => {
    const { verb, object } = deedOf(one);
    const tail = one.outline.wording.steps.at(-1)?.words ?? [];
    const action = [verb, ...(isImplied(object) && !(isMixed && one.intent === "remove") ? [] : object)];
    const words =
      as === "action" ? action : one.outline.subject.isAction && object.length > 0 ? object : tail;
    const options = [[], ...qualifiersOf(one, words)].map((qualifier) => fitted([...words, ...qualifier]));
    return firstFree(options, taken);
  });
}

function phraseOf(group: Group): string[] {
  const choices = choicesOf(group);
  const { main } = group;
  const { thing } = main.endpoint;
  const intents = new Set(choices.map(({ intent }) => intent));
  if (main.intent === "remove" && choices.some(({ endpoint }) => endpoint.thing !== thing))
    return ["delete", "item"];
  if (intents.has("find")) return findPhrase(main);
  if (choices.length > 1 && intents.has("change")) {
    const updates = choices.every(({ endpoint }) => endpoint.role === "update");
    const saves = choices.every(({ endpoint }) => endpoint.thing === thing) && intents.has("create");
    return [saves ? "save" : updates ? "update" : "manage", ...wordsOf(thing)];
  }
  const { verb, object } = deedOf(main);
  const hosted = !main.atHome && main.host !== undefined && main.host !== thing ? wordsOf(main.host) : [];
  if (main.outline.subject.isAction) {
    const isSaid = mentions([verb, ...object], thing) || (choices.length > 1 && object.length === 0);
    const [first = ""] = object;
    const named = NOISE.has(first) ? [...wordsOf(thing), ...object] : [...wordsOf(thing), ...object];
    return [verb, ...(isSaid && object.length > 0 ? object : named)];
  }
  return [verb, ...hosted.filter((word) => !object.includes(word)), ...object];
}

function findPhrase(main: Candidate): string[] {
  const { thing } = main.endpoint;
  if (thing === "search") return ["search"];
  return ["find", ...wordsOf(plural(thing))];
}

/** Words that could tell an operation from its namesakes, the most telling first. */
function qualifiersOf({ endpoint, outline, host }: Candidate, said: readonly string[]): string[][] {
  const { steps, id } = outline.wording;
  const fresh = (words: readonly string[]): string[] =>
    words.filter(
      (word) => !NOISE.has(word) && !isVersion(word) && !said.map(singular).includes(singular(word)),
    );
  const key = Object.entries(endpoint.fields).findLast(([, { required }]) => required)?.[0];
  const options = [
    ...steps.toReversed().map(({ words }) => fresh(words).map(singular)),
    fresh(wordsOf(host ?? "")),
    fresh(wordsOf(id)).slice(0, 2),
    key === undefined ? [] : ["by", ...wordsOf(key)],
    [endpoint.method.toLowerCase()],
  ];
  return options.filter((words) => words.length > 0);
}

/** Drops the words after the verb until the name fits, since the last ones name the thing. */
function fitted(words: readonly string[]): string {
  const name = identifier(words)
    .replace(/^(?![a-z])/, "call_")
    .replace(/_$/, "");
  return name.length > MAX_LENGTH && words.length > 2
    ? fitted(words.toSpliced(1, 1))
    : name.slice(0, MAX_LENGTH);
}

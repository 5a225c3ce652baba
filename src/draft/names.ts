import { DETERMINERS, isVersion, mentions, plural, singular, wordSet, wordsOf } from "../infer/nouns.js";
import { type Candidate, reads } from "./candidates.js";
import { deedOf } from "./deeds.js";
import { choicesOf, type Group, isGeneralSearch } from "./joins.js";
import { firstFree, identifier } from "./text.js";

/** Leaves room in 40 characters for a number that tells two apart. */
const MAX_LENGTH = 37;
const CATALOG_NAMES = [
  "search_operations",
  "run_read_operation",
  "run_write_operation",
  "run_destructive_operation",
];
const NOISE = wordSet("a an the of for to using with by and or get list find post put patch delete api");

/** A name for each tool. The more deserving tools come first and get the plainer names. */
export function toolNames(groups: Group[], server: string): string[] {
  const taken = new Set(CATALOG_NAMES);
  return groups.map((group) => {
    const [verb = "", ...noun] = isGeneralSearch(group) ? ["search", ...wordsOf(server)] : phraseOf(group);
    const options = [[], ...qualifiersOf(group.main, [verb, ...noun])].map((qualifier) =>
      fitted(qualifier[0] === "by" ? [verb, ...noun, ...qualifier] : [verb, ...qualifier, ...noun]),
    );
    return firstFree(options, taken);
  });
}

/** A name for each action or part, which need not repeat what its tool is about. */
export function memberNames(members: Candidate[], owner: Candidate, as: "action" | "part"): string[] {
  const taken = new Set<string>();
  const isMixed = members.some(({ endpoint }) => endpoint.thing !== owner.thing);
  return members.map((one) => {
    const { verb, object } = deedOf(one);
    const tail = one.outline.wording.steps.at(-1)?.words.filter((word) => !isVersion(word)) ?? [];
    const isImplied = singular(object.join(" ")) === owner.thing && !(isMixed && one.intent === "remove");
    const part = one.outline.subject.isAction && object.length > 0 ? object : tail;
    const words = as === "action" ? [verb, ...(isImplied ? [] : object)] : part;
    const options = [[], ...qualifiersOf(one, [...words, ...wordsOf(owner.thing)])];
    return firstFree(
      options.map((qualifier) => fitted([...words, ...qualifier])),
      taken,
    );
  });
}

function phraseOf(group: Group): string[] {
  const choices = choicesOf(group);
  const { main } = group;
  const noun = wordsOf(main.thing);
  const has = (intent: string): boolean => choices.some((one) => one.intent === intent);
  if (choices.some(({ intent, host, thing }) => intent === "find" && host !== thing))
    return ["find", ...wordsOf(plural(main.thing))];
  if (choices.some(({ thing }) => thing !== main.thing) && has("remove")) return ["delete", "item"];
  if (choices.length > 1 && has("change")) {
    const updates = choices.every(({ endpoint }) => endpoint.role === "update");
    return [has("create") && choices.length === 2 ? "save" : updates ? "update" : "manage", ...noun];
  }
  if (choices.length > 1 && has("remove") && main.endpoint.thing !== main.thing)
    return ["remove", "from", ...noun];

  const own = choices.length === 1 && !isStandard(main) ? ownName(main) : undefined;
  if (own) return own;
  const { verb, object } = deedOf(main);
  const isSaid =
    mentions([verb, ...object], main.thing) ||
    (mentions(object, main.outline.subject.noun) && main.thing === main.endpoint.thing);
  if (choices.length > 1 && reads(main)) return [verb, ...noun];
  return [verb, ...(isSaid ? [] : noun), ...object];
}

const isStandard = (one: Candidate): boolean =>
  one.atHome && one.endpoint.role !== "act" && !one.outline.subject.isAction;

/** An operation ID that is a good name as it stands: a verb and a few words, such as `add-to-queue`. */
function ownName({ outline: { wording } }: Candidate): string[] | undefined {
  const words = wordsOf(wording.id).filter((word) => !DETERMINERS.has(word));
  const isPhrase = words[0] === wording.ofId?.word && words.length > 1 && words.length <= 4;
  return isPhrase && !words.some((word) => /\d|^(using|api|put|post|patch)$/.test(word)) ? words : undefined;
}

/** Words that could tell an operation from its namesakes, the most telling first. */
function qualifiersOf({ endpoint, outline, host }: Candidate, said: readonly string[]): string[][] {
  const { steps, id } = outline.wording;
  const known = said.map(singular);
  const fresh = (words: readonly string[]): string[] =>
    words.filter(
      (word) =>
        !NOISE.has(word) && !isVersion(word) && !known.some((other) => other.startsWith(singular(word))),
    );
  const key = Object.entries(endpoint.fields).findLast(([, { required }]) => required)?.[0];
  const tail = steps.at(-1)?.words ?? [];
  const options = [
    tail.includes("by") ? tail.slice(tail.indexOf("by")) : [],
    ...steps
      .toReversed()
      .map(({ words }) => fresh(words).map((word) => (word === "me" ? "my" : singular(word)))),
    fresh(wordsOf(host ?? "")),
    fresh(wordsOf(id)).slice(0, 2),
    key === undefined ? [] : ["by", ...wordsOf(key)],
    [endpoint.method.toLowerCase()],
  ];
  return options.filter((words) => words.length > 0);
}

/** Drops the words after the verb until the name fits, since the last ones name the thing. */
function fitted(words: readonly string[]): string {
  const name = identifier(words).replace(/^(?![a-z])/, "call_");
  if (name.length > MAX_LENGTH && words.length > 2) return fitted(words.toSpliced(1, 1));
  return name.slice(0, MAX_LENGTH).replace(/_$/, "");
}

import { CATALOG_TOOL_NAMES } from "../../compile/catalog.js";
import { isVersion, singular, splitWords, wordSet } from "../../infer/text/nouns.js";
import { MAIN_STEP } from "../../runtime/plan/route.js";
import { type Group, isGeneralSearch, listRequiredArguments } from "../group/group.js";
import { type Candidate, isStandard } from "../select/candidate.js";
import { inferAction, tailOf } from "./actions.js";
import { ownPhrases, type Phrase, phraseOf } from "./name-phrases.js";
import { claimFreeName, toSnakeName } from "./text.js";

/** Leaves room in 40 characters for a number that tells two apart. */
const MAX_LENGTH = 37;
const NOISE = wordSet("a an the of for to using with by and or get list find post put patch delete api");

/** A name for each tool. The more deserving tools come first and get the plainer names. */
export function toolNames(groups: Group[], server: string): string[] {
  const taken = new Set(CATALOG_TOOL_NAMES);
  return groups.map((group) => {
    const { main, others } = group;
    const said = [...new Set(phraseOf(group))];
    // A verb alone would not say whose tool it is, in a client that has several servers.
    const usual = said.length > 1 ? said : [...said, ...splitWords(server)];
    const [verb = "", ...noun] = usual;
    const own = others.length === 0 && !isGeneralSearch(group) ? ownPhrases(main) : [];
    const qualified = qualifiersOf(main, usual).map((words) =>
      words[0] === "by" ? [...usual, ...words] : [verb, ...words, ...noun],
    );
    const options = isStandard(main) ? [usual, ...own] : [...own, usual];
    return claimFreeName([...options, ...qualified].map(fitted), taken);
  });
}

/** A name for each action or part, which need not repeat what its tool is about. */
export function memberNames(members: Candidate[], owner: Candidate, as: "action" | "part"): string[] {
  const taken = new Set([MAIN_STEP]);
  const isMixed = members.some(({ endpoint }) => endpoint.resource !== owner.resource);
  return members.map((one) => {
    const { verb, object } = inferAction(one);
    const isImplied = singular(object.join(" ")) === owner.resource && !(isMixed && one.intent === "remove");
    const part = one.info.subject.isAction && object.length > 0 ? object : tailOf(one);
    const words = as === "action" ? [verb, ...(isImplied ? [] : object)] : part;
    const qualifiers = [[], ...qualifiersOf(one, [...words, ...splitWords(owner.resource)])];
    return claimFreeName(
      qualifiers.map((qualifier) => fitted([...words, ...qualifier])),
      taken,
    );
  });
}

/** Words that could tell an operation from its namesakes, the most telling first. */
function qualifiersOf({ endpoint, info, parent }: Candidate, said: Phrase): Phrase[] {
  const { segments, id } = info.wording;
  const known = said.map(singular);
  const fresh = (words: Phrase): Phrase =>
    words.filter(
      (word) =>
        !NOISE.has(word) && !isVersion(word) && !known.some((other) => other.startsWith(singular(word))),
    );
  const key = listRequiredArguments(endpoint).at(-1);
  const tail = segments.at(-1)?.words ?? [];
  const options = [
    tail.includes("by") ? tail.slice(tail.indexOf("by")) : [],
    ...segments
      .toReversed()
      .map(({ words }) => fresh(words).map((word) => (word === "me" ? "my" : singular(word)))),
    fresh(splitWords(parent ?? "")),
    fresh(splitWords(id)).slice(0, 2),
    key === undefined ? [] : ["by", ...splitWords(key)],
    ["by", endpoint.method.toLowerCase()],
  ];
  return options.filter((words) => toSnakeName(words) !== "");
}

/** Drops the words after the verb until the name fits, since the last ones name the thing. */
function fitted(words: Phrase): string {
  const name = toSnakeName(words).replace(/^(?![a-z])/, "call_");
  if (name.length > MAX_LENGTH && words.length > 2) return fitted(words.toSpliced(1, 1));
  return name.slice(0, MAX_LENGTH).replace(/_$/, "");
}

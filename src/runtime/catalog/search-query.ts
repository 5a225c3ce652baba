import { nearest } from "../text/words.js";
import { type Intent, inferIntent, isPlainVerb, isPreposition, SOME_CHANGE } from "./search-intent.js";
import { findSynonyms } from "./synonyms.js";
import { isKeyword, searchWords, stem } from "./terms.js";

/** One idea of a query: the index's terms that can stand for it, and how well, from 0 to 1. */
export interface Concept {
  terms: Map<string, number>;
  /** How much it matters that an operation has it. */
  weight: number;
}

export interface Query {
  concepts: Concept[];
  roles: Intent;
  /** The terms that it has itself, verb included. */
  terms: Set<string>;
}

export interface SearchVocabulary {
  terms: ReadonlyMap<string, unknown>;
  /** The terms of each resource, by its initials: "pr" for a pull request. */
  initials: ReadonlyMap<string, string[]>;
}

const SIMILARITY = { synonym: 0.75, part: 0.7, typo: 0.6 };
const WEIGHT = { vague: 0.3, ownVerb: 1.3, afterPreposition: 0.7 };
const MAX_WORDS = 32;
const LEAD_IN =
  /^(?:please |(?:i |we )?(?:want|need|would like) to |how (?:do|can|would) (?:i|we|you) |how to |can (?:i|we|you) )+/;
/** "Sign someone up" is "sign up someone". */
const SPLIT_VERB = /^(\w+) ((?:\w+ ){0,2}\w+) (up|down|off|out|back)\b/;
/** These stand for a person without being what the query is about. */
const PRONOUN = /^(?:who|(?:some|any)(?:one|body))$/;

export function parseQuery(text: string, vocabulary: SearchVocabulary): Query {
  const plain = searchWords(text.slice(0, 1000))
    .join(" ")
    .replace(LEAD_IN, "")
    .replace(SPLIT_VERB, "$1 $3 $2");
  const all = plain.split(" ").slice(0, MAX_WORDS);
  const roles = inferIntent(all);
  const concepts: Concept[] = [];
  let weight = 1;
  for (let index = 0; index < all.length; index++) {
    const [before = " ", word = "", after = " "] = [all[index - 1], all[index], all[index + 1]];
    // Two words may be one idea, as in "sign up" and "config map".
    const isPhrase = findSynonyms(stem(word + after)).length > 0 || isPlainVerb(word + after);
    const idea = isPhrase ? word + after : word;
    // After the first word, "list" or "view" may well be a noun.
    const isVerb = (index === 0 || isPhrase) && isPlainVerb(idea);
    if (isPhrase) index++;
    if (isPreposition(idea) && concepts.length > 0) weight = WEIGHT.afterPreposition;
    if (!idea || !isKeyword(idea) || (isVerb && findSynonyms(stem(idea)).length === 0)) continue;

    const terms = expandTerm(stem(idea), vocabulary)
      .set(stem(before + word), 1)
      .set(stem(word + after), 1);
    if (isPhrase) terms.set(stem(word), SIMILARITY.part);
    const emphasis = roles === SOME_CHANGE && idea === all[0] ? WEIGHT.ownVerb : weight;
    for (const one of expandInitials(word, terms, vocabulary)) {
      concepts.push({ terms: one, weight: isVerb || PRONOUN.test(idea) ? WEIGHT.vague : emphasis });
    }
  }
  return { concepts, roles, terms: new Set(all.filter(isKeyword).map(stem)) };
}

/** A word that is a resource's initials becomes one concept for each word of that resource. */
function expandInitials(
  word: string,
  terms: Concept["terms"],
  { initials }: SearchVocabulary,
): Concept["terms"][] {
  const letters = word.replace(/(?<=..)s$/, "");
  const isSayable = letters.length > 2 && /[aeiouy]/.test(letters);
  const parts = isSayable ? undefined : (initials.get(word) ?? initials.get(letters));
  return parts?.map((part) => new Map([...terms, [part, 1]])) ?? [terms];
}

function expandTerm(term: string, { terms: known }: SearchVocabulary): Map<string, number> {
  const terms = new Map<string, number>();
  for (const other of known.keys()) if (overlaps(term, other)) terms.set(other, SIMILARITY.part);
  for (const synonym of findSynonyms(term)) terms.set(synonym, SIMILARITY.synonym);
  if (terms.size === 0 && !known.has(term) && term.length > 4) {
    const near = [...known.keys()].filter(
      (other) => other[0] === term[0] && Math.abs(other.length - term.length) < 2,
    );
    for (const other of nearest(term, near, 1)) terms.set(other, SIMILARITY.typo);
  }
  return terms.set(term, 1);
}

/** An abbreviation, or a longer form: "repo" and "repository", "assign" and "assignment", "log" and "worklog". */
function overlaps(one: string, other: string): boolean {
  const [short, long] = one.length < other.length ? [one, other] : [other, one];
  if (short.length < 3 || long.length - short.length < 2) return false;
  return long.startsWith(short) || (long.length - short.length > 3 && long.endsWith(short));
}

import { nearest } from "../text/words.js";
import { type Intent, intentOf, isPlainVerb, isPreposition, SOME_CHANGE } from "./search-intent.js";
import { synonymsOf } from "./synonyms.js";
import { isTelling, searchWords, stem } from "./terms.js";

/** One idea of a query: the index's terms that can stand for it, and how well, from 0 to 1. */
export interface Concept {
  terms: Map<string, number>;
  /** How much it matters that an operation has it. */
  weight: number;
}

export interface Query {
  concepts: Concept[];
  roles: Intent;
}

export interface Vocabulary {
  terms: ReadonlyMap<string, unknown>;
  /** The terms of a thing by its initials: "pr" for a pull request. */
  initials: ReadonlyMap<string, string[]>;
}

const LIKENESS = { synonym: 0.75, part: 0.7, slip: 0.6 };
const WEIGHT = { vague: 0.3, ownVerb: 1.3, afterPreposition: 0.7 };
const MAX_WORDS = 32;
const LEAD_IN =
  /^(?:please |(?:i |we )?(?:want|need|would like) to |how (?:do|can|would) (?:i|we|you) |how to |can (?:i|we|you) )+/;
/** "Sign someone up" is "sign up someone". */
const SPLIT_VERB = /^(\w+) ((?:\w+ ){0,2}\w+) (up|down|off|out|back)\b/;
/** These stand for a person without being what the query is about. */
const PRONOUN = /^(?:who|(?:some|any)(?:one|body))$/;

export function parseQuery(text: string, vocabulary: Vocabulary): Query {
  const plain = searchWords(text.slice(0, 1000))
    .join(" ")
    .replace(LEAD_IN, "")
    .replace(SPLIT_VERB, "$1 $3 $2");
  const all = plain.split(" ").slice(0, MAX_WORDS);
  const roles = intentOf(all);
  const concepts: Concept[] = [];
  let weight = 1;
  for (let index = 0; index < all.length; index++) {
    const [before = " ", word = "", after = " "] = [all[index - 1], all[index], all[index + 1]];
    // Two words may be one idea, as in "sign up" and "config map".
    const isPhrase = synonymsOf(stem(word + after)).length > 0 || isPlainVerb(word + after);
    const idea = isPhrase ? word + after : word;
    // Further on, "list" or "view" may well be a noun.
    const isVerb = (index === 0 || isPhrase) && isPlainVerb(idea);
    if (isPhrase) index++;
    if (isPreposition(idea) && concepts.length > 0) weight = WEIGHT.afterPreposition;
    if (!idea || !isTelling(idea) || (isVerb && synonymsOf(stem(idea)).length === 0)) continue;

    const terms = termsFor(stem(idea), vocabulary)
      .set(stem(before + word), 1)
      .set(stem(word + after), 1);
    if (isPhrase) terms.set(stem(word), LIKENESS.part);
    const emphasis = roles === SOME_CHANGE && idea === all[0] ? WEIGHT.ownVerb : weight;
    for (const one of spelledOut(word, terms, vocabulary)) {
      concepts.push({ terms: one, weight: isVerb || PRONOUN.test(idea) ? WEIGHT.vague : emphasis });
    }
  }
  return { concepts, roles };
}

/** Initials stand for each word of their thing. */
function spelledOut(word: string, terms: Concept["terms"], { initials }: Vocabulary): Concept["terms"][] {
  const letters = word.replace(/(?<=..)s$/, "");
  const isSayable = letters.length > 2 && /[aeiouy]/.test(letters);
  const parts = isSayable ? undefined : (initials.get(word) ?? initials.get(letters));
  return parts?.map((part) => new Map([...terms, [part, 1]])) ?? [terms];
}

function termsFor(term: string, { terms: known }: Vocabulary): Map<string, number> {
  const terms = new Map<string, number>();
  for (const other of known.keys()) if (overlaps(term, other)) terms.set(other, LIKENESS.part);
  for (const synonym of synonymsOf(term)) terms.set(synonym, LIKENESS.synonym);
  if (terms.size === 0 && !known.has(term) && term.length > 4) {
    const near = [...known.keys()].filter(
      (other) => other[0] === term[0] && Math.abs(other.length - term.length) < 2,
    );
    for (const other of nearest(term, near, 1)) terms.set(other, LIKENESS.slip);
  }
  return terms.set(term, 1);
}

/** An abbreviation, or a longer form: "repo" and "repository", "assign" and "assignment", "log" and "worklog". */
function overlaps(one: string, other: string): boolean {
  const [short, long] = one.length < other.length ? [one, other] : [other, one];
  if (short.length < 3 || long.length - short.length < 2) return false;
  return long.startsWith(short) || (long.length - short.length > 3 && long.endsWith(short));
}

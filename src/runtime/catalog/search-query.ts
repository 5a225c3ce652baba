import type { Role } from "../plan/endpoint.js";
import { nearest } from "../words.js";
import { isPlainVerb, rolesOf, synonymsOf } from "./synonyms.js";
import { isTelling, searchWords, stem } from "./terms.js";

/** One idea of a query: the index's terms that can stand for it, and how well, from 0 to 1. */
export interface Concept {
  terms: Map<string, number>;
  /** How much it matters that an operation has it. */
  weight: number;
}

export interface Query {
  concepts: Concept[];
  /** What it asks to have done, likeliest first. */
  roles: Role[];
}

export interface Vocabulary {
  terms: ReadonlyMap<string, unknown>;
  /** The terms of a thing by its initials: "pr" for a pull request. */
  initials: ReadonlyMap<string, string[]>;
}

export const Q = { synonym: 0.7, part: 0.7, slip: 0.6, plain: 0.25, after: 0.7 };
const MAX_WORDS = 32;
const LEAD_IN =
  /^(?:please |(?:i |we )?(?:want|need|would like) to |how (?:do|can|would) (?:i|we|you) |how to |can (?:i|we|you) )+/;
/** "Sign someone up" is "sign up someone". */
const SPLIT_VERB = /^(\w+) ((?:\w+ ){0,2}\w+) (up|down|off|out|back)\b/;
/** What follows these words says where or how, not what. */
const PREPOSITION = /^(?:in|of|for|from|to|on|by|with|into|at)$/;
const OBJECT_START = /^(?:a|an|the|this|that|my|our|me|all|some|someone|on|up|off|out|back|down)$/;

export function parseQuery(text: string, vocabulary: Vocabulary): Query {
  const plain = searchWords(text.slice(0, 1000))
    .join(" ")
    .replace(LEAD_IN, "")
    .replace(SPLIT_VERB, "$1 $3 $2");
  const all = plain.split(" ").slice(0, MAX_WORDS);
  const concepts: Concept[] = [];
  let weight = 1;
  for (let index = 0; index < all.length; index++) {
    const word = all[index] ?? "";
    // Two words may be one idea, as in "sign up" and "config map".
    const joined = stem(word + (all[index + 1] ?? " "));
    const isPhrase = synonymsOf(joined).length > 0 || isPlainVerb(joined);
    const term = isPhrase ? joined : stem(word);
    if (PREPOSITION.test(word) && concepts.length > 0) weight = Q.after;
    // Further on, "list" or "view" may well be a noun.
    const isOnlyVerb = isPlainVerb(term) && (index === 0 || isPhrase) && synonymsOf(term).length === 0;
    if (word && !isOnlyVerb && (isPhrase || isTelling(word))) {
      const terms = termsFor(term, vocabulary);
      if (isPhrase) terms.set(stem(word), Q.part);
      for (const whole of [joined, stem((all[index - 1] ?? " ") + word)]) terms.set(whole, 1);
      const share = isPlainVerb(term) && index === 0 ? Q.plain : weight;
      concepts.push(...spelledOut(word, terms, vocabulary).map((one) => ({ terms: one, weight: share })));
    }
    if (isPhrase) index++;
  }
  return { concepts, roles: rolesAskedBy(all) };
}

/** Initials stand for each word of their thing. */
function spelledOut(word: string, terms: Concept["terms"], { initials }: Vocabulary): Concept["terms"][] {
  const isSayable = /[aeiouy]/.test(word) && word.length > 2;
  const parts = isSayable ? undefined : (initials.get(word) ?? initials.get(word.replace(/s$/, "")));
  return parts?.map((part) => new Map([...terms, [part, 1]])) ?? [terms];
}

function termsFor(term: string, { terms: known }: Vocabulary): Map<string, number> {
  const terms = new Map<string, number>();
  for (const other of known.keys()) if (overlaps(term, other)) terms.set(other, Q.part);
  for (const synonym of synonymsOf(term)) terms.set(synonym, Q.synonym);
  if (terms.size === 0 && !known.has(term) && term.length > 4) {
    const near = [...known.keys()].filter(
      (other) => other[0] === term[0] && Math.abs(other.length - term.length) < 2,
    );
    for (const other of nearest(term, near, 1)) terms.set(other, Q.slip);
  }
  return terms.set(term, 1);
}

/** An abbreviation, or a longer form: "repo" and "repository", "assign" and "assignment", "log" and "worklog". */
function overlaps(one: string, other: string): boolean {
  const [short, long] = one.length < other.length ? [one, other] : [other, one];
  if (short.length < 3 || long.length - short.length < 2) return false;
  return long.startsWith(short) || (long.length - short.length > 3 && long.endsWith(short));
}

function rolesAskedBy(all: string[]): Role[] {
  const [first = "", second = ""] = all;
  const known = rolesOf(first + second) ?? rolesOf(first);
  if (known && known[1] !== "get") return known;
  // Any word before its object is a verb: "refund a payment".
  if (!known && OBJECT_START.test(second) && isTelling(first) && !/[^s]s$|^who$/.test(first))
    return ["act", "create", "update"];
  const end = all.findIndex((word, at) => at > 0 && PREPOSITION.test(word));
  const wanted = end === -1 ? all : all.slice(0, end);
  const isPlural = wanted.some((word) => /^(?:all|every\w*|many|who)$/.test(word) || isPluralNoun(word));
  return isPlural ? ["list", "get"] : ["get", "list"];
}

const isPluralNoun = (word: string): boolean =>
  isTelling(word) && /[^siu]s$/.test(word) && word !== "details";

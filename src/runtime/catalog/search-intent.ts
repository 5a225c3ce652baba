// What a query asks to have done, told from its verb or its shape.
import type { Role } from "../plan/endpoint.js";
import { type BasicVerb, GENERIC_VERBS, VERBS } from "../text/verbs.js";
import { isKeyword, stem } from "./terms.js";

/** How well each role fits, from 0 to 1. */
export type Intent = Partial<Record<Role, number>>;

const MANY: Intent = { list: 1, get: 0.7 };
const ONE: Intent = { get: 1, list: 0.75 };
export const SOME_CHANGE: Intent = { act: 1, create: 0.9, update: 0.8 };
const UNCLEAR: Intent = { get: 0.9, act: 0.9, create: 0.8, list: 0.7, update: 0.6 };

/** Whether "get" asks for one resource or for many is told from its object, so it has no entry. */
const INTENTS: Partial<Record<BasicVerb, Intent>> = {
  list: MANY,
  create: { create: 1, act: 0.8, update: 0.35 },
  update: { update: 1, act: 0.85, create: 0.4 },
  delete: { delete: 1, act: 0.85, update: 0.3 },
};

const GENERIC_TERMS = new Set([...GENERIC_VERBS].map(stem));

export const isPlainVerb = (word: string): boolean => GENERIC_VERBS.has(word);
export const isPlainTerm = (term: string): boolean => GENERIC_TERMS.has(term);

/** What follows these words says where or how, not what. */
export const isPreposition = (word: string): boolean =>
  /^(?:in|of|for|from|to|on|by|with|into|at|between)$/.test(word);

const OBJECT_START = /^(?:a|an|the|this|that|my|our|me|all|some|someone|on|up|off|out|back|down)$/;
const NO_VERB = /^(?:my|who|current|latest|last|next|recent|\w+(?:[^e]ed|est|ing))$/;

const isPlural = (word: string): boolean => isKeyword(word) && /[^siu]s$/.test(word) && word !== "details";

export function inferIntent(words: string[]): Intent {
  const [first = "", second = ""] = words;
  const known = VERBS.get(first + second)?.basic ?? VERBS.get(first)?.basic;
  const intent = known && INTENTS[known];
  if (intent) return intent;
  const mayBeVerb = !known && second !== "" && isKeyword(first) && !isPlural(first) && !NO_VERB.test(first);
  // Any word before its object is a verb: "refund a payment".
  if (mayBeVerb && OBJECT_START.test(second)) return SOME_CHANGE;
  const end = words.findIndex((word, at) => at > 0 && isPreposition(word));
  const object = end === -1 ? words : words.slice(0, end);
  if (object.some((word) => /^(?:all|every\w*|many|who)$/.test(word) || isPlural(word))) return MANY;
  // One opens an issue, but looks at open issues.
  if (first === "open") return SOME_CHANGE;
  // "Refund payment" is a change, and "account balance" a read.
  return mayBeVerb && end !== 1 ? UNCLEAR : ONE;
}

// What a query asks to have done, told from its verb or its shape.
import type { Role } from "../plan/endpoint.js";
import { isKeyword, stem } from "./terms.js";

/** How well each role fits, from 0 to 1. */
export type Intent = Partial<Record<Role, number>>;

const MANY: Intent = { list: 1, get: 0.7 };
const ONE: Intent = { get: 1, list: 0.75 };
export const SOME_CHANGE: Intent = { act: 1, create: 0.9, update: 0.8 };
const UNCLEAR: Intent = { get: 0.9, act: 0.9, create: 0.8, list: 0.7, update: 0.6 };

const wordsIn = (text: string): string[] => text.trim().split(/\s+/);

/**
 * For each intent, the verbs that say no more than the intent does, and those that also say how.
 * A verb of two words is written as one. Whether a read is of one thing or many is told from its object.
 */
const VERBS: [intent: Intent | "read", plain: string, telling: string][] = [
  [
    "read",
    "get show see view display fetch retrieve return read tell giveme",
    "check describe inspect download lookup",
  ],
  [MANY, "list enumerate", "find search browse lookfor filter query count"],
  [
    { create: 1, act: 0.8, update: 0.35 },
    "create add make new put setup spinup",
    "post submit insert register generate upload send write save publish invite provision signup launch attach give grant",
  ],
  [
    { update: 1, act: 0.85, create: 0.4 },
    "update edit change modify set fix correct adjust mark turn",
    "rename replace patch configure move reschedule assign close reopen archive enable disable activate deactivate turnon turnoff resize scale toggle",
  ],
  [
    { delete: 1, act: 0.85, update: 0.3 },
    "delete remove destroy erase drop getrid teardown takedown",
    "discard purge wipe clear kill cancel revoke kick end terminate uninstall cleanup",
  ],
];

const INTENTS = new Map(
  VERBS.flatMap(([intent, plain, telling]) => wordsIn(`${plain} ${telling}`).map((verb) => [verb, intent])),
);
const PLAIN_VERBS = new Set(VERBS.flatMap(([, plain]) => wordsIn(plain)));
const PLAIN_TERMS = new Set([...PLAIN_VERBS].map(stem));

export const isPlainVerb = (word: string): boolean => PLAIN_VERBS.has(word);
export const isPlainTerm = (term: string): boolean => PLAIN_TERMS.has(term);

/** What follows these words says where or how, not what. */
export const isPreposition = (word: string): boolean =>
  /^(?:in|of|for|from|to|on|by|with|into|at|between)$/.test(word);

const OBJECT_START = /^(?:a|an|the|this|that|my|our|me|all|some|someone|on|up|off|out|back|down)$/;
const NO_VERB = /^(?:my|who|current|latest|last|next|recent|\w+(?:[^e]ed|est|ing))$/;

const isPlural = (word: string): boolean => isKeyword(word) && /[^siu]s$/.test(word) && word !== "details";

export function inferIntent(words: string[]): Intent {
  const [first = "", second = ""] = words;
  const known = INTENTS.get(first + second) ?? INTENTS.get(first);
  if (known && known !== "read") return known;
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

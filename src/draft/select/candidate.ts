import type { Outline } from "../../infer/operations/operation-info.js";
import { isWordFor } from "../../infer/resources/keys.js";
import { ASKS_WHETHER } from "../../infer/text/lexicon.js";
import { isPlural } from "../../infer/text/nouns.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";

/** What a person wants, in the order that a draft lists its tools. */
export const INTENTS = ["find", "get", "create", "change", "remove"] as const;
export type Intent = (typeof INTENTS)[number];

/** An operation that could have a listed tool, as a person would see it. */
export interface Candidate {
  endpoint: Endpoint;
  outline: Outline;
  intent: Intent;
  /** What its tool would be about. Adding a label to an issue changes the issue. */
  thing: string;
  /** The thing of which it needs one: an issue for `/issues/{number}` and for `/issues/{number}/labels`. */
  host?: string;
  /** It is where `thing` lives, as `/tracks/{id}` is and `/me/tracks` is not. */
  atHome: boolean;
  /** Some operation takes one `thing` by its ID. */
  identified: boolean;
  searches: boolean;
  /** The spec sums it up in words that it does not use for other things too. */
  summarised: boolean;
}

export const reads = ({ intent }: Candidate): boolean => intent === "find" || intent === "get";

/** Lists things, and does not just look into one of them. */
export const findsMany = ({ intent, host, thing }: Candidate): boolean => intent === "find" && host !== thing;

/** Whether its path calls its thing by name, in full or for short. */
export const namesThing = ({ outline, endpoint }: Candidate): boolean =>
  isWordFor(outline.subject.noun, endpoint.thing);

/** The API's own front door, such as `GET /search`. */
export const searchesEverything = ({ outline: { wording } }: Candidate): boolean =>
  wording.steps.length === 1 && wording.steps[0]?.words.join() === "search";

export const asksWhether = ({ wording }: Outline): boolean => ASKS_WHETHER.has(wording.ofSummary?.word ?? "");

/** One of the usual five on a thing that has IDs, for which a verb and the thing's name say it all. */
export function isStandard({
  atHome,
  identified,
  endpoint,
  outline,
  intent,
  host,
  thing,
}: Candidate): boolean {
  if (asksWhether(outline)) return false;
  if (intent !== "find") return atHome && identified && endpoint.role !== "act" && !outline.subject.isAction;
  return host !== thing && (identified || (atHome && isPlural(outline.wording.steps.at(-1)?.words.at(-1))));
}

/** Asks about a resource and gets no body. */
export const isProbe = ({ endpoint }: Candidate): boolean => /^(HEAD|OPTIONS|TRACE)$/.test(endpoint.method);

export const fieldsOf = ({ endpoint }: Candidate): Field[] => Object.values(endpoint.fields);

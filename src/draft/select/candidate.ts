import type { OperationInfo } from "../../infer/operations/operation-info.js";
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
  info: OperationInfo;
  intent: Intent;
  /** What its tool would be about. Adding a label to an issue changes the issue. */
  resource: string;
  /** The thing of which it needs one: an issue for `/issues/{number}` and for `/issues/{number}/labels`. */
  parent?: string;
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
export const findsMany = ({ intent, parent, resource }: Candidate): boolean =>
  intent === "find" && parent !== resource;

/** Whether its path calls its thing by name, in full or for short. */
export const namesResource = ({ info, endpoint }: Candidate): boolean =>
  isWordFor(info.subject.noun, endpoint.resource);

/** The API's own front door, such as `GET /search`. */
export const searchesEverything = ({ info: { wording } }: Candidate): boolean =>
  wording.segments.length === 1 && wording.segments[0]?.words.join() === "search";

export const asksWhether = ({ wording }: OperationInfo): boolean =>
  ASKS_WHETHER.has(wording.summaryVerb?.word ?? "");

/** One of the usual five on a thing that has IDs, for which a verb and the thing's name say it all. */
export function isStandard({
  atHome,
  identified,
  endpoint,
  info,
  intent,
  parent,
  resource,
}: Candidate): boolean {
  if (asksWhether(info)) return false;
  if (intent !== "find") return atHome && identified && endpoint.role !== "act" && !info.subject.isAction;
  return (
    parent !== resource && (identified || (atHome && isPlural(info.wording.segments.at(-1)?.words.at(-1))))
  );
}

/** Asks about a resource and gets no body. */
export const isProbe = ({ endpoint }: Candidate): boolean => /^(HEAD|OPTIONS|TRACE)$/.test(endpoint.method);

export const listCandidateFields = ({ endpoint }: Candidate): Field[] => Object.values(endpoint.fields);

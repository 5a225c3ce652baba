import { findThings } from "../../infer/links/ranked-resources.js";
import { propertiesIn } from "../../infer/responses/shapes.js";
import { groupBy } from "../../infer/text/collections.js";
import { singular, splitWords, squash, wordSet } from "../../infer/text/nouns.js";
import type { Api } from "../../openapi/api.js";
import { type Candidate, reads } from "./candidate.js";

/** Parts of an API that are there for its operators or for testing. */
const BACKSTAGE = /\b(admin|internal|debug|test|sandbox|legacy|oauth2?|auth|health|ping)\b/;

/** What people ask about in any product, and what only the programs that connect to it care for. */
const EVERYDAY =
  wordSet(`approve comment contact document file history issue item member merge message order payment post
  publish send start stop task ticket`);
const PLUMBING = wordSet(`app configuration credential hook key operation permission policy preference secret
  setting tag token variable version view webhook`);

/** Nearly everything refers to who owns it, which says little of how often the owner is asked for. */
const OWNERS = wordSet("account group organization team tenant user workspace");

export const isOwner = (resource: string): boolean => OWNERS.has(resource);

export const isBackstage = ({ info }: Candidate): boolean =>
  info.wording.segments.some(({ words }) => BACKSTAGE.test(words.join(" ")));

/**
 * How much each thing matters. The base is how much of the API depends on it. That alone favours plumbing
 * that is repeated at every level, so it is scaled by the signs that people ask for the thing itself.
 */
export function importanceOfThings(api: Api, candidates: Candidate[]): Map<string, number> {
  const byThing = groupBy(candidates, ({ endpoint }) => [endpoint.resource]);
  const tagged = groupBy(api.operations, ({ tags }) => tags.slice(0, 1).map((tag) => singular(squash(tag))));
  const under = groupBy(candidates, ({ info }) =>
    info.wording.segments.slice(0, -1).map(({ place }) => place),
  );
  const talkedOf = groupBy(candidates, ({ info }) => termsOf(info.wording.sentence.slice(0, 6)));

  const importances = new Map(
    findThings(api).map(({ name, weight: overall, endpoints: { list, get } }) => {
      const own = byThing.get(name) ?? [];
      // In a draft of one part of an API, what lives in another part only passes through.
      const weight = overall * ((own.filter(reads).length + 1) / (list.length + get.length + 1)) ** 2;
      const home =
        own.find(({ atHome, intent }) => atHome && intent === "get") ?? own.find(({ atHome }) => atHome);
      const mentions = talkedOf.get(squash(name))?.length ?? 0;
      const chapter = tagged.get(squash(name)) ?? tagged.get(squash(home?.info.subject.noun ?? "")) ?? [];
      // Nothing takes the ID of what there is one of, so what depends on it shows only in the paths.
      const below =
        home?.intent === "get" && !home.identified
          ? (under.get(home.info.subject.segment?.place ?? "")?.length ?? 0)
          : 0;
      const factors = [
        (weight + below + Math.min(mentions, weight * 2) / 2) ** 0.3,
        (4 + Math.min(richnessOf(own, api), 40)) ** 0.15,
        own.some(({ searches }) => searches) ? 1.25 : 1,
        (1 + chapter.length) ** 0.1,
        0.88 ** (home ? namespacesOf(home) : 0),
        own.every(isBackstage) ? 0.6 : 1,
        isOwner(name) ? 0.7 : 1,
        familiarityOf(name),
      ];
      return [name, factors.reduce((product, factor) => product * factor)];
    }),
  );
  // What has no path of its own matters as much as the best that it holds.
  for (const { resource, endpoint } of candidates.filter((one) => !byThing.has(one.resource))) {
    importances.set(
      resource,
      Math.max(importances.get(resource) ?? 0, importances.get(endpoint.resource) ?? 0),
    );
  }
  return importances;
}

export function familiarityOf(noun: string): number {
  const head = singular(splitWords(noun).at(-1) ?? "");
  if (splitWords(noun).some((word) => EVERYDAY.has(singular(word)))) return 1.2;
  return PLUMBING.has(head) ? 0.75 : 1;
}

/** How many fields the fullest answer about it has. */
const richnessOf = (own: Candidate[], { schemas }: Api): number =>
  own.reduce(
    (most, { info: { item } }) =>
      Math.max(most, Object.keys(propertiesIn(item?.schema ?? {}, schemas)).length),
    0,
  );

/** The steps before its own that only file it away, as `issuing` does in `/issuing/cards`. */
function namespacesOf({ info: { wording, subject } }: Candidate): number {
  const before = wording.segments.slice(0, subject.segment ? wording.segments.indexOf(subject.segment) : 0);
  return before.filter(({ parameters, words }) => parameters.length === 0 && words.join() !== "me").length;
}

/** Each word and each pair of words, as `squash` would give a thing's name. */
const termsOf = (sentence: readonly string[]): string[] =>
  sentence.flatMap((word, at) => [singular(word), (sentence[at - 1] ?? "") + singular(word)]);

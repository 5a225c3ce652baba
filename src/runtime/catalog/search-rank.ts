import type { Role } from "../plan/endpoint.js";
import type { Concept, Query } from "./search-query.js";

export interface Entry {
  id: string;
  role: Role;
  prominence: number;
  /** How many terms its subject has, and its title and context together. */
  subjectSize: number;
  restSize: number;
  /** The terms of its summary, and of the name that a listed tool gives it, verbs included. */
  phrases: string[][];
}

/** The operations that have a term, by the group that it is in. */
export type Postings = [subject: Entry[], title: Entry[], context: Entry[], details: Entry[]];

const GROUP_WEIGHTS = [1, 0.75, 0.7, 0.35];
const SUBJECT = 0;
const DETAILS = 3;
/** How much more a rare word counts. It is kept low, since the commonest words name the main resources. */
const RARITY = 0.3;
/** What each quality adds to a score, where having every word of the query is worth 1. */
const WORTH = { role: 0.33, subject: 0.25, extraTerm: -0.02, prominence: 0.025, wording: 0.25 };
const MAX_EXTRA_TERMS = 8;

/** How well an operation matches one concept, or all of a query's concepts together. */
interface Match {
  strength: number;
  /** How many terms matched in its subject, and how many in its title and context. */
  subjectHits: number;
  restHits: number;
}

const noMatch = (): Match => ({ strength: 0, subjectHits: 0, restHits: 0 });

/** The IDs of the operations that match, best first. */
export function rank(query: Query, terms: Map<string, Postings>, entries: Entry[]): string[] {
  const found = query.concepts
    .map((concept) => ({ hits: matchConcept(concept, terms), weight: concept.weight }))
    .filter(({ hits }) => hits.size > 0)
    .map(({ hits, weight }) => ({ hits, weight: weight * measureRarity(hits, entries.length) }));
  const total = found.reduce((sum, { weight }) => sum + weight, 0);
  // A query that names nothing, such as "list", gets the most common operations.
  const matches = new Map(query.concepts.length === 0 ? entries.map((entry) => [entry, noMatch()]) : []);
  for (const { hits, weight } of found) {
    for (const [entry, hit] of hits) {
      const match = matches.get(entry) ?? noMatch();
      match.strength += (hit.strength * weight) / total;
      match.subjectHits += hit.subjectHits;
      match.restHits += hit.restHits;
      matches.set(entry, match);
    }
  }
  return Array.from(matches, ([entry, match]) => ({ id: entry.id, score: scoreEntry(entry, match, query) }))
    .sort((a, b) => b.score - a.score)
    .map(({ id }) => id);
}

/** The operations that match a concept, each with the strength of its best term. */
function matchConcept(concept: Concept, terms: Map<string, Postings>): Map<Entry, Match> {
  const hits = new Map<Entry, Match>();
  for (const [term, similarity] of concept.terms) {
    terms.get(term)?.forEach((entries, group) => {
      for (const entry of entries) {
        const hit = hits.get(entry) ?? noMatch();
        hit.strength = Math.max(hit.strength, similarity * (GROUP_WEIGHTS[group] ?? 0));
        // A second word for the same idea, as "repos" is beside "repository", counts in full.
        if (group === SUBJECT) hit.subjectHits += hit.subjectHits > 0 ? 1 : similarity;
        else if (group !== DETAILS) hit.restHits += 1;
        hits.set(entry, hit);
      }
    });
  }
  return hits;
}

function measureRarity(hits: Map<Entry, Match>, size: number): number {
  const clear = [...hits.values()].filter(({ strength }) => strength >= 0.7).length;
  return 1 + RARITY * Math.log(1 + size / (clear + size / 100 + 1));
}

/** The best operation has all that the query says, says little else, is worded alike, does what was asked, and is a common one. */
function scoreEntry(entry: Entry, match: Match, { roles, terms }: Query): number {
  const subject = Math.min(1, match.subjectHits / Math.max(entry.subjectSize, 1));
  // Many verbs share the role "act", so that role counts in full only where the subject matches too.
  const role = (roles[entry.role] ?? 0) * (entry.role === "act" ? (1 + subject) / 2 : 1);
  const extraTerms = Math.min(MAX_EXTRA_TERMS, Math.max(0, entry.restSize - match.restHits));
  const wording = Math.max(...entry.phrases.map((phrase) => measureOverlap(phrase, terms))) ** 2;
  return (
    match.strength +
    WORTH.wording * wording +
    WORTH.role * role +
    WORTH.subject * subject +
    WORTH.extraTerm * extraTerms +
    WORTH.prominence * entry.prominence
  );
}

/** The share of all their terms that a phrase and a query have in common. */
function measureOverlap(phrase: string[], query: Set<string>): number {
  const shared = phrase.filter((term) => query.has(term)).length;
  return shared / Math.max(1, query.size + phrase.length - shared);
}

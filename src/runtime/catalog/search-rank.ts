import type { Role } from "../plan/endpoint.js";
import type { Concept, Query } from "./search-query.js";

export interface Entry {
  id: string;
  role: Role;
  prominence: number;
  /** How many terms its subject has, and its title and context together. */
  subjectSize: number;
  restSize: number;
}

/** The operations that have a term, by the group that it is in. */
export type Postings = [subject: Entry[], title: Entry[], context: Entry[], details: Entry[]];

const GROUP_WEIGHTS = [1, 0.75, 0.7, 0.35];
const SUBJECT = 0;
const DETAILS = 3;
/** How much more a rare word counts. It is kept low, since the commonest words name the main things. */
const RARITY = 0.3;
/** What each quality adds to a score, where having every word of the query is worth 1. */
const WORTH = { role: 0.33, subject: 0.25, extraTerm: -0.02, prominence: 0.025 };
const MAX_EXTRA_TERMS = 8;

/** How an operation meets one concept, or all of a query's together. */
interface Match {
  strength: number;
  /** How many of its subject's terms are met, and of its title's and context's. */
  subjectHits: number;
  restHits: number;
}

const noMatch = (): Match => ({ strength: 0, subjectHits: 0, restHits: 0 });

/** The IDs of the operations that match, best first. */
export function rank(query: Query, terms: Map<string, Postings>, entries: Entry[]): string[] {
  const found = query.concepts
    .map((concept) => ({ hits: hitsOf(concept, terms), weight: concept.weight }))
    .filter(({ hits }) => hits.size > 0)
    .map(({ hits, weight }) => ({ hits, weight: weight * rarityOf(hits, entries.length) }));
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
  return Array.from(matches, ([entry, match]) => ({ id: entry.id, score: scoreOf(entry, match, query) }))
    .sort((a, b) => b.score - a.score)
    .map(({ id }) => id);
}

/** An operation meets a concept as well as its best term does. */
function hitsOf(concept: Concept, terms: Map<string, Postings>): Map<Entry, Match> {
  const hits = new Map<Entry, Match>();
  for (const [term, likeness] of concept.terms) {
    terms.get(term)?.forEach((entries, group) => {
      for (const entry of entries) {
        const hit = hits.get(entry) ?? noMatch();
        hit.strength = Math.max(hit.strength, likeness * (GROUP_WEIGHTS[group] ?? 0));
        // A second word for the same idea, as "repos" is beside "repository", is met in full.
        if (group === SUBJECT) hit.subjectHits += hit.subjectHits > 0 ? 1 : likeness;
        else if (group !== DETAILS) hit.restHits += 1;
        hits.set(entry, hit);
      }
    });
  }
  return hits;
}

function rarityOf(hits: Map<Entry, Match>, size: number): number {
  const clear = [...hits.values()].filter(({ strength }) => strength >= 0.7).length;
  return 1 + RARITY * Math.log(1 + size / (clear + size / 100 + 1));
}

/** The best operation has all that the query says, says little else, does what was asked, and is a common one. */
function scoreOf(entry: Entry, match: Match, { roles }: Query): number {
  const subject = Math.min(1, match.subjectHits / Math.max(entry.subjectSize, 1));
  // An action is the one asked for only so far as its own words are met.
  const role = (roles[entry.role] ?? 0) * (entry.role === "act" ? (1 + subject) / 2 : 1);
  const extraTerms = Math.min(MAX_EXTRA_TERMS, Math.max(0, entry.restSize - match.restHits));
  return (
    match.strength +
    WORTH.role * role +
    WORTH.subject * subject +
    WORTH.extraTerm * extraTerms +
    WORTH.prominence * entry.prominence
  );
}

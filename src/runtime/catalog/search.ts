import type { Role } from "../plan/endpoint.js";
import { type Concept, parseQuery, type Query, type Vocabulary } from "./search-query.js";

/** One operation. Its four groups of terms are each joined by spaces, and no term is in two of them. */
export type SearchRow = [
  id: string,
  route: string,
  role: Role,
  /** How common an operation it is, from 0 to 9. */
  prominence: number,
  /** What it acts on or does. */
  subject: string,
  /** The rest of its summary and ID. */
  title: string,
  /** The rest of its path, and its tags. */
  context: string,
  /** Its arguments, their values and its description. */
  details: string,
];

export interface SearchIndex {
  rows: SearchRow[];
  /** The things of more than one word, as terms. */
  things: string[];
}

export const W = {
  title: 0.8,
  context: 0.7,
  details: 0.35,
  rarity: 0.35,
  subject: 0.2,
  extra: 0.02,
  role: 0.3,
  second: 0.75,
  sameRisk: 0.3,
  prominence: 0.02,
};
const MAX_RESULTS = 50;

interface Entry {
  id: string;
  role: Role;
  prominence: number;
  /** How many terms its subject has, and its title and context together. */
  subjectSize: number;
  restSize: number;
}

/** The operations that have a term, by the group that it is in. */
type Postings = [subject: Entry[], title: Entry[], context: Entry[], details: Entry[]];

/** Gives a function that ranks operation IDs for a query, best first. */
export function createSearch(index: unknown): (query: string) => string[] {
  const { rows, things } = index as SearchIndex;
  const terms = new Map<string, Postings>();
  const named = new Map<string, string>();
  const entries: Entry[] = [];
  for (const [id, route, role, prominence, ...texts] of rows) {
    const groups = texts.map((text) => (text ? text.split(" ") : []));
    const [subject = [], title = [], context = []] = groups;
    const entry = {
      id,
      role,
      prominence,
      subjectSize: subject.length,
      restSize: title.length + context.length,
    };
    entries.push(entry);
    groups.forEach((group, at) => {
      for (const term of group) {
        const postings = terms.get(term) ?? [[], [], [], []];
        postings[at]?.push(entry);
        terms.set(term, postings);
      }
    });
    for (const name of [loosely(id), loosely(route || id)]) if (!named.has(name)) named.set(name, id);
  }
  for (const [id, route] of rows) named.set(route, id);
  for (const [id] of rows) named.set(id, id);
  const vocabulary: Vocabulary = { terms, initials: initialsOf(things) };

  return (text) => {
    const exact = text.trim() ? (named.get(text.trim()) ?? named.get(loosely(text))) : undefined;
    const ranked = rank(parseQuery(text, vocabulary), terms, entries);
    return [...new Set(exact === undefined ? ranked : [exact, ...ranked])].slice(0, MAX_RESULTS);
  };
}

/** An ID or a route whatever its letter case, and whatever its placeholders are called. */
const loosely = (name: string): string =>
  name
    .trim()
    .toLowerCase()
    .replace(/\{[^{}]*\}/g, "{}")
    .replace(/\s+/g, " ")
    .replace(/(?<=[^ ])\/$/, "");

function initialsOf(things: string[]): Map<string, string[]> {
  const spelled = things.map((thing) => thing.split(" "));
  // The first of the things is the most common, and has the last word.
  return new Map(
    spelled.map((parts): [string, string[]] => [parts.map(([letter]) => letter).join(""), parts]).reverse(),
  );
}

interface Match {
  /** The weight of the query's concepts that the operation has. */
  found: number;
  /** How many of its subject's terms the query has, and of its title's and context's. */
  subjectHits: number;
  restHits: number;
}

function rank(query: Query, terms: Map<string, Postings>, entries: Entry[]): string[] {
  const size = entries.length;
  const none = (): Match => ({ found: 0, subjectHits: 0, restHits: 0 });
  // A query that names nothing, such as "list", gets the most common operations.
  const matches = new Map(query.concepts.length === 0 ? entries.map((entry) => [entry, none()]) : []);
  let total = 0;
  for (const concept of query.concepts) {
    const hits = hitsOf(concept, terms);
    const prominent = [...hits.values()].filter((hit) => hit.group < 3 && hit.likeness === 1).length;
    const weight = concept.weight * (1 + W.rarity * Math.log(size / (prominent + size / 100 + 1) + 1));
    if (hits.size > 0) total += weight;
    for (const [entry, { strength, likeness, group }] of hits) {
      const match = matches.get(entry) ?? none();
      match.found += weight * strength;
      if (group === 0) match.subjectHits += likeness;
      else if (group < 3) match.restHits += 1;
      matches.set(entry, match);
    }
  }
  return Array.from(matches, ([entry, match]) => ({
    entry,
    score: scoreOf(entry, match, total, query.roles),
  }))
    .sort((a, b) => b.score - a.score)
    .slice(0, MAX_RESULTS)
    .map(({ entry }) => entry.id);
}

interface Hit {
  strength: number;
  likeness: number;
  group: number;
}

/** Each operation's best term for a concept. */
function hitsOf(concept: Concept, terms: Map<string, Postings>): Map<Entry, Hit> {
  const hits = new Map<Entry, Hit>();
  for (const [term, likeness] of concept.terms) {
    terms.get(term)?.forEach((entries, group) => {
      const hit = { strength: likeness * ([1, W.title, W.context, W.details][group] ?? 0), likeness, group };
      for (const entry of entries) if ((hits.get(entry)?.strength ?? 0) < hit.strength) hits.set(entry, hit);
    });
  }
  return hits;
}

const reads = (role: Role | undefined): boolean => role === "list" || role === "get";

/** The best operation has all that the query says, says little else, does what was asked, and is a common one. */
function scoreOf(entry: Entry, match: Match, total: number, roles: Role[]): number {
  const position = roles.indexOf(entry.role);
  const otherwise = reads(entry.role) === reads(roles[0]) && entry.role !== "delete" ? W.sameRisk : 0;
  const roleFit = position === 0 ? 1 : position > 0 ? W.second : otherwise;
  return (
    match.found / (total || 1) +
    W.subject * Math.min(1, match.subjectHits / Math.max(entry.subjectSize, 1)) -
    W.extra * Math.min(8, Math.max(0, entry.restSize - match.restHits)) +
    W.role * roleFit +
    W.prominence * entry.prominence
  );
}

import type { Role } from "../plan/endpoint.js";
import { parseQuery, type SearchVocabulary } from "./search-query.js";
import { type Entry, type Postings, rank } from "./search-rank.js";

/** One operation. Its four groups of terms are each joined by spaces, and no term is in two of them. */
export type SearchRow = [
  id: string,
  /** "GET /path"; empty where that is the ID. */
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
  /** The resources whose names have two or three words, as terms, the most common first. */
  resources: string[];
}

const MAX_RESULTS = 50;

/** Gives a function that ranks operation IDs for a query, best first. */
export function createSearch(index: unknown): (query: string) => string[] {
  const { rows, resources } = index as SearchIndex;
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
    for (const name of [normalizeName(id), normalizeName(route || id)])
      if (!named.has(name)) named.set(name, id);
  }
  // An exact name wins over one that matches only when normalized.
  for (const [id, route] of rows) named.set(route || id, id);
  for (const [id] of rows) named.set(id, id);
  const vocabulary: SearchVocabulary = { terms, initials: indexByInitials(resources) };

  return (text) => {
    const exact = named.get(text.trim()) ?? named.get(normalizeName(text));
    const ranked = rank(parseQuery(text, vocabulary), terms, entries).slice(0, MAX_RESULTS);
    return [...new Set(exact === undefined ? ranked : [exact, ...ranked])].slice(0, MAX_RESULTS);
  };
}

/** Makes IDs and routes equal that differ only in letter case or in the names of their placeholders. */
const normalizeName = (name: string): string =>
  name
    .trim()
    .toLowerCase()
    .replace(/\{[^{}]*\}/g, "{}")
    .replace(/\s+/g, " ")
    .replace(/(?<=[^ ])\/$/, "");

function indexByInitials(resources: string[]): Map<string, string[]> {
  const spelled = resources.map((resource) => resource.split(" "));
  // Reversed, so that the most common resource wins where two share their initials.
  return new Map(
    spelled.map((parts): [string, string[]] => [parts.map(([letter]) => letter).join(""), parts]).reverse(),
  );
}

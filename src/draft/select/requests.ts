import { buildOperationDocs } from "../../compile/operation-docs.js";
import type { Api } from "../../openapi/api.js";
import { buildSearchIndex } from "../../runtime/catalog/search-index.js";
import { parseQuery } from "../../runtime/catalog/search-query.js";
import { rank } from "../../runtime/catalog/search-rank.js";
import type { Candidate } from "./candidates.js";
import { sortByPreference } from "./preferences.js";

/** What one of the owner's users asks for, and the operations that may do it, the likeliest first. */
export interface Request {
  text: string;
  matches: Candidate[];
}

const MAX_MATCHES = 2;
const SHORTLIST = 6;
/** The search gives a synonym this likeness to its word, and a typo or a part of a word less. */
const SYNONYM_LIKENESS = 0.7;

/** Finds each request's operations with the catalog's search. */
export function matchRequests(lines: string[], candidates: Candidate[], api: Api): Request[] {
  const texts = [...new Set(lines.map((line) => line.trim()).filter(Boolean))];
  if (texts.length === 0) return [];
  const byId = new Map(candidates.map((candidate) => [candidate.endpoint.id, candidate]));
  const endpoints = candidates.map(({ endpoint }) => endpoint);
  const index = buildSearchIndex(endpoints, api.schemas, buildOperationDocs(api, endpoints), new Map());

  return texts.map((text) => {
    const query = parseQuery(text, index);
    // The search always finds something, if only by an argument's name. A match must share a word of its own name.
    const named = new Set(
      query.concepts.flatMap(({ terms }) =>
        [...terms].flatMap(([term, likeness]) => {
          const [subject = [], title = []] = index.terms.get(term) ?? [];
          const entries =
            likeness === 1 ? [...subject, ...title] : likeness >= SYNONYM_LIKENESS ? subject : [];
          return entries.map(({ id }) => id);
        }),
      ),
    );
    const found = rank(query, index.terms, index.entries).flatMap(
      (id) => (named.has(id) && byId.get(id)) || [],
    );
    const best = sortByPreference(found.slice(0, SHORTLIST), ({ audience }) => audience === "everyday");
    return { text, matches: best.slice(0, MAX_MATCHES) };
  });
}

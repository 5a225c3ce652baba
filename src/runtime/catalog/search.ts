import type { Endpoint } from "../plan/endpoint.js";
import type { OperationDocs } from "../plan/plan.js";
import type { Schemas } from "../plan/schema.js";
import { buildSearchIndex } from "./search-index.js";
import { parseQuery } from "./search-query.js";
import { rank } from "./search-rank.js";

const MAX_RESULTS = 50;

/** Indexes the operations, and gives a function that ranks their IDs for a query, best first. */
export function createSearch(
  endpoints: Endpoint[],
  schemas: Schemas,
  docs: OperationDocs,
  listed: ReadonlyMap<string, string> = new Map(),
): (query: string) => string[] {
  const index = buildSearchIndex(endpoints, schemas, docs, listed);
  const names = endpoints.flatMap(({ id, method, path }): [string, string][] => [
    [`${method} ${path}`, id],
    [id, id],
  ]);
  const exact = new Map(names);
  const normalized = new Map(
    names.map(([name, id]): [string, string] => [normalizeName(name), id]).reverse(),
  );

  return (text) => {
    const named = exact.get(text.trim()) ?? normalized.get(normalizeName(text));
    const ranked = rank(parseQuery(text, index), index.terms, index.entries).slice(0, MAX_RESULTS);
    return [...new Set(named === undefined ? ranked : [named, ...ranked])].slice(0, MAX_RESULTS);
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

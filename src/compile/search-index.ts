import { memoizeText } from "../infer/text/memoize.js";
import type { Api, Operation } from "../openapi/api.js";
import type { SearchIndex, SearchRow } from "../runtime/catalog/search.js";
import { isPlainTerm } from "../runtime/catalog/search-intent.js";
import { extractTerms } from "../runtime/catalog/terms.js";
import type { Endpoint, Field } from "../runtime/plan/endpoint.js";
import { flatten, listVariants, type Schemas } from "../runtime/plan/schema.js";

const MAX_TERMS = 40;
const DESCRIPTION_LENGTH = 200;
const MAX_ENUM_VALUES = 20;

const LISTING = new Set(extractTerms("search query json"));
const MARKUP = /\]\([^)]*\)?|<[^>]*>?|https?:\S*/g;
const BETWEEN_WORDS = /[\s_/.,`-]+/;

/** Specs repeat their words, so each is split and stemmed once. */
const extractCachedTerms = memoizeText(extractTerms);

/** What `createSearch` ranks by, as plain JSON. */
export function buildSearchIndex(api: Api, endpoints: Endpoint[]): SearchIndex {
  const operations = new Map(api.operations.map((operation) => [operation.id, operation]));
  const mentions = countResourceMentions(endpoints);
  const most = Math.log(Math.max(...new Set(mentions.values()), 1) + 1);
  const shallowest = endpoints.reduce(
    (least, { path }) => Math.min(least, measureDepth(path)),
    Number.MAX_VALUE,
  );
  const rows = endpoints.map((endpoint): SearchRow => {
    const { id, method, path, role, resource } = endpoint;
    const operation = operations.get(id);
    const use = Math.log((mentions.get(resource) ?? 0) + 1) / most;
    const shallowness = 1 / (1 + (measureDepth(path) - shallowest) / 2);
    const prominence = operation?.deprecated ? 0 : Math.round(4.5 * (use + shallowness));
    const route = `${method} ${path}`;
    return [id, route === id ? "" : route, role, prominence, ...groupTerms(endpoint, operation, api.schemas)];
  });
  const resources = [...mentions]
    .sort(([, a], [, b]) => b - a)
    .map(([resource]) => extractCachedTerms(resource).join(" "))
    .filter((resource) => /^\S+(?: \S+){1,2}$/.test(resource));
  return { rows, resources };
}

const splitIntoWordSegments = memoizeText((path) =>
  path
    .replace(/\{[^{}]*\}|\.json\b/g, "")
    .split(/[/.:#?]/)
    .filter((segment) => extractCachedTerms(segment).length > 0),
);

/** Each ID that a call needs puts it half a segment deeper. */
const measureDepth = (path: string): number =>
  splitIntoWordSegments(path).length + (path.split("{").length - 1) / 2;

/** How many operations act on each resource or take its ID. */
function countResourceMentions(endpoints: Endpoint[]): Map<string, number> {
  const mentions = new Map<string, number>();
  for (const { resource, fields } of endpoints) {
    for (const one of new Set([
      resource,
      ...Object.values(fields).map((field) => field.resource ?? resource),
    ])) {
      mentions.set(one, (mentions.get(one) ?? 0) + 1);
    }
  }
  return mentions;
}

function groupTerms(
  endpoint: Endpoint,
  operation: Operation | undefined,
  schemas: Schemas,
): [string, string, string, string] {
  const resource = extractCachedTerms(endpoint.resource);
  const seen = new Set<string>();
  const group = (names: string[], isWanted = (_term: string): boolean => true): string => {
    const terms: string[] = [];
    for (const name of names) {
      for (const term of extractCachedTerms(name)) {
        if (seen.has(term) || !(resource.includes(term) || (!isPlainTerm(term) && isWanted(term)))) continue;
        seen.add(term);
        if (terms.push(term) === MAX_TERMS) return terms.join(" ");
      }
    }
    return terms.join(" ");
  };
  const segments = splitIntoWordSegments(endpoint.path);
  const fields = Object.values(endpoint.fields).filter(
    (field) => field.in !== "header" && field.in !== "payload",
  );
  const ownId = endpoint.id.includes(" /") ? "" : endpoint.id;
  const description = (operation?.description ?? "").slice(0, DESCRIPTION_LENGTH).replace(MARKUP, " ");
  return [
    // `/projects/search` is as much about projects as `/projects` is.
    group([endpoint.resource, segments.at(-1) ?? ""], (term) => resource.length === 0 || !LISTING.has(term)),
    group(`${endpoint.summary} ${ownId}`.split(BETWEEN_WORDS)),
    group(segments.concat(operation?.tags ?? [])),
    group([
      ...fields.flatMap((field) => [field.name, ...listEnumValues(field, schemas)]),
      ...description.split(BETWEEN_WORDS),
    ]),
  ];
}

/** "Close an issue" finds an update by its `state: closed`. */
function listEnumValues({ schema }: Field, schemas: Schemas): string[] {
  const values = listVariants(schema, schemas).flatMap(
    (variant) => (variant.items ? flatten(variant.items, schemas) : variant).enum ?? [],
  );
  return values.length > MAX_ENUM_VALUES ? [] : values.filter((value) => typeof value === "string");
}

import type { Endpoint, Field } from "../plan/endpoint.js";
import type { OperationDoc, OperationDocs } from "../plan/plan.js";
import { flatten, listVariants, type Schemas } from "../plan/schema.js";
import { own } from "../text/json.js";
import { memoizeText } from "../text/memoize.js";
import { isPlainTerm } from "./search-intent.js";
import type { SearchVocabulary } from "./search-query.js";
import type { Entry, Postings } from "./search-rank.js";
import { extractTerms } from "./terms.js";

export interface SearchIndex extends SearchVocabulary {
  entries: Entry[];
  terms: Map<string, Postings>;
}

const MAX_TERMS = 40;
const MAX_ENUM_VALUES = 20;
/** The manifest's owner chose the listed tools' operations as the usual ones. Other prominence runs from 0 to 9. */
const LISTED_PROMINENCE = 4;

const LISTING = new Set(extractTerms("search query json"));
const MARKUP = /\]\([^)]*\)?|<[^>]*>?|https?:\S*/g;
const BETWEEN_WORDS = /[\s_/.,`-]+/;

/** Specs repeat their words, so each is split and stemmed once. */
const extractCachedTerms = memoizeText(extractTerms);

/** `listed` has the operations that listed tools call, each with the name that it has there, or "". */
export function buildSearchIndex(
  endpoints: Endpoint[],
  schemas: Schemas,
  docs: OperationDocs,
  listed: ReadonlyMap<string, string>,
): SearchIndex {
  const mentions = countResourceMentions(endpoints);
  const most = Math.log(Math.max(...new Set(mentions.values()), 1) + 1);
  const shallowest = endpoints.reduce(
    (least, { path }) => Math.min(least, measureDepth(path)),
    Number.MAX_VALUE,
  );
  const terms = new Map<string, Postings>();
  const entries = endpoints.map((endpoint): Entry => {
    const { id, path, role, resource } = endpoint;
    const doc = own(docs.operations, id) ?? {};
    const use = Math.log((mentions.get(resource) ?? 0) + 1) / most;
    const shallowness = 1 / (1 + (measureDepth(path) - shallowest) / 2);
    const prominence =
      (doc.deprecated ? 0 : Math.round(4.5 * (use + shallowness))) + (listed.has(id) ? LISTED_PROMINENCE : 0);
    const groups = groupTerms(endpoint, doc, schemas);
    const [subject, title, context] = groups;
    const entry = {
      id,
      role,
      prominence,
      phrases: [endpoint.summary, listed.get(id) ?? ""].map((text) => [
        ...new Set(text.split(BETWEEN_WORDS).flatMap(extractCachedTerms)),
      ]),
      subjectSize: subject.length,
      restSize: title.length + context.length,
    };
    groups.forEach((group, at) => {
      for (const term of group) {
        const postings = terms.get(term) ?? [[], [], [], []];
        postings[at]?.push(entry);
        terms.set(term, postings);
      }
    });
    return entry;
  });
  return { entries, terms, initials: indexByInitials(mentions) };
}

/** The rarest resources are entered first, so that the most common one wins where two share their initials. */
function indexByInitials(mentions: Map<string, number>): Map<string, string[]> {
  const spelled = [...mentions]
    .sort(([, a], [, b]) => a - b)
    .map(([resource]) => extractCachedTerms(resource))
    .filter((parts) => parts.length === 2 || parts.length === 3);
  return new Map(spelled.map((parts) => [parts.map(([letter]) => letter).join(""), parts]));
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

/**
 * An operation's terms, each in the first group that has it: what it acts on or does; the rest of its summary and ID;
 * the rest of its path, and its tags; its arguments, their values and its description.
 */
function groupTerms(
  endpoint: Endpoint,
  doc: OperationDoc,
  schemas: Schemas,
): [subject: string[], title: string[], context: string[], details: string[]] {
  const resource = extractCachedTerms(endpoint.resource);
  const seen = new Set<string>();
  const group = (names: string[], isWanted = (_term: string): boolean => true): string[] => {
    const terms: string[] = [];
    for (const name of names) {
      for (const term of extractCachedTerms(name)) {
        if (seen.has(term) || !(resource.includes(term) || (!isPlainTerm(term) && isWanted(term)))) continue;
        seen.add(term);
        if (terms.push(term) === MAX_TERMS) return terms;
      }
    }
    return terms;
  };
  const segments = splitIntoWordSegments(endpoint.path);
  const fields = Object.values(endpoint.fields).filter(
    (field) => field.in !== "header" && field.in !== "payload",
  );
  const ownId = endpoint.id.includes(" /") ? "" : endpoint.id;
  const description = (doc.description ?? "").replace(MARKUP, " ");
  return [
    // `/projects/search` is as much about projects as `/projects` is.
    group([endpoint.resource, segments.at(-1) ?? ""], (term) => resource.length === 0 || !LISTING.has(term)),
    group(`${endpoint.summary} ${ownId}`.split(BETWEEN_WORDS)),
    group(segments.concat(doc.tags ?? [])),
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

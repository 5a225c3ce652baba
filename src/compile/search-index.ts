import { memoizeText } from "../infer/memoize.js";
import type { Api, Operation } from "../openapi/api.js";
import type { SearchIndex, SearchRow } from "../runtime/catalog/search.js";
import { isPlainVerb } from "../runtime/catalog/synonyms.js";
import { termsOf } from "../runtime/catalog/terms.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import { type Schemas, variantsOf } from "../runtime/schema.js";

const MAX_DETAILS = 40;
const DESCRIPTION_LENGTH = 200;
const MAX_ENUM_VALUES = 20;

const termsOfName = memoizeText(termsOf);

/** Specs repeat their words, so each is split and stemmed once. */
const termsOfProse = (text: string): string[] => text.split(" ").flatMap((word) => termsOfName(word));

/** What `createSearch` ranks by, as plain JSON. */
export function buildSearchIndex(api: Api, endpoints: Endpoint[]): SearchIndex {
  const operations = new Map(api.operations.map((operation) => [operation.id, operation]));
  const mentions = mentionsOfThings(endpoints);
  const most = Math.log(Math.max(...new Set(mentions.values()), 1) + 1);
  const shallowest = endpoints.reduce((least, { path }) => Math.min(least, depthOf(path)), Number.MAX_VALUE);
  const rows = endpoints.map((endpoint): SearchRow => {
    const { id, method, path, role, thing } = endpoint;
    const operation = operations.get(id);
    const use = Math.log((mentions.get(thing) ?? 0) + 1) / most;
    const shallowness = 1 / (1 + (depthOf(path) - shallowest) / 2);
    const prominence = operation?.deprecated ? 0 : Math.round(4.5 * (use + shallowness));
    const route = `${method} ${path}`;
    return [id, route === id ? "" : route, role, prominence, ...groupsOf(endpoint, operation, api.schemas)];
  });
  const things = [...mentions]
    .sort(([, a], [, b]) => b - a)
    .map(([thing]) => termsOfName(thing).join(" "))
    .filter((thing) => /^\S+(?: \S+){1,2}$/.test(thing));
  return { rows, things };
}

const stepsOf = (path: string): string[] =>
  path
    .replace(/\{[^{}]*\}|\.json\b/g, "")
    .split(/[/.:#?]/)
    .filter((step) => termsOfName(step).length > 0);

const depthOf = (path: string): number => stepsOf(path).length;

/** How many operations act on each thing or take its ID. */
function mentionsOfThings(endpoints: Endpoint[]): Map<string, number> {
  const mentions = new Map<string, number>();
  for (const { thing, fields } of endpoints) {
    for (const one of new Set([thing, ...Object.values(fields).map((field) => field.thing ?? thing)])) {
      mentions.set(one, (mentions.get(one) ?? 0) + 1);
    }
  }
  return mentions;
}

function groupsOf(
  endpoint: Endpoint,
  operation: Operation | undefined,
  schemas: Schemas,
): [string, string, string, string] {
  const thing = termsOfName(endpoint.thing);
  const seen = new Set<string>();
  const group = (terms: string[], limit = Number.POSITIVE_INFINITY): string =>
    terms
      .filter((term) => (!isPlainVerb(term) || thing.includes(term)) && seen.size < seen.add(term).size)
      .slice(0, limit)
      .join(" ");
  const steps = stepsOf(endpoint.path).map((step) => termsOfName(step));
  const ownId = endpoint.id.includes(" /") ? "" : endpoint.id;
  const description = (operation?.description ?? "")
    .slice(0, DESCRIPTION_LENGTH)
    .replace(/\]\([^)]*\)?|<[^>]*>?|https?:\S*/g, " ");
  return [
    group([...thing, ...(steps.at(-1) ?? [])]),
    group([...termsOfProse(endpoint.summary), ...ownId.split(/[-_/.]/).flatMap((part) => termsOfName(part))]),
    group([...steps.flat(), ...(operation?.tags ?? []).flatMap((tag) => termsOfName(tag))]),
    group([...argumentTerms(endpoint, schemas), ...termsOfProse(description)], MAX_DETAILS),
  ];
}

/** "Close an issue" finds an update by its `state: closed`. */
function argumentTerms({ fields }: Endpoint, schemas: Schemas): string[] {
  return Object.values(fields)
    .filter((field) => field.in !== "header" && field.in !== "payload")
    .flatMap(({ name, schema }) => {
      const values = [...new Set(variantsOf(schema, schemas).flatMap((variant) => variant.enum ?? []))];
      const texts =
        values.length > MAX_ENUM_VALUES ? [] : values.filter((value) => typeof value === "string");
      return [name, ...texts].flatMap((text) => termsOfName(text));
    });
}

import type { Api } from "../../openapi/api.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import type { Schema, Schemas } from "../../runtime/plan/schema.js";
import { findMap, uniqueBy } from "../../runtime/text/collections.js";
import { LABEL_FIELDS } from "../../runtime/text/labels.js";
import { memoize, memoizeText } from "../../runtime/text/memoize.js";
import { locateItem } from "../operations/operation-info.js";
import { classifySchema, type Properties, propertiesIn } from "../responses/shapes.js";
import { splitWords, squash, wordSet } from "../text/nouns.js";
import { ID_KEYS } from "./keys.js";
import { indexOperations } from "./nested-fields.js";
import { findSchemaNoun } from "./schema-nouns.js";

const PEOPLE = wordSet(`user member person customer contact account employee agent author client subscriber
  collaborator student owner admin profile organization`);
const QUERIES = [...wordSet("q query search searchterm searchtext searchquery keyword keywords term text")];
const MAX_LABELS = 4;

/** The record that an operation returns, or each of the records in its list. */
export interface RecordShape {
  /** The name of its schema in words, or "". */
  noun: string;
  /** Its plain values by name, also those inside a wrapper such as `attributes`. */
  properties: Properties;
  /** The dotted path of each of those. */
  paths: Record<string, string>;
  /** The dotted paths of its ID, and of the fields that name it. */
  id?: string;
  labels: string[];
}

export const isPerson = (resource: string): boolean => PEOPLE.has(splitWords(resource).at(-1) ?? "");

export const inferRecord = memoize((endpoint: Endpoint, api: Api): RecordShape => {
  const { schemas } = api;
  const response = indexOperations(api).get(endpoint.id)?.response;
  const item = response ? locateItem(response, endpoint.items, endpoint.resource, schemas).schema : {};
  return shareRecords(propertiesIn(item, schemas), schemas)(findSchemaNoun(item))(endpoint.resource);
});

// Many operations return the same record. They share one shape, so that later work on it is done once.
const shareRecords = memoize((properties: Properties, schemas: Schemas) =>
  memoizeText((noun) => memoizeText((owner) => describeRecord(properties, noun, owner, schemas))),
);

function describeRecord(properties: Properties, noun: string, owner: string, schemas: Schemas): RecordShape {
  const resource = squash(owner);
  const head = splitWords(owner).at(-1) ?? "";
  const wrappers = ["attributes", "profile", "metadata", "node", resource];
  const values = uniqueBy(listPlainValues(properties, wrappers, schemas), ({ name }) => name);
  const bySquashed = new Map(values.toReversed().map(({ name, path }) => [squash(name), path]));
  const find = (key: string): string | undefined =>
    findMap([key, resource + key, head + key], (name) => bySquashed.get(name));
  const findAll = (keys: string[]): string[] => keys.flatMap((key) => find(key) ?? []);

  const names = findAll(LABEL_FIELDS.name);
  const labels = [
    ...new Set([
      ...(names.length > 0 ? names : findAll(LABEL_FIELDS.heading).slice(0, 1)),
      ...findAll(LABEL_FIELDS.slug),
      ...(names.length === 0 || isPerson(owner)
        ? findAll([...LABEL_FIELDS.handle, ...LABEL_FIELDS.email])
        : []),
    ]),
  ].slice(0, MAX_LABELS);
  const [first, last] = [find("firstname") ?? find("givenname"), find("lastname") ?? find("familyname")];
  return {
    noun,
    properties: Object.fromEntries(values.map(({ name, schema }) => [name, schema])),
    paths: Object.fromEntries(values.map(({ name, path }) => [name, path])),
    id: findMap([...ID_KEYS, "key", "number", "code", "slug", "arn", "name"], find),
    labels: first && last ? [...labels, `{${first}} {${last}}`] : labels,
  };
}

/** The argument of a list operation that searches its records by name. */
export function inferQuery({ fields }: Endpoint, labels: string[], schemas: Schemas): string | undefined {
  const searches = Object.entries(fields).filter(
    ([, field]) =>
      field.in !== "path" && field.in !== "header" && classifySchema(field.schema, schemas) === "text",
  );
  // A filter on one label would hide the items that match by another.
  const filters = labels.length === 1 ? labels.map(squash) : [];
  return findMap(
    [...QUERIES, ...filters],
    (key) => searches.find(([, { name }]) => squash(name) === key)?.[0],
  );
}

/** An item's plain values, those in the named wrappers after its own. */
function listPlainValues(
  properties: Properties,
  wrappers: string[],
  schemas: Schemas,
): { name: string; path: string; schema: Schema }[] {
  const entries = Object.entries(properties).filter(([key]) => !key.includes("."));
  const plain = entries.filter(([, schema]) =>
    ["text", "number", "any"].includes(classifySchema(schema, schemas)),
  );
  const wrapped = entries
    .filter(([key]) => wrappers.includes(squash(key)))
    .flatMap(([key, schema]) =>
      listPlainValues(propertiesIn(schema, schemas), [], schemas).map((value) => ({
        ...value,
        path: `${key}.${value.path}`,
      })),
    );
  return [...plain.map(([name, schema]) => ({ name, path: name, schema })), ...wrapped];
}

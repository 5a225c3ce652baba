import type { Operation } from "../../openapi/api.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import type { Schema, Schemas } from "../../runtime/plan/schema.js";
import { defined } from "../../runtime/text/json.js";
import { locateItem } from "../operations/operation-info.js";
import { classifySchema, propertiesIn } from "../responses/shapes.js";
import { inferResponseShape } from "../responses/success.js";
import { findMap } from "../text/collections.js";
import { splitWords, squash, wordSet } from "../text/nouns.js";
import { ID_KEYS } from "./keys.js";

/** The properties that hold what people call a resource, best first. */
const NAMES = ["name", "displayname", "fullname", "realname"];
/** Only for a resource without a name: a person's `title` is a job. */
const HEADINGS = ["title", "subject", "label", "summary"];
/** Only for a person, or a resource without a name: a file's `username` is its uploader's. */
const HANDLES = ["username", "login", "handle", "email", "emailaddress"];
const PEOPLE = wordSet(`user member person customer contact account employee agent author client subscriber
  collaborator student owner admin profile organization`);
const QUERIES = [...wordSet("q query search searchterm searchtext searchquery keyword keywords term text")];
const MAX_LABELS = 4;

/** How a list operation's items are told apart, and which argument searches them by name. */
export function inferEntityFields(
  operation: Operation,
  endpoint: Endpoint,
  schemas: Schemas,
): { id?: string; labels: string[]; query?: string } {
  const answer = inferResponseShape(operation, schemas);
  const item = answer ? locateItem(answer, endpoint.items, endpoint.resource, schemas).schema : {};
  const resource = squash(endpoint.resource);
  const head = splitWords(endpoint.resource).at(-1) ?? "";
  const values = listPlainValues(item, ["attributes", "profile", "metadata", "node", resource], schemas);
  const find = (key: string): string | undefined =>
    findMap([key, resource + key, head + key], (name) => values.find((value) => value.name === name)?.path);

  const findAll = (keys: string[]): string[] => keys.flatMap((key) => find(key) ?? []);
  const names = findAll(NAMES);
  const labels = [
    ...(names.length > 0 ? names : findAll(HEADINGS).slice(0, 1)),
    ...findAll(["slug"]),
    ...(names.length === 0 || PEOPLE.has(head) ? findAll(HANDLES) : []),
  ].slice(0, MAX_LABELS);
  const id = findMap([...ID_KEYS, "key", "number", "code", "slug", "arn", "name"], find);
  const searches = Object.entries(endpoint.fields).filter(
    ([, field]) =>
      field.in !== "path" && field.in !== "header" && classifySchema(field.schema, schemas) === "text",
  );
  // A filter on one label would hide the items that match by another.
  const filters = labels.length === 1 ? labels.map(squash) : [];
  const query = findMap(
    [...QUERIES, ...filters],
    (key) => searches.find(([, { name }]) => squash(name) === key)?.[0],
  );
  return defined({ id, labels, query });
}

/** An item's plain values as dotted paths, those in the named wrappers after its own. */
function listPlainValues(
  item: Schema,
  wrappers: string[],
  schemas: Schemas,
): { name: string; path: string }[] {
  const entries = Object.entries(propertiesIn(item, schemas)).filter(([key]) => !key.includes("."));
  const plain = entries.filter(([, schema]) =>
    ["text", "number", "any"].includes(classifySchema(schema, schemas)),
  );
  const wrapped = entries
    .filter(([key]) => wrappers.includes(squash(key)))
    .flatMap(([key, schema]) =>
      listPlainValues(schema, [], schemas).map(({ name, path }) => ({ name, path: `${key}.${path}` })),
    );
  return [...plain.map(([key]) => ({ name: squash(key), path: key })), ...wrapped];
}

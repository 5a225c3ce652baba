import type { Api } from "../../openapi/api.js";
import type { Endpoint, ReturnedResource } from "../../runtime/plan/endpoint.js";
import { flatten, type Schema } from "../../runtime/plan/schema.js";
import { defined } from "../../runtime/text/json.js";
import { memoize } from "../../runtime/text/memoize.js";
import { locateItem, type OperationInfo } from "../operations/operation-info.js";
import { hasKey, ID_KEYS, isWordFor, splitName } from "../resources/keys.js";
import { measureOverlap } from "../resources/property-match.js";
import { findResponseNoun } from "../resources/schema-nouns.js";
import { inferVocabulary } from "../resources/vocabulary.js";
import { isResponseMetadata } from "../responses/envelope.js";
import { classifySchema, getElementSchema, type Properties, propertiesIn } from "../responses/shapes.js";
import { mentions, splitWords } from "../text/nouns.js";

/** A search may return a list of each of several resources. */
const MAX_RETURNED = 8;

/** The resources that an operation's response is about. Those that they only mention are left out. */
export function inferReturned(info: OperationInfo, endpoint: Endpoint, api: Api): ReturnedResource[] {
  const { response, role, subject } = info;
  const { resource: own, items } = endpoint;
  if (role === "delete") return [];
  // A manifest may say that the list is elsewhere.
  const item = response && items !== info.items ? locateItem(response, items, own, api.schemas) : info.item;
  const { path = [], schema = {} } = item ?? {};
  const properties = propertiesIn(schema, api.schemas);
  const vocabulary = inferVocabulary(api);
  const noun = subject.segment?.words ?? [];

  const known =
    (hasKey(properties) ? vocabulary.findBySchema(schema) : undefined) ??
    (vocabulary.isFetched(own) ? undefined : vocabulary.findByProperties(schema, noun));
  const resource = known ?? (returnsOwnResource(info, own, properties, api) ? own : undefined);
  const listWrapped = (): ReturnedResource[] =>
    findWrapped(properties, api).map((inner) => ({ ...inner, path: [...path, ...inner.path] }));
  if (resource === undefined) return listWrapped();
  // In `{ id, cast, crew }` the lists are the point, and the ID only repeats the request's.
  const isHolder = !known && role === "get" && !vocabulary.isFetched(own) && holdsOnlyLists(properties, api);
  if (isHolder) return listWrapped();
  const read = vocabulary.getProperties(resource);
  const isWhole = read !== undefined && measureOverlap(read, properties) === 1;
  return [defined({ resource, path, isWhole: isWhole || undefined, isMixed: isUnion(schema, api) })];
}

const holdsOnlyLists = (properties: Properties, { schemas }: Api): boolean =>
  "id" in properties &&
  Object.entries(properties).every(([name, one]) => name === "id" || classifySchema(one, schemas) === "list");

const isUnion = (schema: Schema, { schemas }: Api): true | undefined =>
  (flatten(schema, schemas).anyOf ?? []).filter((branch) => branch.type !== "null").length > 1 || undefined;

/** Where no schema name tells, a response is taken for the operation's own resource unless it shows otherwise. */
function returnsOwnResource(info: OperationInfo, own: string, properties: Properties, api: Api): boolean {
  const { role, subject, wording } = info;
  // What `/databases/{id}/query` lists is not databases.
  if (role === "act" || (role === "list" && subject.isAction && subject.segment?.parameters.length))
    return false;
  if (Object.keys(properties).length === 0) return true;
  // A `snapshot_id` is no ID of the track that was added.
  const names = Object.keys({ ...properties, ...propertiesIn(properties.metadata ?? {}, api.schemas) });
  const keys = names.map(splitName).filter(({ key }) => key !== "");
  if (!keys.some(({ noun }) => noun === "" || isWordFor(noun, own))) return false;

  const vocabulary = inferVocabulary(api);
  const read = vocabulary.getProperties(own);
  const isNested = wording.segments.some(
    (segment) => segment !== subject.segment && segment.parameters.length,
  );
  if (role !== "create" && read && !subject.isCollection && measureOverlap(properties, read) === 0)
    return false;
  // A space's `members` may be memberships, whose IDs are no members' IDs.
  const noun = splitWords(findResponseNoun(info));
  const isOther = noun.length > 0 && !mentions(noun, splitWords(own).at(-1) ?? "");
  return !(isOther && isNested && vocabulary.isFetched(own));
}

/** The resources in an object that only holds them, as `{ added_at, track }` and `{ cast, crew }` do. */
const findWrapped = memoize((properties: Properties, api: Api): ReturnedResource[] => {
  const found = Object.entries(properties).flatMap(([key, property]): ReturnedResource[] => {
    const resource = identify(key, property, api);
    const isMixed = isUnion(getElementSchema(property, api.schemas), api);
    if (resource !== undefined) return [defined({ resource, path: [key], isMixed })];
    // One level further lies a list in its envelope, as in `{ albums: { total, items } }`.
    const inner = propertiesIn(getElementSchema(property, api.schemas), api.schemas);
    if (isResponseMetadata(key) || inner.id) return [];
    return Object.entries(inner).flatMap(([name, list]) => {
      const listed = classifySchema(list, api.schemas) === "list" ? identify(key, list, api) : undefined;
      return listed === undefined ? [] : [{ resource: listed, path: [key, name] }];
    });
  });
  return found.slice(0, MAX_RETURNED);
});

/** The resource that a property holds, whole or by its ID, if one of them can be fetched. */
function identify(name: string, property: Schema, api: Api): string | undefined {
  const vocabulary = inferVocabulary(api);
  const schema = getElementSchema(property, api.schemas);
  const { noun, key } = splitName(name);
  const kind = classifySchema(schema, api.schemas);
  const isId = (kind === "text" || kind === "number") && (ID_KEYS.has(key) || key === "name");
  if (!isId && !(kind === "object" && hasKey(propertiesIn(schema, api.schemas)))) return undefined;
  const resource = isId
    ? vocabulary.findByRole(noun)
    : (vocabulary.findBySchema(schema) ??
      vocabulary.findByRole(noun) ??
      vocabulary.findByProperties(schema, splitWords(name)));
  return resource !== undefined && vocabulary.isFetched(resource) ? resource : undefined;
}

import { CollectionPaths, findLastParameter } from "../infer/resources/collection-paths.js";
import { inferQuery, inferRecord, type RecordShape } from "../infer/resources/entity.js";
import {
  chooseKey,
  isPlainName,
  type KeySource,
  takesPlainName,
  withKeysInUse,
} from "../infer/resources/entity-key.js";
import { findProperty, splitName } from "../infer/resources/keys.js";
import { classifySchema, readDescription } from "../infer/responses/shapes.js";
import { squash } from "../infer/text/nouns.js";
import type { ManifestEntity } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";
import type { Endpoint, Values } from "../runtime/plan/endpoint.js";
import { requiredNames } from "../runtime/plan/route.js";
import { flatten } from "../runtime/plan/schema.js";
import { findMap, findMostCommon, groupBy, sortByScore } from "../runtime/text/collections.js";
import { defined, own } from "../runtime/text/json.js";
import { findCurrentUser, findHeldFields, groupByNoun } from "./entity-holds.js";
import { rankLists, type Taker } from "./entity-lists.js";
import { operationName } from "./text.js";

/** A resource whose name can be a key of the manifest and be read back as the same words. */
const NAMEABLE = /^[a-z][a-z0-9 ]*$/;
/** A search that is written in a language of its own does not take a bare name. */
const QUERY_LANGUAGE = /syntax|language|expression|operator|clause/i;

/** What is known of one resource while its entity is drafted. */
interface Subject {
  api: Api;
  paths: CollectionPaths;
  /** Its operations, and the arguments that hold its ID. */
  about: Endpoint[];
  takers: Taker[];
  /** All of the API's arguments, by the noun in their names. */
  byNoun: Map<string, Taker[]>;
  /** The operation that reads the current user, where that is one of these. */
  me?: Endpoint;
}

/** An entity for each resource that has a list of its own, a label, and an argument that takes its ID. */
export function draftEntities(api: Api, endpoints: Endpoint[]): Record<string, ManifestEntity> {
  const paths = new CollectionPaths(endpoints);
  const all = endpoints.flatMap((endpoint) =>
    Object.values(endpoint.fields).map((field) => ({ endpoint, field })),
  );
  const byResource = groupBy(all, ({ field }) => [field.resource ?? []].flat());
  const byNoun = groupByNoun(all);
  const current = findCurrentUser(api, endpoints);
  const entities = [...groupBy(endpoints, ({ resource }) => [resource])].flatMap(([resource, about]) => {
    const takers = byResource.get(resource) ?? [];
    const me = current?.resource === resource ? current : undefined;
    if (!NAMEABLE.test(resource) || (takers.length === 0 && !me && resource !== "user")) return [];
    const subject = { api, paths, about, takers, byNoun, me };
    const entity = findMap(rankLists(api, paths, about, takers), (list) => draftEntity(subject, list));
    return entity ? [[resource.replaceAll(" ", "_"), entity]] : [];
  });
  return Object.fromEntries(entities);
}

/** Undefined where a lookup in this list could send an argument the wrong value. */
function draftEntity(
  { api, paths, about, takers, byNoun, me }: Subject,
  list: Endpoint,
): ManifestEntity | undefined {
  const { schemas } = api;
  const { resource } = list;
  const record = inferRecord(list, api);
  const { id: usual, labels } = record;
  if (usual === undefined || isPlainName(usual) || labels.length === 0 || hasRivalIds(record, resource))
    return undefined;
  const inferred = takers.map(({ field }) => field);
  const source = withKeysInUse({ resource, record, id: usual, isOwn: true }, inferred, schemas);
  const held = findHeldFields(api, byNoun, source, {
    isUser: me !== undefined || resource === "user",
    hasAll: paths.hasMembers(list),
  }).map(({ field }) => field);
  const choices = [...inferred, ...held].map((field) => ({ field, ...chooseKey(field, source, schemas) }));
  const sure = choices.filter(({ basis }) => basis !== "doubtful");
  const id = findMostCommon(sure.flatMap(({ key }) => (isPlainName(key) ? [] : [key]))) ?? usual;
  // Where the only label is what the arguments take anyway, a lookup would cost a request and gain nothing.
  const isUseful =
    sure.some(({ field, key }) => !takesPlainName(field, key)) &&
    (me || labels.some((label) => label !== id));
  const assumed = sure.filter(({ basis }) => basis === "assumed");
  const isUnclear =
    assumed.some(({ field }) => splitName(field.name).key === "") || assumed.length * 2 > sure.length;
  if (!isUseful || isUnclear) return undefined;

  const search = inferQuery(list, labels, schemas);
  const description = search && readDescription(list.fields[search]?.schema ?? {}, schemas);
  const query = description && QUERY_LANGUAGE.test(description) ? undefined : search;
  if (search !== query && list.fields[search ?? ""]?.required) return undefined;
  // Declaring `id` must not change what any argument is sent.
  const declared = { ...source, id, isDeclared: true };
  const isSafe = choices.every(({ field, key, basis }) => {
    const changed = chooseKey(field, declared, schemas);
    return basis === "doubtful" ? changed.basis === basis : changed.key === key;
  });
  const getter = needsGetter(api, list, id) ? findGetter(api, about, list, source, id) : undefined;
  return defined({
    search: operationName(list),
    query,
    labels,
    id: id !== usual && isSafe ? id : undefined,
    with: askForAll(list, api),
    get: getter && operationName(getter),
    me: me && Object.values(inferRecord(me, api).paths).includes(id) ? operationName(me) : undefined,
    holds: held.length > 0 ? [...new Set(held.map(({ name }) => name))] : undefined,
  });
}

/** A row with both `id` and `order_id` does not show which of them an order's path takes. */
const hasRivalIds = ({ properties }: RecordShape, resource: string): boolean =>
  findProperty("id", properties) !== undefined &&
  findProperty(`${squash(resource)}id`, properties) !== undefined;

/** An ID that is text looks like a name, and finding it in a long list would take many requests. */
function needsGetter(api: Api, list: Endpoint, id: string): boolean {
  const schema = own(inferRecord(list, api).properties, id) ?? {};
  const isText =
    classifySchema(schema, api.schemas) === "text" && flatten(schema, api.schemas).format !== "uuid";
  return isText && list.paging !== undefined;
}

/** The read of one record by the key `id`, under the same parents as the list. */
function findGetter(
  api: Api,
  about: Endpoint[],
  list: Endpoint,
  source: KeySource,
  id: string,
): Endpoint | undefined {
  const nearestFirst = sortByScore(about, ({ path }) => Number(path.startsWith(list.path)));
  return nearestFirst.find((endpoint) => {
    const { role, risk, path, fields } = endpoint;
    const field =
      findLastParameter(endpoint) ??
      Object.values(fields).findLast(({ resource }) => resource === source.resource);
    if (
      role !== "get" ||
      risk !== "read" ||
      field?.resource !== source.resource ||
      /\}\/./.test(path.slice(path.lastIndexOf("}")))
    )
      return false;
    const isSupplied = requiredNames(fields).every(
      (name) => fields[name] === field || own(list.fields, name)?.in === "path",
    );
    return (
      isSupplied &&
      chooseKey(field, source, api.schemas).key === id &&
      Object.values(inferRecord(endpoint, api).paths).includes(id)
    );
  });
}

/** A list that shows only open records by default would hide the names of the closed ones. */
function askForAll({ fields }: Endpoint, { schemas }: Api): Values | undefined {
  const states = Object.entries(fields).filter(([name, { schema }]) => {
    const { enum: values, default: fallback, description = "" } = flatten(schema, schemas);
    const takesAll = values ? values.includes("all") : /\bclosed\b.*\ball\b/.test(description);
    return /^(state|status)$/.test(name) && takesAll && fallback !== "all";
  });
  return states.length > 0 ? Object.fromEntries(states.map(([name]) => [name, "all"])) : undefined;
}

import { inferRecord } from "../../infer/resources/entity.js";
import { splitName } from "../../infer/resources/keys.js";
import { classifySchema, readDescription } from "../../infer/responses/shapes.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import type { Entity } from "../../runtime/plan/plan.js";
import { flatten } from "../../runtime/plan/schema.js";
import { defined, mapValues, own } from "../../runtime/text/json.js";
import { classifyLabel } from "../../runtime/text/labels.js";
import { memoize } from "../../runtime/text/memoize.js";
import { listed } from "../../runtime/text/words.js";
import type { Compilation } from "../compilation.js";
import { indexEntities } from "./entity-index.js";
import { listMissingParents } from "./missing-parents.js";

const COMMA_SEPARATED = /\bcomma[- ]?(separated|delimited)|\b(separated|delimited) (by|with) (a )?commas?\b/i;

/** Lets every argument that holds an entity's ID take its names, in all operations or in the wanted ones. */
export function bindEntityFields(compilation: Compilation, isWanted?: (endpoint: Endpoint) => boolean): void {
  const { endpoints, entities } = compilation;
  if (Object.keys(entities).length === 0) return;
  for (const name of Object.keys(entities)) warnOfRivalId(compilation, name);
  const index = indexEntities(compilation);
  const wanted = [...endpoints.values()].filter((endpoint) => isWanted?.(endpoint) ?? true);
  const bound = wanted.map((endpoint) => {
    if (!Object.values(endpoint.fields).some((field) => index.takes(field))) return endpoint;
    const bind = (field: Field): Field =>
      index.takes(field) ? bindField(compilation, endpoint, field) : field;
    return { ...endpoint, fields: mapValues(endpoint.fields, bind) };
  });
  for (const endpoint of bound) endpoints.set(endpoint.id, endpoint);
}

/** An autocomplete's row may have an `id` of its own beside the `order_group_id` that an order's path takes. */
function warnOfRivalId(compilation: Compilation, name: string): void {
  const { resource, record, id, isOwn, isDeclared, keysInUse } = indexEntities(compilation).getSource(name);
  const rivals = Object.keys(record.properties).filter((field) => {
    const { noun, key } = splitName(field);
    return key === "id" && noun.startsWith(`${resource} `);
  });
  if (isOwn || isDeclared || rivals.length === 0 || keysInUse?.size) return;
  compilation.diagnostics.warn(
    ["entities", name, "search"],
    `its rows have ${listed([id, ...rivals])}, and the spec does not say which of them is the ${resource}'s ID.`,
    `Set \`id\`, or search the ${resource}'s own list.`,
  );
}

/** The field with its entity, where it holds one's ID and a lookup can be made from a call of `endpoint`. */
export function bindField(compilation: Compilation, endpoint: Endpoint, field: Field): Field {
  const { entities, endpoints, api } = compilation;
  const index = indexEntities(compilation);
  const name = field.date || field.in === "payload" ? undefined : index.findEntity(field);
  if (name === undefined || (field.resource === undefined && flatten(field.schema, api.schemas).enum))
    return field;
  const entity = entities[name] as Entity;
  const ownList = chooseOwnList(compilation, entity, endpoint, field);
  const search = ownList ?? (endpoints.get(entity.search) as Endpoint);
  const isNeededToLookUp =
    search.id === endpoint.id && (field.required || endpoint.fields[entity.query ?? ""] === field);
  const reference = isNeededToLookUp ? undefined : index.inferReference(name, field, ownList);
  if (!reference || isBeingGiven(compilation, endpoint, field)) return field;
  const others = Object.values(endpoint.fields).filter((other) => other !== field);
  if (listMissingParents(compilation, entity, search, others, [endpoint]).length > 0) return field;
  // A field that several operations share stays one object, so that later work on it is done once.
  const variants = getVariants(field);
  const mark = `${reference.entity} ${reference.key} ${reference.search}`;
  const known = variants.get(mark);
  if (known) return known;
  const isJoined =
    classifySchema(field.schema, api.schemas) === "text" &&
    COMMA_SEPARATED.test(readDescription(field.schema, api.schemas));
  const bound = defined({
    ...field,
    ...reference,
    separator: field.separator ?? (isJoined ? "," : undefined),
  });
  variants.set(mark, bound);
  return bound;
}

const getVariants = memoize((_: Field) => new Map<string, Field>());

/** The `username` of an organization that is being created is its own, and names no existing user. */
function isBeingGiven(compilation: Compilation, endpoint: Endpoint, field: Field): boolean {
  const { key } = splitName(field.name);
  if (endpoint.role !== "create" || field.in !== "body" || !classifyLabel(field.name) || key === "")
    return false;
  return (
    indexEntities(compilation).findHolder(field.name) === undefined &&
    own(inferRecord(endpoint, compilation.api).properties, field.name) !== undefined
  );
}

/** A path picks from its own list: an organization's hook must not be looked up among a repository's. */
function chooseOwnList(
  compilation: Compilation,
  entity: Entity,
  endpoint: Endpoint,
  field: Field,
): Endpoint | undefined {
  const { endpoints, api } = compilation;
  const { paths } = indexEntities(compilation);
  const list = paths.findOwnList(endpoint, field);
  const search = endpoints.get(entity.search) as Endpoint;
  if (!list || list.id === search.id) return undefined;
  // Rows that live in no list of their own, as those of a search or a space's members, are the top-level records.
  if (!list.path.includes("{") && !paths.readsMembers(search) && !paths.takesNew(search)) return undefined;
  const known = Object.values(inferRecord(list, api).paths);
  const hasLabel = entity.labels.some((label) => known.some((path) => label.includes(path)));
  const isAlike = known.length === 0 || (hasLabel && known.includes(entity.id));
  const others = Object.values(endpoint.fields).filter((other) => other !== field);
  const isCallable = listMissingParents(compilation, entity, list, others, []).length === 0;
  return isAlike && isCallable ? list : undefined;
}

import { memoize } from "../../runtime/text/memoize.js";
// Fields inside an object have no `Field` of their own, so what they take is marked in their schemas.

import { inferDateFormat } from "../../infer/operations/dates.js";
import { ID_KEYS, splitName } from "../../infer/resources/keys.js";
import { getElementSchema } from "../../infer/responses/shapes.js";
import { flatten, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import { defined, mapValues, own } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";
import { indexEntities } from "./entity-index.js";

/** An object with more fields is a record to be saved, not a reference to one. */
const MAX_REFERENCE_FIELDS = 6;

/** The schema of a field inside an object, with the entity whose names it takes, or its date format. */
export function markProperty(compilation: Compilation, name: string, schema: Schema): Schema {
  const { api, entities } = compilation;
  if (schema.entity !== undefined || schema.date !== undefined || schema.enum) return schema;
  const field = { in: "body" as const, name, schema };
  const isPlain = schema.type === "string" || schema.type === "integer" || schema.type === "number";
  const date = isPlain ? inferDateFormat(field, api.schemas) : undefined;
  if (date) return date === schema.format ? schema : { ...schema, date };
  if (Object.keys(entities).length === 0) return schema;
  const index = indexEntities(compilation);
  const entity = index.findEntity(field);
  const reference = entity === undefined ? undefined : index.inferReference(entity, field);
  return reference ? { ...schema, ...reference } : markKeys(compilation, name, schema);
}

/** Marks the `id` in `assignee: { id }`, and any field that `holds` names with its object, as in `assignee.name`. */
export function markKeys(compilation: Compilation, name: string, schema: Schema, isInData = false): Schema {
  const { schemas } = compilation.api;
  const index = indexEntities(compilation);
  const { noun, key } = splitName(name);
  const owner = key === "" ? index.findByNoun(noun) : undefined;
  if (owner === undefined && !index.holdsWithin(name)) return schema;
  const element = getElementSchema(schema, schemas);
  const { properties = {} } = flatten(element, schemas);
  const isReference = Object.keys(properties).length <= MAX_REFERENCE_FIELDS;
  const marks = Object.entries(properties).flatMap(([inner, property]): [string, Schema][] => {
    const entity =
      index.findHolder(`${name}.${inner}`) ?? (isReference && ID_KEYS.has(inner) ? owner : undefined);
    const argument = { in: "body" as const, name: inner, schema: property };
    if (entity !== undefined) return [[inner, index.describeReference(entity, argument)]];
    // JSON:API writes a reference as `assignee: { data: { id } }`.
    const marked = inner === "data" && !isInData ? markKeys(compilation, name, property, true) : property;
    return marked === property ? [] : [[inner, marked]];
  });
  if (marks.length === 0) return schema;
  const overlay = { allOf: [element, { properties: Object.fromEntries(marks) }] };
  return element === schema ? overlay : { ...flatten(schema, schemas), items: overlay };
}

/** Marks at every depth, for the few schemas that tools list. The plan's own copies are marked as they are made. */
export function markDeeply(compilation: Compilation, schema: Schema): Schema {
  const mark = (part: Schema): Schema => markDeeply(compilation, part);
  const { properties, items, allOf, anyOf } = schema;
  return defined({
    ...schema,
    properties:
      properties && mapValues(properties, (part, name) => mark(markProperty(compilation, name, part))),
    items: items && mark(items),
    allOf: allOf?.map(mark),
    anyOf: anyOf?.map(mark),
  });
}

/** The API's named schemas, each marked when it is first read. */
export const markLazily = memoize((compilation: Compilation): Schemas => {
  const { schemas } = compilation.api;
  const descriptors = mapValues(schemas, (_, name): PropertyDescriptor => {
    let marked: Schema | undefined;
    return { enumerable: true, get: () => (marked ??= markDeeply(compilation, own(schemas, name) ?? {})) };
  });
  return Object.defineProperties({}, descriptors);
});

import { flatten, getItemSchema, listTypes, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import { uniqueBy } from "../../runtime/text/collections.js";
import { own } from "../../runtime/text/json.js";
import { memoize } from "../../runtime/text/memoize.js";

export type Properties = Record<string, Schema>;

/**
 * Collects the properties that a value may have. All references to a schema share the result. Where a union
 * defines a property twice, the first definition wins, and subtypes are left out: that keeps huge hierarchies
 * cheap.
 */
export const propertiesIn = (schema: Schema, schemas: Schemas): Properties =>
  gatherProperties(flatten(schema, schemas), schemas);

const NONE: Properties = {};
const gathering = new WeakSet<Schema>();

const gatherProperties = memoize((flat: Schema, schemas: Schemas): Properties => {
  // A union that includes itself stops here.
  if (!flat.anyOf || gathering.has(flat)) return flat.properties ?? NONE;
  gathering.add(flat);
  const parts = [
    flat.properties ?? NONE,
    ...flat.anyOf.map((branch) => propertiesIn(branch, schemas)),
  ].filter((part) => part !== NONE);
  if (parts.length < 2) return parts[0] ?? NONE;
  return Object.fromEntries(uniqueBy(parts.flatMap(Object.entries), ([name]) => name));
});

const target = (schema: Schema, schemas: Schemas): Schema =>
  (schema.$ref !== undefined && !schema.properties && !schema.allOf && own(schemas, schema.$ref)) || schema;

export type ValueKind = "text" | "number" | "flag" | "list" | "object" | "any";

/**
 * Classifies a schema by the simplest value that it takes. For example, "an ID or the expanded object" is
 * text.
 */
export function classifySchema(schema: Schema, schemas: Schemas): ValueKind {
  const types =
    typeof schema.type === "string" ? [schema.type] : cachedTypes(target(schema, schemas), schemas);
  if (types.includes("array")) return "list";
  if (types.includes("string")) return "text";
  if (types.includes("integer") || types.includes("number")) return "number";
  if (types.includes("boolean")) return "flag";
  return types.includes("object") ? "object" : "any";
}

const cachedTypes = memoize(listTypes);

/**
 * Returns the item schema of a list, or the schema itself if it is no list. Some specs wrap the item in a
 * second, untyped `items`.
 */
export function getElementSchema(schema: Schema, schemas: Schemas): Schema {
  if (classifySchema(schema, schemas) !== "list") return schema;
  const item = schema.items ?? getItemSchema(schema, schemas) ?? schema;
  const { type, items } = target(item, schemas);
  return type === undefined && items ? items : item;
}

/** The schema at a path of keys. */
export function schemaAt(schema: Schema | undefined, path: string[], schemas: Schemas): Schema | undefined {
  return path.reduce((parent, key) => parent && own(propertiesIn(parent, schemas), key), schema);
}

/** Returns the first 300 characters of a schema's description. */
export function readDescription(schema: Schema, schemas: Schemas): string {
  return (schema.description ?? flatten(schema, schemas).description ?? "").slice(0, 300);
}

import { flatten, itemsOf, type Schema, type Schemas, typesOf } from "../../runtime/plan/schema.js";
import { own } from "../../runtime/text/json.js";
import { distinct } from "../text/collections.js";
import { memoize } from "../text/memoize.js";

export type Properties = Record<string, Schema>;

/**
 * The properties that a value may have, as one object for all references to a schema. Unlike `propertiesOf`
 * it takes the first of several definitions and leaves subtypes out, which keeps huge hierarchies cheap.
 */
export const propertiesIn = (schema: Schema, schemas: Schemas): Properties =>
  gathered(flatten(schema, schemas), schemas);

const NONE: Properties = {};
const gathering = new WeakSet<Schema>();

const gathered = memoize((flat: Schema, schemas: Schemas): Properties => {
  // A union that includes itself stops here.
  if (!flat.anyOf || gathering.has(flat)) return flat.properties ?? NONE;
  gathering.add(flat);
  const parts = [
    flat.properties ?? NONE,
    ...flat.anyOf.map((branch) => propertiesIn(branch, schemas)),
  ].filter((part) => part !== NONE);
  if (parts.length < 2) return parts[0] ?? NONE;
  return Object.fromEntries(distinct(parts.flatMap(Object.entries), ([name]) => name));
});

const target = (schema: Schema, schemas: Schemas): Schema =>
  (schema.$ref !== undefined && !schema.properties && !schema.allOf && own(schemas, schema.$ref)) || schema;

export type Kind = "text" | "number" | "flag" | "list" | "object" | "any";

/** The plainest kind of value that a schema takes: "an ID or the expanded object" is text. */
export function kindOf(schema: Schema, schemas: Schemas): Kind {
  const types =
    typeof schema.type === "string" ? [schema.type] : typesOfFlat(target(schema, schemas), schemas);
  if (types.includes("array")) return "list";
  if (types.includes("string")) return "text";
  if (types.includes("integer") || types.includes("number")) return "number";
  if (types.includes("boolean")) return "flag";
  return types.includes("object") ? "object" : "any";
}

const typesOfFlat = memoize(typesOf);

/** One of a list's items, or else the value itself. Some specs wrap an object in a second `items`, with no type. */
export function elementOf(schema: Schema, schemas: Schemas): Schema {
  if (kindOf(schema, schemas) !== "list") return schema;
  const item = schema.items ?? itemsOf(schema, schemas) ?? schema;
  const { type, items } = target(item, schemas);
  return type === undefined && items ? items : item;
}

/** The schema at a path of keys. */
export function schemaAt(schema: Schema | undefined, path: string[], schemas: Schemas): Schema | undefined {
  return path.reduce((parent, key) => parent && own(propertiesIn(parent, schemas), key), schema);
}

/** The start of what a spec says about a value. */
export function aboutOf(schema: Schema, schemas: Schemas): string {
  return (schema.description ?? flatten(schema, schemas).description ?? "").slice(0, 300);
}

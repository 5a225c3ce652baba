import { groupBy } from "../text/collections.js";
import { own, pickBy } from "../text/json.js";

export type JsonType = "string" | "number" | "integer" | "boolean" | "object" | "array" | "null";

export type DateFormat = "date" | "date-time" | "unix" | "unix-ms";

/**
 * The one dialect that every spec's schemas are read into: a subset of JSON Schema 2020-12.
 * `nullable` is a "null" type, `const` an enum of one, and `oneOf` an `anyOf`, since real ones overlap.
 */
export interface Schema {
  /** A key of `Schemas`, not a pointer. */
  $ref?: string;
  type?: JsonType | JsonType[];
  title?: string;
  description?: string;
  format?: string;
  enum?: unknown[];
  default?: unknown;
  examples?: unknown[];
  deprecated?: boolean;
  readOnly?: boolean;
  writeOnly?: boolean;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | false;
  items?: Schema;
  allOf?: Schema[];
  anyOf?: Schema[];
  /** The schemas that extend this one through its discriminator. */
  subtypes?: string[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  minProperties?: number;
  maxProperties?: number;
  /** On a field inside an object: the entity whose names it takes, and the record's field that is then sent. */
  entity?: string;
  key?: string;
  /** On a field inside an object: the form of its date, where `format` does not give it. */
  date?: DateFormat;
  /** OpenAPI's XML Object, for the APIs that take no other body. */
  xml?: { name?: string; namespace?: string; prefix?: string; attribute?: boolean; wrapped?: boolean };
}

export type Schemas = Record<string, Schema>;

const flattened = new WeakMap<Schema, Schema>();

/** Follows `$ref` and merges `allOf` at the top of a schema. Treat the result as read-only. */
export function flatten(schema: Schema, schemas: Schemas): Schema {
  if (schema.$ref === undefined && !schema.allOf) return schema;
  const known = flattened.get(schema);
  if (known) return known;
  const { $ref, allOf = [], ...rest } = schema;
  // A schema that includes itself meets this entry and stops.
  flattened.set(schema, rest);
  const target = $ref === undefined ? undefined : own(schemas, $ref);
  const parts = [...(target ? [target] : []), ...allOf].map((part) => flatten(part, schemas));
  const flat =
    parts.length === 1 && Object.keys(rest).length === 0 ? parts[0] : [...parts, rest].reduce(merge);
  flattened.set(schema, flat ?? rest);
  return flat ?? rest;
}

function merge(base: Schema, added: Schema): Schema {
  const merged = { ...base, ...added };
  if (base.properties && added.properties) {
    const shared = Object.entries(added.properties).map(([name, property]): [string, Schema] => {
      const inherited = own(base.properties, name);
      return [name, inherited && inherited !== property ? { allOf: [inherited, property] } : property];
    });
    merged.properties = { ...base.properties, ...Object.fromEntries(shared) };
    // A subtype does not inherit its siblings, and a closed part must not shut out the other parts.
    if (!added.subtypes) delete merged.subtypes;
    if (merged.additionalProperties === false) delete merged.additionalProperties;
  }
  if (base.required && added.required) merged.required = [...new Set([...base.required, ...added.required])];
  if (base.items && added.items) merged.items = { allOf: [base.items, added.items] };
  if (base.anyOf && added.anyOf)
    merged.anyOf = base.anyOf.map((one) => ({ allOf: [one, { anyOf: added.anyOf }] }));
  return merged;
}

/** `variantsOf` stops at this many, so a longer union may allow anything. */
export const MAX_VARIANTS = 200;
const expanded = new WeakMap<Schema, Schema[]>();

/** The flat shapes that a value may take: one for each branch of `anyOf`, and one for each subtype. */
export function listVariants(schema: Schema, schemas: Schemas): Schema[] {
  const flat = flatten(schema, schemas);
  if (!flat.anyOf?.length && !flat.subtypes) return [flat];
  const known = expanded.get(flat);
  if (known) return known;
  const { anyOf, subtypes = [], ...common } = flat;
  expanded.set(flat, [common]);
  const branches = anyOf?.length ? anyOf : [{}, ...subtypes.map(($ref) => ({ $ref }))];
  const variants = branches
    .flatMap((branch) => listVariants(branch, schemas))
    .slice(0, MAX_VARIANTS)
    .map((variant) => merge(anyOf?.length ? common : notYetInherited(common, variant), variant));
  expanded.set(flat, variants);
  return variants;
}

/** A subtype usually has its parent's properties already, so only the others are added. */
const notYetInherited = (parent: Schema, { properties }: Schema): Schema =>
  parent.properties && properties
    ? { ...parent, properties: pickBy(parent.properties, (_, name) => !own(properties, name)) }
    : parent;

/** The types that a schema allows; none where it allows any. Treat the result as read-only. */
export function listTypes(schema: Schema, schemas: Schemas): JsonType[] {
  const variants = listVariants(schema, schemas);
  if (variants.length === 1 && variants[0]) return ownTypes(variants[0]);
  const perVariant = variants.map(ownTypes);
  return perVariant.some((types) => types.length === 0) ? [] : [...new Set(perVariant.flat())];
}

function ownTypes({ type, properties, additionalProperties, items, enum: values = [] }: Schema): JsonType[] {
  if (type) return typeof type === "string" ? [type] : type;
  if (properties || additionalProperties) return ["object"];
  return items ? ["array"] : [...new Set(values.map(typeOfValue))];
}

export function typeOfValue(value: unknown): JsonType {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  if (typeof value === "bigint" || Number.isInteger(value)) return "integer";
  return typeof value as JsonType;
}

const united = new WeakMap<Schema[], Record<string, Schema>>();

/** The named properties of all variants together. Treat the result as read-only. */
export function getProperties(schema: Schema, schemas: Schemas): Record<string, Schema> {
  const variants = listVariants(schema, schemas);
  if (variants.length === 1) return variants[0]?.properties ?? {};
  const known = united.get(variants);
  if (known) return known;
  const entries = variants.flatMap((variant) => Object.entries(variant.properties ?? {}));
  const properties = Object.fromEntries(
    [...groupBy(entries, ([name]) => [name])].map(([name, group]) => [
      name,
      toUnion(group.map(([, one]) => one)),
    ]),
  );
  united.set(variants, properties);
  return properties;
}

/** The schema of a list's items, where some variant is a list. */
export function getItemSchema(schema: Schema, schemas: Schemas): Schema | undefined {
  const lists = listVariants(schema, schemas).filter(
    ({ items, type }) => items || type === "array" || (Array.isArray(type) && type.includes("array")),
  );
  return lists.length > 0 ? toUnion(lists.map((list) => list.items ?? {})) : undefined;
}

/** The schema that allows only these values or, for a list, only these items. */
export function restrictValues(schema: Schema, values: unknown[], schemas: Schemas): Schema {
  const { anyOf, default: fallback, ...flat } = flatten(schema, schemas);
  const items = getItemSchema(schema, schemas);
  if (items) return { ...flat, type: "array", items: restrictValues(items, values, schemas) };
  return { ...flat, enum: values, ...(values.includes(fallback) && { default: fallback }) };
}

/** A schema for a value that fits any of these. */
export function toUnion(options: Schema[]): Schema {
  const unique = [...new Set(options)];
  const distinct =
    unique.length > 1
      ? [...new Map(unique.map((option) => [JSON.stringify(option), option])).values()]
      : unique;
  return distinct.length === 1 && distinct[0] ? distinct[0] : { anyOf: distinct };
}

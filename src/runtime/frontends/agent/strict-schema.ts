import { type Schema, typeOfValue } from "../../plan/schema.js";
import { defined, mapValues, pickBy } from "../../text/json.js";

/** The part of JSON Schema that a provider takes. */
export interface SchemaRules {
  /** Every property is required, and null stands for one that is absent. */
  allRequired: boolean;
  keywords: (keyof Schema)[];
  formats: string[];
  /** Whether an enum may have this value. Any other enum is given in the description. */
  takesEnumValue(value: unknown): boolean;
  /** The most values that one enum may have. */
  maxEnumLength: number;
  /** The most values that all the enums of one tool may have together. */
  maxEnumTotal: number;
}

/** OpenAI takes ten levels, and an `anyOf` for null may lie between any two of ours. */
const MAX_DEPTH = 5;
/** If the provider does not support one of these keywords, its value goes into the description. */
const DESCRIBED_KEYWORDS: (keyof Schema)[] = [
  "enum",
  "format",
  "default",
  "pattern",
  "minLength",
  "maxLength",
  "exclusiveMinimum",
  "exclusiveMaximum",
];

/** A provider generates only objects with named fields, so any other object is sent as JSON text. */
export function isSentAsText(schema: Schema, depth: number): boolean {
  if (schema.anyOf) return false;
  if (schema.type === undefined) return !schema.enum;
  if (schema.type === "array") return depth >= MAX_DEPTH;
  if (schema.type !== "object") return false;
  return (
    depth >= MAX_DEPTH ||
    Boolean(schema.additionalProperties) ||
    Object.keys(schema.properties ?? {}).length === 0
  );
}

/** Rewrites a listed schema to fit a provider's rules. `restore` in strict-values.ts converts values back. */
export function restrict(schema: Schema, rules: SchemaRules, depth = 0): Schema {
  if (depth > 0 && isSentAsText(schema, depth)) {
    const kind = schema.type === undefined ? "Any JSON value" : `A JSON ${schema.type}`;
    return { type: "string", description: sentences(schema.description, `${kind}, written as text.`) };
  }
  const isSupported = (value: unknown, keyword: string): boolean => {
    if (keyword === "format") return rules.formats.includes(String(value));
    if (keyword === "enum") return takesEnum(schema.enum ?? [], rules);
    return keyword === "type" || rules.keywords.includes(keyword as keyof Schema);
  };
  const notes = DESCRIBED_KEYWORDS.filter(
    (keyword) => schema[keyword] !== undefined && !isSupported(schema[keyword], keyword),
  ).map((keyword) => `${keyword}: ${JSON.stringify(schema[keyword])}.`);
  return defined({
    ...pickBy(schema as Record<string, unknown>, isSupported),
    // Providers want a type on every schema, also where its enum makes that plain.
    type: schema.type ?? (schema.enum && findEnumType(schema.enum)),
    description: sentences(schema.description, ...notes),
    anyOf: schema.anyOf?.map((branch) => restrict(branch, rules, depth)),
    items: schema.type === "array" ? restrict(schema.items ?? {}, rules, depth + 1) : undefined,
    ...(schema.type === "object" && restrictProperties(schema, rules, depth + 1)),
  });
}

const takesEnum = (values: unknown[], rules: SchemaRules): boolean =>
  values.length <= rules.maxEnumLength && values.every(rules.takesEnumValue);

function findEnumType(values: unknown[]): Schema["type"] {
  const types = [...new Set(values.map(typeOfValue))];
  return types.length === 1 ? types[0] : types;
}

/** Lowers the length that an enum may have until the enums that remain fit the provider's total. */
export function limitEnums(schema: Schema, rules: SchemaRules): SchemaRules {
  const listLengths = ({ enum: values, properties = {}, anyOf = [], items }: Schema): number[] => [
    ...(values && takesEnum(values, rules) ? [values.length] : []),
    ...[...Object.values(properties), ...anyOf, ...(items ? [items] : [])].flatMap(listLengths),
  ];
  let total = 0;
  for (const length of listLengths(schema).sort((a, b) => a - b)) {
    total += length;
    if (total > rules.maxEnumTotal) return { ...rules, maxEnumLength: length - 1 };
  }
  return rules;
}

function restrictProperties(
  { properties = {}, required = [] }: Schema,
  rules: SchemaRules,
  depth: number,
): Schema {
  const fields = mapValues(properties, (field) => restrict(field, rules, depth));
  if (!rules.allRequired) return { properties: fields, required: required.length > 0 ? required : undefined };
  return {
    properties: mapValues(fields, (field, name) => (required.includes(name) ? field : orNull(field))),
    required: Object.keys(fields),
    additionalProperties: false,
  };
}

export const takesNull = (schema: Schema): boolean =>
  schema.type === "null" || Boolean(schema.anyOf?.some(takesNull));

function orNull(schema: Schema): Schema {
  if (takesNull(schema)) return schema;
  const { description, ...shape } = schema;
  return defined({ description, anyOf: [...(shape.anyOf ?? [shape]), { type: "null" }] });
}

const sentences = (...parts: (string | undefined)[]): string | undefined =>
  parts.filter(Boolean).join(" ") || undefined;

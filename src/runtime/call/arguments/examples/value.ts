import {
  flatten,
  type JsonType,
  listTypes,
  listVariants,
  type Schema,
  type Schemas,
} from "../../../plan/schema.js";
import { own, stringifyShown } from "../../../text/json.js";
import { conform } from "../validate.js";
import { exampleNumbers } from "./number.js";
import { exampleTexts } from "./text.js";

/** Stops the search through a schema that no finite value fits. */
const MAX_STEPS = 2000;
const MAX_ITEMS = 1000;
/** A longer example of the spec's would crowd a description or an error. */
const MAX_EXAMPLE_LENGTH = 120;

interface Search {
  schemas: Schemas;
  budget: { steps: number };
  /** The `properties` and `items` that enclose this place, to notice recursion. */
  inside: object[];
}

/** A small value that is valid against the schema, or the closest attempt where none is found. */
export function exampleValue(schema: Schema, schemas: Schemas, name = ""): unknown {
  const [valid] = exampleValues(schema, schemas, name);
  if (valid !== undefined) return valid;
  const [nearest = "example"] = candidates(schema, name, {
    schemas,
    budget: { steps: MAX_STEPS },
    inside: [],
  });
  return nearest;
}

/** Distinct valid values, best first, each made only when it is asked for. */
export function exampleValues(schema: Schema, schemas: Schemas, name = ""): Iterable<unknown> {
  return validValues(schema, name, { schemas, budget: { steps: MAX_STEPS }, inside: [] });
}

function* validValues(schema: Schema, name: string, search: Search): Generator<unknown> {
  const seen = new Set<string>();
  for (const candidate of candidates(schema, name, search)) {
    if (search.budget.steps-- <= 0) return;
    // The coerced value counts, since specs often give a number as the example of a text.
    const { value, violations } = conform(candidate, schema, search.schemas);
    const text = stringifyShown(value);
    if (violations.length > 0 || seen.has(text)) continue;
    seen.add(text);
    yield JSON.parse(text);
  }
}

function* candidates(schema: Schema, name: string, search: Search): Generator<unknown> {
  if (search.budget.steps-- <= 0) return;
  const variants = listVariants(schema, search.schemas);
  for (const variant of variants) {
    yield* [...(variant.examples ?? []), variant.default].filter((value) => isTelling(value, variant));
    if (variant.enum) yield* variant.enum.filter((value) => value !== null && value !== "");
    else {
      const types = listTypes(variant, search.schemas);
      for (const type of types.length > 0 ? types : guessTypes(variant))
        yield* madeUp(type, variant, name, search);
    }
  }
  // These read as "no value", so they come last.
  yield* ["", null];
}

/** Whether a value from the spec makes a good example: short, not empty, and no more than is required. */
function isTelling(value: unknown, { properties, items, format }: Schema): boolean {
  if (value === undefined || value === null || properties || format === "binary") return false;
  if (items && [value].flat().some((item) => typeof item === "object")) return false;
  const text = JSON.stringify(value);
  // A long run of digits may be a number that has lost some of them.
  if (typeof value !== "string" && /\d{16}|\de[+-]/.test(text)) return false;
  return text.length <= MAX_EXAMPLE_LENGTH && !['""', "[]", "{}", '"string"'].includes(text);
}

function guessTypes({ required, minimum, maximum }: Schema): JsonType[] {
  if (required) return ["object"];
  return (minimum ?? maximum) === undefined ? ["string"] : ["integer", "number"];
}

function madeUp(type: JsonType, schema: Schema, name: string, search: Search): Iterable<unknown> {
  if (type === "string") return exampleTexts(schema, name);
  if (type === "integer" || type === "number") return exampleNumbers(schema, name, type);
  if (type === "array") return lists(schema, name, search);
  if (type === "object") return objects(schema, search);
  return type === "boolean" ? [true, false] : [];
}

function* lists(schema: Schema, name: string, search: Search): Generator<unknown[]> {
  const { items = {}, minItems = 0, uniqueItems } = schema;
  const length = Math.min(Math.max(minItems, 1), MAX_ITEMS);
  if (!search.inside.includes(items)) {
    const found: unknown[] = [];
    for (const item of validValues(items, name, { ...search, inside: [...search.inside, items] })) {
      found.push(item);
      if (!uniqueItems) yield Array.from({ length }, () => item);
      else if (found.length >= length) yield found.slice(-length);
    }
  }
  yield [];
}

function* objects(schema: Schema, search: Search): Generator<object> {
  const { properties = {}, additionalProperties, required = [], minProperties = 0 } = schema;
  // A second visit is allowed: it may end the recursion through another variant or an empty list.
  if (search.inside.filter((parent) => parent === properties).length > 1) return;
  const inner = { ...search, inside: [...search.inside, properties] };
  const getFieldSchema = (name: string): Schema => own(properties, name) ?? (additionalProperties || {});
  const isWritable = (name: string): boolean => !flatten(getFieldSchema(name), search.schemas).readOnly;

  const value = new Map<string, unknown>();
  for (const name of required.filter(isWritable)) {
    const [field] = validValues(getFieldSchema(name), name, inner);
    if (field === undefined) return;
    value.set(name, field);
  }
  if (value.size >= minProperties) yield Object.fromEntries(value);

  // Further values, for `minProperties` and for lists whose items must differ.
  const freeKeys = Array.from(
    { length: Math.min(minProperties + 1, MAX_ITEMS) },
    (_, index) => `key${index + 1}`,
  );
  for (const name of [...Object.keys(properties).filter(isWritable), ...freeKeys]) {
    for (const field of validValues(getFieldSchema(name), name, inner)) {
      value.set(name, field);
      if (value.size < minProperties) break;
      yield Object.fromEntries(value);
    }
  }
}

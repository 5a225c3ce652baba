import fc from "fast-check";
import type { Schema, Schemas } from "../../src/runtime/plan/schema.js";

const name = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom("id", "name", "kind", "tags", "owner", "email", "constructor") },
  fc.constantFrom("$ref", "filter[a]", "日本語", "a b"),
);
const annotations = fc.record(
  {
    description: fc.oneof(fc.lorem({ mode: "sentences" }), fc.string({ unit: "binary", maxLength: 300 })),
    title: fc.lorem(),
    examples: fc.array(fc.jsonValue({ maxDepth: 1 }), { maxLength: 2 }),
    default: fc.jsonValue({ maxDepth: 1 }),
    deprecated: fc.boolean(),
  },
  { requiredKeys: [] },
);
const some = (fields) => fc.record(fields, { requiredKeys: ["type"] });
const typed = (type: string) => fc.constantFrom(type, type, [type, "null"]);

const leaf = fc.oneof(
  some({ type: typed("string"), minLength: fc.nat(12), maxLength: fc.integer({ min: 12, max: 400 }) }),
  some({
    type: typed("string"),
    pattern: fc.constantFrom("^[a-f0-9]{8}$", "^\\d+-[A-Z]{2,3}$", "^(?!x)\\w+$"),
  }),
  some({
    type: typed("integer"),
    minimum: fc.integer({ min: -50, max: 50 }),
    maximum: fc.constantFrom(99, 2 ** 31 - 1),
  }),
  some({ type: typed("number"), exclusiveMinimum: fc.nat(20), multipleOf: fc.constantFrom(0.5, 7) }),
  some({ type: typed("boolean") }),
  fc
    .integer({ min: 2, max: 300 })
    .map((length) => ({ enum: Array.from({ length }, (_, index) => `value${index}`) })),
  fc.constantFrom({}, { enum: [1, "one", null, { a: 1 }] }),
);
// A new object each time, since `flatten` remembers what a schema refers to.
const reference = fc.constantFrom("A", "B").map(($ref) => ({ $ref }));

const { schema } = fc.letrec((tie) => ({
  schema: fc
    .tuple(fc.oneof({ maxDepth: 3 }, leaf, tie("object"), tie("list"), tie("union")), annotations)
    .map(([shape, notes]) => ({ ...shape, ...notes })),
  // Recursion is optional, so that every schema has a finite value.
  object: fc
    .tuple(fc.dictionary(name, tie("schema"), { maxKeys: 4 }), reference, fc.nat(3), fc.boolean())
    .map(([properties, next, count, isClosed]) => ({
      type: "object",
      properties: { ...properties, next },
      required: Object.keys(properties).slice(0, count),
      ...(isClosed && { additionalProperties: false }),
    })),
  list: some({ type: typed("array"), items: tie("schema"), minItems: fc.nat(2), uniqueItems: fc.boolean() }),
  union: fc.array(tie("schema"), { minLength: 1, maxLength: 7 }).map((anyOf) => ({ anyOf })),
}));

/** Schemas of the generator's dialect that have a value; they refer to those of `anySchemas`. */
export const anySchema = schema as fc.Arbitrary<Schema>;
export const anySchemas: fc.Arbitrary<Schemas> = fc.record({ A: anySchema, B: anySchema });

/** The same schema as ordinary JSON Schema, for Ajv to judge by. */
export function asJsonSchema(root: Schema, schemas: Schemas): object {
  const text = JSON.stringify({ ...root, $defs: schemas }, (key, value) =>
    key === "$ref" && (value === "A" || value === "B") ? `#/$defs/${value}` : value,
  );
  return JSON.parse(text);
}

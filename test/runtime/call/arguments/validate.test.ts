import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { conform } from "../../../../src/runtime/call/arguments/validate.js";
import type { Schema } from "../../../../src/runtime/plan/schema.js";

const check = (value: unknown, schema: Schema, schemas = {}) => conform(value, schema, schemas);

test.each<[unknown, Schema, unknown]>([
  ["2", { type: "integer" }, 2],
  ["True", { type: "boolean" }, true],
  ['{"a":"1"}', { properties: { a: { type: "number" } } }, { a: 1 }],
  [12, { type: "string" }, "12"],
  ["12", { anyOf: [{ type: "integer" }, { type: "string" }] }, "12"],
  ["9007199254740993", { type: "integer" }, 9007199254740993n],
  [
    { a: null, b: "", c: "" },
    { properties: { a: { type: "string" }, b: { enum: ["x"] }, c: { type: "string" } } },
    { c: "" },
  ],
  [{ id: 1 }, { required: ["id"], properties: { id: { readOnly: true } } }, {}],
  [19.99, { type: "number", multipleOf: 0.01 }, 19.99],
  ["abc", { type: "string", pattern: "\\A[a-z]+\\z" }, "abc"],
])("%o under %j is coerced", (value, schema, expected) => {
  expect(check(value, schema)).toEqual({ value: expected, violations: [] });
});

test.each<[unknown, Schema, RegExp]>([
  [2 ** 53, { type: "integer" }, /as text/],
  [2 ** 53, { type: "string" }, /as text/],
  ["1.5", { type: "integer" }, /whole number/],
  ["a,b", { type: "array" }, /a list/],
  ["c", { anyOf: [{ enum: ["a"] }, { enum: ["b"] }] }, /"a" or "b"/],
  [{ nmae: 1 }, { properties: { name: {} }, additionalProperties: false }, /Did you mean "name"/],
])("%o under %j is refused", (value, schema, expected) => {
  expect(check(value, schema).violations[0]?.problem).toMatch(expected);
});

test("a deep value in a recursive union is checked without trying every combination", () => {
  const branch = (kind: string): Schema => ({ required: [kind], properties: { inner: { $ref: "Node" } } });
  const value = Array.from({ length: 60 }).reduce((inner) => ({ c: 1, inner }), { c: 1 });
  expect(check(value, { $ref: "Node" }, { Node: { anyOf: ["a", "b", "c"].map(branch) } }).violations).toEqual(
    [],
  );
});

test("it agrees with Ajv: what is valid passes unchanged, and what passes is valid", () => {
  const small = fc.integer({ min: 0, max: 3 });
  const key = fc.constantFrom("a", "b", "c");
  const leaf = fc.oneof(small, fc.constantFrom("", "a", "bb", "1", null, true, 1.5));
  const { schema, value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      leaf,
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(key, tie("value"), { noNullPrototype: true }),
    ),
    schema: fc.oneof(
      { maxDepth: 2 },
      fc.record(
        { type: fc.constantFrom("integer", "number"), minimum: small, exclusiveMaximum: small },
        { requiredKeys: ["type"] },
      ),
      fc.record(
        { type: fc.constant("string"), maxLength: small, pattern: fc.constant("^[ab]") },
        { requiredKeys: ["type"] },
      ),
      fc.record({ enum: fc.uniqueArray(leaf, { minLength: 1 }) }),
      fc.record(
        { type: fc.constant("array"), items: tie("schema"), minItems: small, uniqueItems: fc.boolean() },
        { requiredKeys: ["type"] },
      ),
      fc.record(
        {
          type: fc.constant("object"),
          properties: fc.dictionary(key, tie("schema")),
          required: fc.uniqueArray(key),
          additionalProperties: fc.constant(false),
        },
        { requiredKeys: ["type"] },
      ),
      fc.record({ anyOf: fc.array(tie("schema"), { minLength: 1, maxLength: 3 }) }),
    ),
  }));
  const ajv = new Ajv2020({ strict: false });
  const property = fc.property(schema, fc.array(value, { minLength: 20, maxLength: 20 }), (made, values) => {
    const isValid = ajv.compile(made as object);
    for (const given of values) {
      const result = check(given, made as Schema);
      if (isValid(given)) expect(result).toEqual({ value: given, violations: [] });
      if (result.violations.length === 0) expect(isValid(result.value)).toBe(true);
    }
  });
  fc.assert(property, { seed: 11, numRuns: 300 });
});

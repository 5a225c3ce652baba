import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { expect, it } from "vitest";
import { exampleValue } from "../../../../src/runtime/call/arguments/examples/value.js";
import type { Schema, Schemas } from "../../../../src/runtime/plan/schema.js";
import { anySchema, anySchemas, asJsonSchema } from "../../../compile/schema-arbitrary.js";

it("is valid against any schema, as Ajv judges", () => {
  const ajv = new Ajv2020({
    strict: false,
    validateSchema: false,
    ownProperties: true,
    code: { optimize: false },
  });
  fc.assert(
    fc.property(anySchema, anySchemas, (schema, schemas) => {
      const value = exampleValue(schema, schemas);
      expect(ajv.validate(asJsonSchema(schema, schemas), value), JSON.stringify(value)).toBe(true);
    }),
    { seed: 4, numRuns: 120 },
  );
});

it.each<[string, Schema, unknown]>([
  ["owner", { type: "string", examples: ["octo"], default: "me" }, "octo"],
  ["owner", { type: "string", examples: [{ login: 7 }], default: "me" }, "me"],
  ["owner", { type: "string", examples: [7] }, "7"],
  ["state", { type: "string", enum: ["", "open"], default: "all" }, "open"],
  ["since", { type: "string", format: "date" }, "2024-01-15"],
  ["contactEmail", { type: "string" }, "ada@example.com"],
  ["upload", { type: "string", format: "binary", examples: ["@photo.png"] }, "Hello"],
  ["per_page", { type: "integer", maximum: 5 }, 5],
  ["ratio", { type: "number", exclusiveMinimum: 0, exclusiveMaximum: 1 }, 0.5],
  ["note", { type: ["null", "string"] }, "example"],
  ["ids", { type: "array", items: { type: "integer" }, minItems: 3, uniqueItems: true }, [1, 2, 3]],
  ["labels", { type: "object", additionalProperties: { type: "boolean" }, minProperties: 1 }, { key1: true }],
])("suits %s: %j", (name, schema, expected) => {
  expect(exampleValue(schema, {}, name)).toEqual(expected);
});

it("has only the required fields that can be written", () => {
  const properties: Schemas = {
    id: { type: "integer", readOnly: true },
    on: { type: "boolean" },
    note: { type: "string" },
  };
  expect(
    exampleValue({ properties, required: ["id", "on"], examples: [{ on: false, note: "x" }] }, {}),
  ).toEqual({ on: true });
});

it("ends a required recursion through the variant that ends it", () => {
  const Tree: Schema = {
    properties: { left: { anyOf: [{ $ref: "Tree" }, { type: "integer" }] } },
    required: ["left"],
  };
  expect(JSON.stringify(exampleValue({ $ref: "Tree" }, { Tree }))).toMatch(/^(\{"left":)+1\}+$/);
});

it("returns where no value fits", () => {
  const Loop: Schema = { properties: { next: { $ref: "Loop" } }, required: ["next"] };
  expect(exampleValue({ $ref: "Loop" }, { Loop })).toBeDefined();
});

it.each<Schema>([
  { pattern: "^arn:aws:iam::\\d{12}:role/[\\w+=,.@-]+$", minLength: 40 },
  { pattern: "^[\\p{L}\\p{N}]{3}-\\p{N}+$" },
  { pattern: "^st-[a-z]+$", minLength: 16, maxLength: 16 },
  { pattern: "^(red|green)/.{1,9999}$", maxLength: 12 },
])("matches $pattern", (schema) => {
  const value = exampleValue({ type: "string", ...schema }, {});
  expect(new Ajv2020().validate({ type: "string", ...schema }, value), String(value)).toBe(true);
});

import { describe, expect, it } from "vitest";
import { getProperties } from "../../src/runtime/plan/schema.js";
import { read, specTaking } from "./harness.js";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const components = { schemas: { Pet: { type: "object" } } };
const [text, integer] = [{ type: "string" }, { type: "integer" }];
const file = { type: "string", format: "binary" };

function schemaOf(schema: unknown, openapi: string, rest: object = { components }) {
  const { first, ...others } = read(specTaking(schema, { openapi, ...rest }));
  return { schema: first?.body?.schema ?? {}, ...others };
}

describe("the one dialect", () => {
  it.each<[string, string, unknown, object]>([
    ["nullable", "3.0.3", { type: "string", nullable: true }, { type: ["string", "null"] }],
    [
      "x-nullable without a type",
      "3.0.3",
      { items: text, "x-nullable": true },
      { type: ["array", "null"], items: text },
    ],
    [
      "a nullable enum",
      "3.0.3",
      { type: "string", nullable: true, enum: ["a"] },
      { type: ["string", "null"], enum: ["a", null] },
    ],
    [
      "null in an enum",
      "3.0.3",
      { type: "string", enum: ["a", null] },
      { type: ["string", "null"], enum: ["a", null] },
    ],
    [
      "a nullable $ref",
      "3.0.3",
      { ...ref("Pet"), nullable: true, readOnly: true },
      { readOnly: true, anyOf: [{ $ref: "Pet" }, { type: "null" }] },
    ],
    ["a nullable oneOf", "3.0.3", { oneOf: [text], nullable: true }, { anyOf: [text, { type: "null" }] }],
    ["an unquoted null type", "3.1.0", { type: ["integer", null] }, { type: ["integer", "null"] }],
    ["const", "3.1.0", { const: false }, { enum: [false] }],
    [
      "oneOf beside anyOf",
      "3.0.3",
      { oneOf: [text], anyOf: [integer] },
      { anyOf: [text], allOf: [{ anyOf: [integer] }] },
    ],
    [
      "boolean schemas",
      "3.1.0",
      { properties: { a: true, b: false }, additionalProperties: false },
      { properties: { a: {} }, additionalProperties: false },
    ],
    [
      "exclusive flags",
      "3.0.3",
      { minimum: 0, exclusiveMinimum: true, maximum: 9, exclusiveMaximum: false },
      { exclusiveMinimum: 0, maximum: 9 },
    ],
    ["exclusive bounds", "3.1.0", { exclusiveMaximum: 0 }, { exclusiveMaximum: 0 }],
    ["example and examples", "3.1.0", { example: [1], examples: [[2]] }, { examples: [[1], [2]] }],
    [
      "a tuple",
      "3.1.0",
      { prefixItems: [text, integer], items: false },
      { items: { anyOf: [text, integer] }, maxItems: 2 },
    ],
    [
      "patternProperties",
      "3.1.0",
      { patternProperties: { "^x": text }, additionalProperties: false },
      { additionalProperties: text },
    ],
    ["type: file", "3.0.3", { type: "file" }, file],
    ["a file by its media type", "3.1.0", { type: "string", contentMediaType: "image/png" }, file],
    ["text with a media type", "3.1.0", { type: "string", contentMediaType: "text/html" }, text],
    [
      "base64",
      "3.1.0",
      { type: "string", contentMediaType: "image/png", contentEncoding: "base64" },
      { type: "string", format: "byte" },
    ],
    [
      "siblings of a $ref in 3.0",
      "3.0.3",
      { ...ref("Pet"), description: "d", type: "string" },
      { $ref: "Pet", description: "d" },
    ],
    [
      "siblings of a $ref in 3.1",
      "3.1.0",
      { ...ref("Pet"), required: ["a"] },
      { $ref: "Pet", required: ["a"] },
    ],
    [
      "required on a property",
      "3.0.3",
      { properties: { a: { required: true } } },
      { properties: { a: {} }, required: ["a"] },
    ],
    [
      "unquoted values of a string",
      "3.0.3",
      { type: "string", enum: [1, true], default: 1 },
      { type: "string", enum: ["1", "true"], default: "1" },
    ],
    [
      "quoted numbers",
      "3.0.3",
      { type: "Long", minimum: "1", enum: ["2"] },
      { type: "integer", minimum: 1, enum: [2] },
    ],
    [
      "an enum on a list",
      "3.0.3",
      { type: "array", items: text, enum: ["a"] },
      { type: "array", items: { ...text, enum: ["a"] } },
    ],
    [
      "a condition's properties",
      "3.1.0",
      JSON.parse('{"if":{},"then":{"properties":{"a":{"type":"string"}}}}'),
      { properties: { a: text } },
    ],
    [
      "XML hints",
      "3.2.0",
      { xml: { name: "n", nodeType: "attribute" } },
      { xml: { name: "n", attribute: true } },
    ],
  ])("reads %s", (_, version, written, expected) => {
    const { schema, warnings } = schemaOf(written, version);
    expect(schema).toEqual(expected);
    expect(warnings).toEqual([]);
  });

  it("drops invalid keywords, with one warning for all", () => {
    const bad = {
      type: "blob",
      minLength: -1,
      multipleOf: 0,
      enum: "a",
      required: "a",
      maximum: "many",
      title: "Kept",
    };
    const { schema, warnings } = schemaOf(bad, "3.0.3");
    expect(schema).toEqual({ title: "Kept" });
    expect(warnings).toEqual([
      expect.stringMatching(/"type", "minLength", "multipleOf", "maximum", "enum" and "required"/),
    ]);
  });

  it("finds a discriminator's subtypes by its mapping and by who extends it", () => {
    const extending = (base: string, field: string) => ({
      allOf: [ref(base), { properties: { [field]: text } }],
    });
    const schemas = {
      Pet: { properties: { kind: text }, discriminator: { propertyName: "kind", mapping: { fish: "Fish" } } },
      Fish: { properties: { fins: integer } },
      Dog: extending("Pet", "bark"),
      Puppy: extending("Dog", "age"),
      Stone: { properties: { weight: integer } },
    };
    const { api, schema } = schemaOf(ref("Pet"), "3.0.3", { components: { schemas } });
    expect(api.schemas.Pet?.subtypes).toEqual(["Fish", "Dog", "Puppy"]);
    expect(Object.keys(getProperties(schema, api.schemas))).toEqual(["kind", "fins", "bark", "age"]);
  });
});

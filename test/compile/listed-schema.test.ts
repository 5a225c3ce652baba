import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { listedSchema } from "../../src/compile/listing/schema.js";
import { exampleValues } from "../../src/runtime/call/arguments/examples/value.js";
import { CONTROLS } from "../../src/runtime/call/context/controls.js";
import type { Schema } from "../../src/runtime/plan/schema.js";
import { schemaFaults } from "../support/profile.js";
import { anySchema, anySchemas } from "./schema-arbitrary.js";

const view = (schema: Schema, schemas = {}) => listedSchema({ x: schema }, [], schemas, 5000).properties.x;
const many = <T>(length: number, make: (index: number) => T) =>
  Array.from({ length }, (_, index) => make(index));
const described = (count: number) =>
  Object.fromEntries(
    many(count, (index) => [`field_${index}`, { type: "string", description: "Sets a thing. ".repeat(9) }]),
  );

describe("any schemas", () => {
  const tool = fc.tuple(
    fc.array(anySchema, { maxLength: 12 }),
    anySchemas,
    fc.integer({ min: 300, max: 5000 }),
  );

  it("give a view within the profile and the size, which takes what they take", () => {
    const ajv = new Ajv2020({
      strict: false,
      validateFormats: false,
      ownProperties: true,
      code: { optimize: false },
    });
    fc.assert(
      fc.property(tool, ([list, schemas, maxBytes]) => {
        const properties = Object.fromEntries(list.map((schema, index) => [`a${index}`, schema]));
        const required = Object.keys(properties).slice(0, 2);
        const listed = listedSchema(properties, required, schemas, maxBytes);
        expect(schemaFaults(listed, maxBytes)).toEqual([]);
        expect(listed.required ?? []).toEqual(required);

        const takes = ajv.compile({ ...listed, required: [] });
        for (const [name, schema] of Object.entries(properties)) {
          let count = 0;
          for (const value of exampleValues(schema, schemas)) {
            expect(takes({ [name]: value }), JSON.stringify({ name, value, listed })).toBe(true);
            if (++count === 40) break;
          }
        }
      }),
      { seed: 4, numRuns: 60 },
    );
  });
});

describe("one argument", () => {
  it("loses its title, markup and machine limits", () => {
    const schema: Schema = {
      type: "integer",
      title: "Count",
      format: "int32",
      minimum: 1,
      maximum: 2147483647,
      default: 30,
      description: "<p>How <b>many</b> to return.</p>",
    };
    expect(view(schema)).toEqual({
      type: "integer",
      minimum: 1,
      default: 30,
      description: "How many to return.",
    });
  });

  it("still takes null", () => {
    expect(view({ type: ["string", "null"], enum: ["a", "b", null] })).toEqual({
      anyOf: [{ type: "string", enum: ["a", "b"] }, { type: "null" }],
    });
  });

  it("names some values of a huge enum without closing it", () => {
    const shown = view({ type: "string", enum: many(1000, (index) => `zone${index}`) });
    expect(shown).toEqual({
      type: "string",
      description: expect.stringMatching(/^One of zone0, zone1, .* or 9\d\d more\.$/),
    });
  });

  it.each(["[a-", "\\p{Alpha}", "^(?=.*a)", "\\_"])(
    "drops the pattern %s, which some client refuses",
    (pattern) => {
      expect(view({ type: "string", pattern })).toEqual({ type: "string" });
    },
  );

  it("leaves out read-only fields, required or not", () => {
    const properties: Record<string, Schema> = {
      id: { type: "string", readOnly: true },
      name: { type: "string" },
    };
    expect(view({ properties, required: ["id", "name"] })).toEqual({
      type: "object",
      properties: { name: { type: "string" } },
      required: ["name"],
    });
  });

  it("stops at recursion", () => {
    const Node: Schema = { properties: { children: { type: "array", items: { $ref: "Node" } } } };
    expect(view({ $ref: "Node" }, { Node }).properties.children.items).toEqual({
      type: "object",
      description: "Same fields as above.",
    });
  });

  it("merges a large union into what its variants share", () => {
    const anyOf = many(
      12,
      (index): Schema => ({
        properties: { kind: { enum: [`k${index}`] }, [`only${index}`]: { type: "string" } },
        required: ["kind"],
      }),
    );
    expect(view({ anyOf })).toEqual({
      type: "object",
      properties: { kind: { type: "string", enum: many(12, (index) => `k${index}`) } },
      required: ["kind"],
      description: expect.stringMatching(/^Other fields: only0, .* and only11\.$/),
    });
  });

  it("gives its values to a list without items, and a free name to no one", () => {
    expect(view({ type: "array" })).toEqual({ type: "array", items: {} });
    const odd = JSON.parse('{ "properties": { "__proto__": {}, "$ref": {} } }');
    expect(view(odd)).toEqual({ type: "object", description: "Fields: __proto__ and $ref." });
  });
});

describe("a tool that is too large", () => {
  it("shortens optional arguments' descriptions before any argument goes", () => {
    const listed = listedSchema(described(40), ["field_39"], {}, 1800);
    expect(Object.keys(listed.properties)).toHaveLength(40);
    expect(listed.properties.field_39.description).toMatch(/thing\.$/);
    expect(listed).not.toHaveProperty("description");
  });

  it("keeps what is required, chooses or controls, and names what went", () => {
    const action: Schema = { type: "string", enum: many(25, (index) => `action_${index}`) };
    const old: Schema = { type: "string", deprecated: true };
    const listed = listedSchema({ old, ...described(600), action, ...CONTROLS }, ["field_599"], {}, 2000);
    expect(schemaFaults(listed, 2000)).toEqual([]);
    expect(Object.keys(listed.properties)).toEqual(
      expect.arrayContaining(["field_0", "field_599", ...Object.keys(CONTROLS)]),
    );
    expect(listed.properties.action).toEqual(action);
    expect(listed).toHaveProperty(
      "description",
      expect.stringMatching(/^Also takes old, field_\d+, .* and \d+ more\.$/),
    );
  });

  it("fits even where the required ones alone do not", () => {
    const properties = described(600);
    expect(schemaFaults(listedSchema(properties, Object.keys(properties), {}, 300), 300)).toEqual([]);
  });
});

it("the profile's checker finds each kind of fault", () => {
  const properties = {
    a: { $ref: "#" },
    b: { type: ["string", "null"] },
    c: { type: "array" },
    d: true,
    e: { minimum: "1" },
  };
  expect(schemaFaults({ type: "object", properties, required: ["z"] }, 50)).toHaveLength(7);
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { nameArguments } from "../../../src/infer/operations/argument-names.js";
import { CONTROLS } from "../../../src/runtime/call/context/controls.js";
import type { Field } from "../../../src/runtime/plan/endpoint.js";
import { mapValues } from "../../../src/runtime/text/json.js";
import { endpointOf, integer, list, object, ref, type Sketch, text } from "../spec.js";

const places = (route: string, sketch: Sketch, schemas?: object) =>
  mapValues(
    endpointOf(route, sketch, schemas).fields,
    (field) => `${field.in} ${field.name}${field.required ? "!" : ""}`,
  );

describe("argument names", () => {
  it.each([
    ["filter[status]", "filter_status"],
    ["X-Tenant", "X_Tenant"],
    ["$top", "top"],
    ["created<", "created_lt"],
    ["created>=", "created_gt"],
    ["名前", "query"],
    ["__proto__", "proto"],
    ["constructor", "constructor"],
    ["confirm", "query_confirm"],
    ["a".repeat(70), "a".repeat(64)],
  ])("%s becomes %s", (name, argument) => {
    expect(Object.keys(nameArguments([{ in: "query", name, schema: {} }]))).toEqual([argument]);
  });

  it("settles a clash by place, then by number", () => {
    const parameters = ["cookie", "header", "query", "path"].map((place) => ({
      name: "id",
      in: place,
      schema: text,
    }));
    expect(
      places("POST /a/{id}", { body: object({ id: text, body_id: text }), more: { parameters } }),
    ).toEqual({
      id: "path id!",
      query_id: "query id",
      header_id: "header id",
      cookie_id: "cookie id",
      body_id_2: "body id",
      body_id: "body body_id",
    });
  });

  it("gives every field a name of its own that clients take", () => {
    const name = fc.oneof(
      fc.string(),
      fc.constantFrom("id", "body_id", "dry_run", "x".repeat(64), "x".repeat(65)),
    );
    const field = fc.record({
      in: fc.constantFrom<Field["in"]>("path", "query", "body"),
      name,
      schema: fc.constant({}),
    });
    fc.assert(
      fc.property(fc.array(field, { maxLength: 30 }), (fields) => {
        const names = Object.keys(nameArguments(fields));
        expect(names).toHaveLength(fields.length);
        expect(names.filter((one) => !/^\w{1,64}$/.test(one) || Object.hasOwn(CONTROLS, one))).toEqual([]);
      }),
      { seed: 1 },
    );
  });
});

describe("bodies", () => {
  it("are spread through allOf, without what is read-only", () => {
    const body = { allOf: [ref("Named"), object({ age: integer })] };
    const Named = object({ id: { ...integer, readOnly: true }, name: text }, ["id", "name"]);
    expect(places("POST /pets", { body }, { Named })).toEqual({ name: "body name!", age: "body age" });
  });

  it("need one of their alternatives", () => {
    const body = { oneOf: [object({ card: text }, ["card"]), object({ iban: text }, ["iban"])] };
    expect(places("POST /payments", { body })).toEqual({ card: "body card", iban: "body iban" });
    expect(endpointOf("POST /payments", { body }).body?.anyOf).toEqual([["card"], ["iban"]]);
  });

  it("take the fields of subtypes", () => {
    const Vehicle = { ...object({ kind: text }, ["kind"]), discriminator: { propertyName: "kind" } };
    const Truck = { allOf: [ref("Vehicle"), object({ axles: integer }, ["axles"])] };
    expect(places("POST /vehicles", { body: ref("Vehicle") }, { Vehicle, Truck })).toEqual({
      kind: "body kind!",
      axles: "body axles",
    });
  });

  it.each([list(text), text, { type: "object", additionalProperties: text }])(
    "are one argument for %j",
    (body) => {
      expect(places("POST /tags", { body })).toEqual({ body: "payload body!" });
    },
  );

  it("keep an XML root's name", () => {
    const schema = { ...object({ name: text }), xml: { name: "pet" } };
    const requestBody = { content: { "application/xml": { schema } } };
    expect(endpointOf("POST /pets", { more: { requestBody } }).body?.xml).toMatchObject({ name: "pet" });
  });

  it("do not ask twice for what an optional body shares with the query", () => {
    const requestBody = { content: { "application/json": { schema: object({ ids: list(text) }, ["ids"]) } } };
    expect(places("PUT /likes", { query: { "ids!": text }, more: { requestBody } })).toEqual({
      ids: "query ids!",
      body_ids: "body ids",
    });
  });
});

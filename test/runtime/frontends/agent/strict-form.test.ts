import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { PROVIDERS } from "../../../../src/runtime/frontends/agent/formats.js";
import { restoreArguments, strictParameters } from "../../../../src/runtime/frontends/agent/strict-form.js";
import type { ListedSchema } from "../../../../src/runtime/plan/tool.js";

const OPENAI = PROVIDERS.openai.rules;
const GEMINI = PROVIDERS.gemini.rules;
const orNull = (schema) => ({ anyOf: [schema, { type: "null" }] });

const LISTED: ListedSchema = {
  type: "object",
  properties: {
    id: { type: "integer" },
    owner: orNull({ type: "string" }),
    due: orNull({ type: "string", format: "date" }),
    link: { type: "string", format: "uri", default: "none", description: "Where it is." },
    level: { type: "integer", enum: [1, 2] },
    "2fa": { type: "boolean" },
    meta: { type: "object" },
    anything: {},
    either: { anyOf: [{ type: "string" }, { type: "object" }] },
    lines: {
      type: "array",
      items: {
        type: "object",
        properties: { sku: { type: "string" }, note: { type: "string" } },
        required: ["sku"],
      },
    },
    address: { type: "object", properties: { city: { type: "string" }, floor: orNull({ type: "integer" }) } },
  },
  required: ["id", "owner"],
};

describe("OpenAI's strict form", () => {
  const strict = strictParameters(LISTED, OPENAI);
  const blank = Object.fromEntries(Object.keys(strict.properties).map((name) => [name, null]));
  const isValid = new Ajv2020({ validateFormats: false }).compile(strict);
  const meant = (written) => {
    const input = { ...blank, id: 1, owner: "ana", ...written };
    expect(isValid(input), JSON.stringify(isValid.errors)).toBe(true);
    const { id: _, owner, ...rest } = restoreArguments(input, LISTED, OPENAI);
    return "owner" in written ? { owner, ...rest } : rest;
  };

  it("takes null for absent at every depth, even in a field that can hold null", () => {
    expect(meant({})).toEqual({});
    expect(meant({ lines: [{ sku: "a", note: null }], address: { city: "Oslo", floor: null } })).toEqual({
      lines: [{ sku: "a" }],
      address: { city: "Oslo" },
    });
  });

  it("keeps the null of a required field", () => {
    expect(meant({ owner: null })).toEqual({ owner: null });
  });

  it("clears a field, and reaches an unlisted one, through _json", () => {
    expect(strict.properties._json.description).toContain('{"due":null}');
    const _json = '{"due":null,"address":{"floor":null},"unlisted":9007199254740993}';
    expect(meant({ address: { city: "Oslo", floor: null }, _json })).toEqual({
      due: null,
      address: { city: "Oslo", floor: null },
      unlisted: "9007199254740993",
    });
  });

  it("carries any free-form value as text, nulls and all", () => {
    fc.assert(
      fc.property(fc.dictionary(fc.string(), fc.jsonValue()), fc.jsonValue(), (object, value) => {
        const [meta, anything] = [JSON.stringify(object), JSON.stringify(value)];
        fc.pre(!/\d{16}/.test(meta + anything));
        expect(JSON.stringify(meant({ meta, anything }))).toBe(`{"meta":${meta},"anything":${anything}}`);
      }),
      { seed: 7 },
    );
  });

  it("leaves text alone where text will do", () => {
    expect(meant({ either: "12", anything: "plain words", link: "{}" })).toEqual({
      either: "12",
      anything: "plain words",
      link: "{}",
    });
    expect(meant({ either: '{"a":1}' })).toEqual({ either: { a: 1 } });
  });

  it("tells in words what it may not say in keywords", () => {
    expect(strict.properties.link).toEqual({
      description: 'Where it is. format: "uri". default: "none".',
      anyOf: [{ type: "string" }, { type: "null" }],
    });
  });

  it("reads a null by the variant that the value belongs to", () => {
    const variant = (kind, required) => ({
      type: "object",
      properties: { kind: { type: "string", enum: [kind] }, until: orNull({ type: "string" }) },
      required,
    });
    const rule = { anyOf: [variant("mute", ["kind"]), variant("ban", ["kind", "until"])] };
    const restored = (kind) =>
      restoreArguments({ rule: { kind, until: null } }, { type: "object", properties: { rule } }, OPENAI)
        .rule;
    expect(restored("mute")).toEqual({ kind: "mute" });
    expect(restored("ban")).toEqual({ kind: "ban", until: null });
  });

  it("treats __proto__ as a name", () => {
    const restored = meant({ _json: '{"__proto__":{"admin":true}}' });
    expect(Object.keys(restored)).toEqual(["__proto__"]);
    expect(restored.admin).toBeUndefined();
  });
});

describe("Gemini's form", () => {
  const { properties, required } = strictParameters(LISTED, GEMINI);

  it("has only text enums, no open objects, and no name that starts with a digit", () => {
    expect(required).toEqual(["id", "owner"]);
    expect(properties.level).toEqual({ type: "integer", description: "enum: [1,2]." });
    expect(properties.meta.type).toBe("string");
    expect(properties._2fa).toEqual({ type: "boolean" });
  });

  it("is undone, and null still clears", () => {
    expect(restoreArguments({ id: 1, due: null, _2fa: true, meta: '{"a":1}' }, LISTED, GEMINI)).toEqual({
      id: 1,
      due: null,
      "2fa": true,
      meta: { a: 1 },
    });
  });
});

describe("an enum that OpenAI would refuse", () => {
  const convert = (properties: Record<string, object>) =>
    strictParameters({ type: "object", properties, required: Object.keys(properties) }, OPENAI).properties;
  const letters = (length: number) => ({ type: "string", enum: Array.from({ length }, (_, n) => `v${n}`) });

  it.each(['"', "\n", "\r\n", "\t", "\\"])("moves to the description if it has the value %j", (value) => {
    const { one, list } = convert({
      one: { enum: [value, ","] },
      list: { type: "array", items: { type: "string", enum: [value] } },
    });
    expect(one).toEqual({ type: "string", description: `enum: ${JSON.stringify([value, ","])}.` });
    expect(list.items).toEqual({ type: "string", description: `enum: ${JSON.stringify([value])}.` });
  });

  it("moves there if it is long, or if all enums together are", () => {
    expect(convert({ long: letters(251) }).long.enum).toBeUndefined();
    const lengths = [2, 240, 241, 242, 243, 244];
    const many = convert(Object.fromEntries(lengths.map((length) => [`of${length}`, letters(length)])));
    expect(lengths.filter((length) => many[`of${length}`].enum)).toEqual([2, 240, 241, 242, 243]);
    expect(many.of244.description).toContain('"v243"');
  });
});

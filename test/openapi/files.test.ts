import { truncateSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseJsonText } from "../../src/openapi/files/json.js";
import { loadSpec } from "../../src/openapi/load.js";
import { formatProblem } from "../../src/problem.js";
import { folderOf, refusalOf, specTaking } from "./harness.js";

const CLEAN = `openapi: "3.0.3"
info: { title: Café, version: "1" }
paths:
  /a: { get: { summary: Zoë, tags: [x] } }
  /b: { get: { summary: Other, tags: [x] } }
`;
const JSON_FORM = `{"openapi":"3.0.3","info":{"title":"Café"},"paths":{
"/a":{"get":{"summary":"Zoë","tags":["x"]}},"/b":{"get":{"summary":"Other","tags":["x"]}}}}`;

const load = (content: string | Uint8Array | object) =>
  loadSpec(folderOf({ "spec.yaml": content })("spec.yaml"));

describe("a file as people save it", () => {
  it.each<[string, string | Uint8Array]>([
    ["a BOM", `\ufeff${CLEAN}`],
    ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
    ["big-endian UTF-16 without a BOM", Buffer.from(CLEAN, "utf16le").swap16()],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["an unquoted version", CLEAN.replace('"3.0.3"', "3.0")],
    ["document markers", `---\n${CLEAN}---\n`],
    [
      "anchors and merge keys",
      CLEAN.replace("get: {", "get: &a {").replace("Other, tags: [x]", "Other, <<: *a"),
    ],
    ["JSON under the wrong extension", JSON_FORM],
    [
      "JSON with comments and a last comma",
      `// note\n${JSON_FORM.replace('["x"]}', '["x",], /* "a": 1 */}')}`,
    ],
  ])("reads the same with %s", async (_, content) => {
    expect(await load(content)).toEqual(await load(CLEAN));
  });

  it.each([
    [
      "YAML",
      "openapi: 3.0.3\npaths: {/a: {get: {parameters: [{name: n, in: query, schema: {type: integer, enum: [9007199254740993], example: 9007199254740995}}]}}}",
    ],
    [
      "JSON",
      '{"openapi":"3.0.3","paths":{"/a":{"get":{"parameters":[{"name":"n","in":"query","schema":{"type":"integer","enum":[9007199254740993],"example":9007199254740995}}]}}}}',
    ],
  ])("keeps the digits of large integers in %s", async (_, text) => {
    const { api } = await load(text);
    expect(api.operations[0]?.parameters[0]?.schema).toMatchObject({
      enum: ["9007199254740993"],
      examples: ["9007199254740995"],
    });
  });

  it("leaves dates, yes and no as text", async () => {
    const values = "[2024-01-31, !!timestamp 2024-02-01, yes, no]";
    const { api } = await load(
      `openapi: 3.1.0\npaths: {/a: {get: {parameters: [{name: n, in: query, schema: {enum: ${values}}}]}}}`,
    );
    expect(api.operations[0]?.parameters[0]?.schema.enum).toEqual(["2024-01-31", "2024-02-01", "yes", "no"]);
  });
});

describe("what is no spec", () => {
  it.each<[string, string | object, RegExp]>([
    ["an HTML page", "<!DOCTYPE html><html><body>Docs</body></html>", /an HTML page/],
    ["XML", '<?xml version="1.0"?><definitions/>', /is XML/],
    ["a Postman collection", { info: { _postman_id: "1" }, item: [] }, /a Postman collection/],
    ["an empty file", "", /is empty/],
    ["only comments", "# to do\n", /is empty/],
    ["a code fence", `\`\`\`yaml\n${CLEAN}\`\`\``, /Markdown code fence/],
    ["a no-break space", CLEAN.replace("openapi: ", "openapi:\u00a0"), /no-break spaces/],
    ["plain text", "404: Not Found", /not an OpenAPI spec/],
    ["a list", "[]", /not an OpenAPI spec/],
    ["two documents", `${CLEAN}---\n${CLEAN}`, /2 YAML documents/],
    ["no paths", { openapi: "3.1.0", webhooks: {} }, /no operations/],
    ["broken YAML", "openapi: 3.0.3\npaths:\n  /a: {get: [}\n", /spec\.yaml:3:\d+: this is not valid YAML/],
    ["broken JSON", '{\n "openapi": "3.0.3"\n "paths": {}\n}', /spec\.yaml:3:2: this is not valid JSON/],
    ["cut-off JSON", JSON_FORM.slice(0, -9), /not valid JSON/],
  ])("names %s", async (_, content, cause) => {
    expect(await refusalOf(load(content))).toMatch(cause);
  });

  it("names a missing file and a folder", async () => {
    const at = folderOf({});
    expect(await refusalOf(loadSpec(at("gone.yaml")))).toMatch(/gone\.yaml: there is no such file/);
    expect(await refusalOf(loadSpec(at()))).toMatch(/is a folder/);
  });
});

describe("limits", () => {
  it("refuses a file past the size limit without reading it", async () => {
    const file = folderOf({ "spec.json": "" })("spec.json");
    truncateSync(file, 300 * 2 ** 20);
    expect(await refusalOf(loadSpec(file))).toMatch(/limit of 256 MB/);
  });

  it.each([
    ["JSON", `{"openapi":"3.0.3","x":${"[".repeat(50_000)}${"]".repeat(50_000)}}`],
    ["YAML", `openapi: 3.0.3\nx: ${"[".repeat(50_000)}${"]".repeat(50_000)}`],
    ["an alias inside itself", "openapi: 3.0.3\nx: &a { y: *a }"],
  ])("refuses endless nesting in %s", async (_, text) => {
    expect(await refusalOf(load(text))).toMatch(/limit of 256 levels/);
  });

  it("refuses aliases that multiply", async () => {
    const levels = Array.from({ length: 30 }, (_, n) => `x${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`);
    expect(await refusalOf(load(`${CLEAN}x0: &a0 []\n${levels.join("\n")}`))).toMatch(
      /aliases or copies expand/,
    );
  });

  it("reads a chain of references longer than the stack", async () => {
    const link = (n: number) => ({ $ref: `#/components/schemas/S${n}` });
    const chain = Array.from({ length: 8000 }, (_, n) => [
      `S${n}`,
      { properties: { next: link((n + 1) % 8000) } },
    ]);
    const { api } = await load(specTaking(link(0), { components: { schemas: Object.fromEntries(chain) } }));
    expect(Object.keys(api.schemas)).toHaveLength(8000);
  });
});

describe("places", () => {
  it.each([
    [
      "YAML",
      "openapi: 3.0.3\npaths:\n  /a:\n    get:\n      parameters:\n        - {name: a, in: query}\n        - $ref: '#/nope'\n",
      "7:11",
    ],
    [
      "JSON",
      '{"openapi": "3.0.3", "x": "\\"}",\n "paths": {"/a": {"get": {"parameters": [{},\n   {"$ref": "#/nope"}]}}}}',
      "3:5",
    ],
  ])("gives a warning's line and column in %s", async (_, text, place) => {
    const { warnings } = await load(text);
    expect(warnings.map(formatProblem).join("\n")).toMatch(
      new RegExp(`spec.yaml:${place}: a broken \\$ref.*#/nope`),
    );
  });

  it.each([
    ["YAML", "openapi: 3.0.3\npaths:\n  /a: {get: {}}\n  /a: {put: {}}\n"],
    ["JSON", '{"openapi": "3.0.3",\n"paths": {\n"/a": {"get": {}},\n"/a": {"put": {}}}}'],
  ])("tells of a path that %s has twice", async (_, text) => {
    const { warnings } = await load(text);
    expect(warnings.map(formatProblem)).toEqual([
      expect.stringMatching(/:4:\d+: a key is written twice.*"\/a"/),
    ]);
  });

  it("finds a key in any JSON", () => {
    const document = fc.tuple(fc.jsonValue(), fc.string(), fc.jsonValue(), fc.constantFrom(0, 2));
    const property = fc.property(document, ([before, key, after, indent]) => {
      const text = JSON.stringify({ a: before, b: [after, { [key]: "here" }], c: after }, null, indent);
      const { findOffset, repeatedKeys } = parseJsonText(text);
      expect(text.slice(findOffset(["b", 1, key])).replace(/: /, ":")).toContain("here");
      expect(text.startsWith(JSON.stringify(key), findOffset(["b", 1, key]))).toBe(true);
      expect(repeatedKeys).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

it.each([
  [
    "{ enum: ['07', 08, 1.10, 1e3, 0x1F, True, ~], type: [string, 'null'] }",
    { enum: ["07", "08", "1.10", "1e3", "0x1F", "True", null] },
  ],
  ["{ type: string, default: 09, example: 2.0 }", { default: "09", examples: ["2.0"] }],
  ["{ enum: ['07', 08] }", { enum: ["07", "08"] }],
  ["{ type: array, default: [08], items: { type: string } }", { default: ["08"] }],
  ["{ type: integer, enum: [08, 9] }", { enum: [8, 9] }],
  [
    "{ properties: { type: { type: string }, default: { type: number, default: 1.10 } } }",
    { properties: { default: { default: 1.1 } } },
  ],
])("reads the unquoted values of %s in the schema's type", async (schema, expected) => {
  const text = `openapi: 3.1.0\npaths: { /a: { get: { parameters: [{ name: a, in: query, schema: ${schema} }] } } }`;
  const { api } = await loadSpec(folderOf({ "spec.yaml": text })("spec.yaml"));
  expect(api.operations[0].parameters[0].schema).toMatchObject(expected);
});

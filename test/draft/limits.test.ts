import fc from "fast-check";
import { expect, test } from "vitest";
import { countPlanTokens } from "../../src/compile/listing/tokens.js";
import { mapValues } from "../../src/runtime/text/json.js";
import { profileFaults } from "../support/profile.js";
import { crud, drafted, LIBRARY, object, specOf, text } from "./specs.js";

const costlyText = (seed: number, length: number) =>
  String.fromCodePoint(...Array.from({ length }, (_, at) => 0x3400 + ((seed * 977 + at * 131) % 6000)));

test("long schemas are shortened before a tool is dropped", async () => {
  const fields = Array.from({ length: 60 }, (_, at) => [
    `field_${at}`,
    { ...text, description: costlyText(at, 30) },
  ]);
  const heavy = mapValues(LIBRARY, (operation) => ({ ...operation, query: Object.fromEntries(fields) }));
  const { plan, manifest } = await drafted(specOf(heavy));
  expect(manifest.maxSchemaBytes).toBeLessThan(5000);
  expect(plan.tools).toHaveLength(15);
  expect(await countPlanTokens(plan)).toBeLessThanOrEqual(8000);
});

test("tools are dropped where their descriptions alone pass the budget", async () => {
  const long = (at: number) => ({
    summary: costlyText(at, 160),
    needs: { mark: { ...text, example: costlyText(at, 200) } },
  });
  const operations = Object.fromEntries(
    [..."abcdefghijklmno"].map((letter, at) => [`GET /${letter}${letter}z`, long(at)]),
  );
  const { plan, idsThatAre } = await drafted(specOf(operations));
  expect(plan.tools.length).toBeLessThan(15);
  expect(await countPlanTokens(plan)).toBeLessThanOrEqual(8000);
  expect(idsThatAre("listed", "catalog")).toHaveLength(15);
});

test.each([3, 4, 5, 6, 7, 8])(
  "the catalog counts too, with %i costly arguments in each tool",
  async (count) => {
    const fields = Array.from({ length: count }, (_, at) => [
      `field_${at}`,
      { ...text, description: costlyText(at, 24) },
    ]);
    const heavy = mapValues(LIBRARY, (operation) => ({ ...operation, query: Object.fromEntries(fields) }));
    expect(await countPlanTokens((await drafted(specOf(heavy))).plan)).toBeLessThanOrEqual(8000);
  },
);

test("the file points editors to the schema, and the same spec gives the same bytes", async () => {
  const { yaml } = await drafted(specOf(LIBRARY));
  expect(yaml.split("\n")[0]).toBe("# yaml-language-server: $schema=./intentgen.schema.json");
  expect((await drafted(specOf(LIBRARY))).yaml).toBe(yaml);
});

test("an expression in the spec's text is not one in the draft", async () => {
  const summary = "Print ${{ inputs.secret }} on a label";
  const spec = specOf(
    { ...crud("book"), "POST /print": { summary } },
    { info: { title: "${{ x }}\nexclude: ['*']", version: "1" } },
  );
  const { yaml, manifest, tools } = await drafted(spec);
  expect(yaml).not.toContain("${{");
  expect(manifest.exclude).toBeUndefined();
  expect(Object.values(tools).map(({ usecase }) => usecase)).toContain(
    "Print $ {{ inputs.secret }} on a label.",
  );
});

const ODD = [
  "__proto__",
  "constructor",
  "${{ a }}",
  "# x: y",
  "- z",
  "*",
  "天気",
  " ",
  "9",
  "a\nb",
  "search",
  "operations",
  "main",
];
const word = fc.constantFrom(
  ...ODD.filter((odd) => !/[{# \n]/.test(odd)),
  "books",
  "list",
  "delete",
  "{id}",
  "{name}",
  "x".repeat(60),
);
const anyText = fc.oneof(fc.constantFrom(...ODD), fc.string({ unit: "binary", maxLength: 30 }));
const operation = fc.tuple(
  fc
    .tuple(fc.constantFrom("GET", "POST", "PUT", "DELETE", "HEAD"), fc.uniqueArray(word, { maxLength: 3 }))
    .map(([method, steps]) => `${method} /${steps.join("/")}`),
  fc.record(
    {
      operationId: anyText,
      summary: anyText,
      tags: fc.array(anyText, { maxLength: 2 }),
      deprecated: fc.boolean(),
      body: anyText.map((name) => object({ [name]: text })),
    },
    { requiredKeys: [] },
  ),
);

test("any spec gives a draft that compiles, keeps to the profile and reaches what it should", async () => {
  const property = fc.asyncProperty(
    fc.array(operation, { minLength: 1, maxLength: 40, size: "medium" }),
    anyText,
    async (operations, title) => {
      const { api, plan, warnings, idsThatAre } = await drafted(
        specOf(Object.fromEntries(operations), { info: { title, version: "1" } }),
      );
      expect(warnings).toEqual([]);
      expect(plan.tools.length).toBeLessThanOrEqual(15);
      expect(plan.tools.flatMap(({ definition }) => profileFaults(definition))).toEqual([]);
      for (const { definition } of plan.tools) expect(definition.name).toMatch(/^[a-z][a-z0-9_]*$/);
      expect(idsThatAre("listed", "catalog")).toHaveLength(api.operations.length);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 40 });
});

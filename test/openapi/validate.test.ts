import { basename } from "node:path";
import { expect, it } from "vitest";
import { gatherFiles } from "../../src/openapi/files/gather.js";
import { validateSpec } from "../../src/openapi/validate.js";
import { folderOf, siteOf, specTaking } from "./harness.js";

async function problemsIn(spec: string | object, others = {}) {
  const problems = await validateSpec(
    await gatherFiles(folderOf({ "spec.yaml": spec, ...others })("spec.yaml"), {}),
  );
  return problems.map(({ place, message }) => `${basename(place.file)}:${place.line} ${message}`);
}

const head = (version: string) => `${version}\ninfo: { title: T, version: 1.0 }\npaths:\n`;
const OK = "responses: { 200: { description: ok } }";

it.each(["swagger: 2.0", "openapi: 3.0", "openapi: 3.1.0", "openapi: 3.2.0"])(
  "finds only what is wrong under %s",
  async (version) => {
    expect(await problemsIn(`${head(version)}  /a: { get: { ${OK} } }`)).toEqual([]);
    expect(await problemsIn(`${head(version)}  /a:\n    get:\n      sumary: x\n      ${OK}`)).toEqual([
      expect.stringMatching(/^spec.yaml:6 .*"sumary" does not belong here/),
    ]);
  },
);

it("lets through what 3.2 adds", async () => {
  const parameters =
    "parameters: [{ name: q, in: querystring, content: { text/plain: { itemSchema: {} } } }]";
  expect(
    await problemsIn(
      `${head("openapi: 3.2.0")}  /a: { query: {}, get: { ${parameters}, responses: { 200: { summary: ok } } } }`,
    ),
  ).toEqual([]);
});

it("names a fault once, in the file that has it", async () => {
  const parameters =
    "parameters: [{ name: a, in: query, style: odd, schema: {} }, { name: b, in: query, style: odd, schema: {} }]";
  expect(
    await problemsIn(`${head("openapi: 3.0.3")}  /a: { $ref: a.yaml }`, {
      "a.yaml": `get:\n  ${parameters}\n  ${OK}`,
    }),
  ).toEqual(['a.yaml:2 not valid OpenAPI 3.0: "style" cannot be "odd" here (2 places).']);
});

it("takes an integer beyond 2^53 for a number", async () => {
  const schemas = "components: { schemas: { Id: { maximum: 18446744073709551615 } } }";
  expect(await problemsIn(`${head("openapi: 3.0.3")}  /a: {}\n${schemas}`)).toEqual([]);
});

it("follows no $ref that reading would not", async () => {
  const site = await siteOf({});
  await problemsIn(specTaking({ $ref: `${site.url}/a.json` }));
  expect(site.requests).toEqual([]);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { compile, emit, generate } from "../../../src/index.js";
import { readApi } from "../../../src/openapi/read.js";
import { removeFolder, typeCheck, workspace, writeFiles } from "../../support/generated.js";
import { SHOP, shopManifest } from "../../support/shop.js";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const tangled = {
  Array: { oneOf: [ref("Promise"), { type: "array", items: ref("Array") }] },
  Promise: {
    allOf: [ref("Array"), { properties: { next: ref("Promise"), "a-b */": { enum: ["x", null] } } }],
  },
  "9 lives": { type: "object", additionalProperties: ref("9 lives") },
};
const schema = { properties: { a: ref("Array"), lives: ref("9 lives") } };
const content = { "application/json": { schema } };
const { api } = readApi(
  {
    ...SHOP,
    paths: {
      ...SHOP.paths,
      "/knots": {
        post: {
          summary: "Ends */ here",
          requestBody: { content },
          responses: { 200: { description: "", content } },
        },
      },
    },
    components: { ...SHOP.components, schemas: { ...SHOP.components.schemas, ...tangled } },
  },
  "openapi.json",
);

const own = (handler: string, inputs?: object) => ({ usecase: "Own code.", handler, inputs });
const compiled = (tools: object) =>
  compile(
    api,
    JSON.stringify(
      shopManifest(tools, { entities: { item: { search: "listItems" } }, exclude: ["listOrders"] }),
    ),
  );

/** Each line that must fail is marked, and tsc also fails on a mark that it does not need. */
const TYPED = `import type { Context, TypedInputs } from "../handler-types.js";

export async function typed(inputs: TypedInputs, { api, all }: Context) {
  const expected: { item: number; items?: number[]; since?: string; size: "s" | "m" } = inputs;
  // @ts-expect-error: no such input
  inputs.colour;
  // @ts-expect-error: it is optional
  inputs.since.length;
  const names: string[] = (await api.listItems()).map(({ name }) => name);
  const id: number = (await api.createItem({ name: "Lamp" })).id;
  const every: string[] = (await all("listItems")).map(({ name }) => name);
  // @ts-expect-error: an item has no colour
  (await all("listItems"))[0]?.colour;
  await api["POST /knots"]({ lives: { one: { two: {} } } });
  // @ts-expect-error: the name is required
  await api.createItem({ price: 1 });
  // @ts-expect-error: a price is a number
  await api.createItem({ name: "Lamp", price: "1" });
  // @ts-expect-error: it is excluded
  await api.listOrders();
  return { expected, names, every, id };
}
`;

test("stubs compile whatever they are called, and the types say what inputs and operations are", async () => {
  const root = workspace();
  onTestFinished(() => removeFolder(root));
  const server = join(root, "server");
  const inputs = {
    item: { entity: "item", required: true },
    items: { entity: "item", type: "array" },
    since: { format: "relative-date" },
    size: { enum: ["s", "m"], default: "s" },
  };
  const names = ["delete", "con", "Failure", "Context", "inputs", "toString", "$", "Promise"];
  const tools = Object.fromEntries(names.map((name, index) => [`tool_${index}`, own(name)]));
  writeFiles(server, { "src/handlers/typed.ts": TYPED });
  await generate(
    compiled({ ...tools, typed: own("typed", inputs), shared: own("con", { n: { type: "integer" } }) }),
    server,
  );
  expect(await typeCheck(server)).toMatchObject({ code: 0, stdout: "" });
});

test("handlers whose files would clash are refused at their line", () => {
  expect(() => emit(compiled({ one: own("score"), two: own("Score") }))).toThrow(
    /intentgen\.yaml:1:\d+: .*share a file/,
  );
});

test("only the operations that the code uses have types, and a newly used one gets them from the next run", async () => {
  const root = workspace();
  onTestFinished(() => removeFolder(root));
  const server = join(root, "server");
  const project = compiled({ mine: own("mine") });
  const readTypes = () => readFileSync(join(server, "src/handler-types.ts"), "utf8");
  const writeHandler = (body: string) =>
    writeFiles(server, {
      "src/handlers/mine.ts": `import type { Context } from "../handler-types.js";
        import { findName } from "../lib/names.js";
        export async function mine(_: unknown, { api }: Context) { ${body} }`,
      "src/lib/names.ts": `import type { Api } from "../handler-types.js";
        export const findName = async ({ getItem }: Api): Promise<string> => (await getItem({ id: 1 })).name;`,
    });

  writeHandler("return findName(api);");
  await generate(project, server);
  expect(readTypes()).toContain("export type Item =");
  expect(readTypes()).not.toMatch(/listItems:|lives/i);

  writeHandler(`await api["POST /knots"]({});
    // @ts-expect-error: it is excluded
    await api.listOrders();
    return (await api.listItems()).length;`);
  const { stdout } = await typeCheck(server);
  expect(stdout.trim()).toMatch(/^[^\n]*'length' does not exist on type 'RunIntentgenGenerateForTypes'\.$/);
  expect((await generate(project, server)).changes.map(({ path }) => path)).toEqual([
    "src/handler-types.ts",
    "intentgen.lock",
  ]);
  expect(await typeCheck(server)).toMatchObject({ code: 0, stdout: "" });
});

test("an import of a private part of the runtime gets a warning at its line", async () => {
  const root = workspace({
    "server/src/handlers/mine.ts": `import { Failure } from "../runtime/failure.js";
      import { isRecord } from "../runtime/text/json.js";
      import { helper } from "./runtime/helper.js";`,
  });
  onTestFinished(() => removeFolder(root));
  const { warnings } = await generate(compiled({ mine: own("mine") }), join(root, "server"));
  expect(warnings).toMatchObject([{ place: { line: 2 }, message: expect.stringContaining("text/json.js") }]);
});

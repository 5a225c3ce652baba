import { readdirSync } from "node:fs";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { Reply, startApi } from "../../support/api.js";
import {
  BIN,
  buildCli,
  connect,
  removeFolder,
  runCli,
  workspace,
  writeFiles,
} from "../../support/generated.js";
import { SHOP, SHOP_TOOLS, shopManifest } from "../../support/shop.js";

const HANDLER = `import { Failure } from "../runtime/failure.js";
console.log("loaded");
setInterval(() => {}, 1000);
export async function stock({ id }: { id: number }, { api }: any) {
  if (id === 0) throw new Failure("business", "Nothing is in stock.");
  return { stocked: (await api.getItem({ id })).name };
}
`;
const stock = { usecase: "Check the stock.", inputs: { id: { type: "integer" } }, handler: "stock" };

const restock = {
  usecase: "Add a lamp, then look at the orders.",
  steps: [
    { id: "add", operation: "createItem", with: { name: "Lamp" } },
    { id: "orders", operation: "listOrders", after: "add" },
  ],
};

const cwd = workspace({
  "shop/openapi.json": SHOP,
  "shop/intentgen.yaml": shopManifest({
    ...SHOP_TOOLS,
    stock,
    restock,
    unwritten: { ...stock, handler: "unwritten" },
  }),
  "shop/server/src/handlers/stock.ts": HANDLER,
});
const MANIFEST = ["-m", "shop/intentgen.yaml"];
let api: Awaited<ReturnType<typeof startApi>>;
let hasOrders = false;
let env: Record<string, string>;

async function call(args: string[], options: { input?: string; env?: object } = {}) {
  const { code, stdout } = await runCli(["call", ...args, ...MANIFEST], {
    cwd,
    input: options.input,
    env: { ...env, ...options.env },
  });
  expect(stdout).not.toContain("\u009b");
  return { code, ...JSON.parse(stdout) };
}

beforeAll(async () => {
  api = await startApi(({ method, path }) => {
    if (method !== "GET") return new Reply(204);
    if (path === "/orders") return hasOrders ? [] : new Reply(409, { message: "Not yet." });
    return path === "/items/7" ? { id: 7, name: "La\u009bmp" } : undefined;
  });
  env = { SHOP_BASE_URL: api.url, SHOP_API_KEY: "key", TMPDIR: cwd };
});

afterAll(() => {
  api.close();
  removeFolder(cwd);
});

test("without a tool it lists them, drafting in memory where there is no manifest", async () => {
  const before = readdirSync(cwd);
  const { stdout, stderr } = await runCli(["call", "--spec", "shop/openapi.json"], { cwd });
  expect(JSON.parse(stdout).tools[0]).toMatchObject({ description: expect.stringContaining("<usecase>") });
  expect(stderr).toContain("drafted in memory");
  expect(readdirSync(cwd)).toEqual(before);
});

test("an error result exits 1", async () => {
  expect(await call(["get_item", '{"id": 8}'])).toMatchObject({ code: 1, errorCategory: "not_found" });
});

test("a confirm token works in a later run, once, and only with the same variables", async () => {
  const { next } = await call(["remove_item", '{"id": 7}']);
  const confirmed = ["remove_item", JSON.stringify(next[0].arguments)];
  await call(confirmed, { env: { SHOP_API_KEY: "another" } });
  expect(api.writes()).toEqual([]);
  expect(await call(confirmed)).toMatchObject({ code: 0 });
  await call(confirmed);
  expect(api.writes().map(({ route }) => route)).toEqual(["DELETE /items/7"]);
});

test("a resume token works in a later run, and repeats no finished write", async () => {
  const earlier = api.writes().length;
  const stopped = await call(["restock"]);
  expect(stopped).toMatchObject({ code: 1, outcome: "partial" });
  hasOrders = true;
  const { tool, arguments: input } = stopped.next.find(
    (hint: { arguments: object }) => "resume" in hint.arguments,
  );
  expect(await call([tool, JSON.stringify(input)])).toMatchObject({ code: 0 });
  expect(api.writes().slice(earlier)).toHaveLength(1);
});

test("it runs a handler, whose logs and timers disturb nothing", async () => {
  expect(await call(["stock", "-"], { input: '{"id": 7}' })).toMatchObject({
    code: 0,
    data: { stocked: "La\u009bmp" },
  });
});

test("serve runs handlers too, with their own failures, and says which one is missing", async () => {
  await buildCli();
  const served = await connect([BIN, "serve", ...MANIFEST], { cwd, env });
  onTestFinished(served.close);
  expect(await served.call("stock", { id: 0 })).toMatchObject({
    errorCategory: "business",
    message: "Nothing is in stock.",
  });
  expect((await served.call("unwritten")).message).toMatch(/missing.*unwritten\.ts/);
  expect((await served.call("get_item", { id: 7 })).data.id).toBe(7);
});

test.each([
  ["export function stock( {", /stock\.ts:1:\d+: /],
  ["export function other() {}", /stock\.ts: this file does not export stock/],
])("the handler %j is a problem at its place", async (source, message) => {
  writeFiles(cwd, { "broken/src/handlers/stock.ts": source });
  const outcome = await runCli(["call", "stock", "-o", "broken", ...MANIFEST], { cwd });
  expect(outcome).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
});

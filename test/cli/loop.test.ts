import { appendFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parse, stringify } from "yaml";
import { startApi } from "../support/api.js";
import {
  buildFolder,
  connect,
  removeFolder,
  run,
  runCli,
  succeed,
  typeCheck,
  workspace,
  writeFiles,
} from "../support/generated.js";
import { SHOP, SHOP_TOOLS, shopManifest } from "../support/shop.js";

// The handler and its tool are the manual's own example.
const MANUAL = readFileSync(new URL("../../docs/handlers.md", import.meta.url), "utf8");
const [, TOOL = "", HANDLER = ""] = /```yaml\n(.*?)```.*?```ts\n(.*?)```/s.exec(MANUAL) ?? [];

test("the edit loop, in a git repository", async () => {
  const root = workspace({ "repo/openapi.json": SHOP });
  const api = await startApi(({ route }) =>
    route === "GET /items" ? [{ id: 7, name: "Lamp" }] : { id: 7, name: "Lamp", price: 20 },
  );
  onTestFinished(() => {
    api.close();
    removeFolder(root);
  });
  const cwd = join(root, "repo");
  const server = join(cwd, "server");
  const cli = (...args: string[]) => runCli(args, { cwd });
  const read = (path: string) => readFileSync(join(cwd, path), "utf8");
  const git = async (...args: string[]) =>
    (
      await succeed(
        run(
          "git",
          [
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.com",
            "-c",
            "commit.gpgsign=false",
            ...args,
          ],
          { cwd },
        ),
      )
    ).stdout;
  const status = async () => (await git("status", "--porcelain", "-uall")).split("\n").filter(Boolean).sort();
  const commit = async () => {
    await git("add", ".");
    await git("commit", "-qm", "step");
  };
  const setTools = (tools: object, more?: object) =>
    writeFiles(cwd, { "intentgen.yaml": stringify(shopManifest(tools, more)) });

  // Generate and commit.
  await git("init", "-q");
  expect((await succeed(cli("generate", "openapi.json"))).stderr).toContain(
    "drafted and written to intentgen.yaml",
  );
  expect(read("intentgen.yaml")).toContain("spec: openapi.json");
  expect(JSON.parse(read("intentgen.schema.json")).properties).toHaveProperty("tools");
  await commit();
  expect(await cli("generate", "--check")).toMatchObject({ code: 0 });

  // Regroup, see the drift, and regenerate.
  const drafted = readdirSync(join(cwd, "server/src/tools"));
  const tools = { browse: SHOP_TOOLS.find_items, inspect: SHOP_TOOLS.get_item };
  setTools(tools);
  expect(await cli("generate", "--check")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("src/tools/browse.ts"),
  });
  expect(await status()).toEqual([" M intentgen.yaml"]);
  expect((await succeed(cli("generate"))).stdout).toMatch(/added .*browse\.ts.*removed /s);
  expect(await status()).toEqual(
    expect.arrayContaining(drafted.map((file: string) => ` D server/src/tools/${file}`)),
  );
  await commit();

  // Edit by hand.
  appendFileSync(join(server, "src/tools/browse.ts"), "// mine\n");
  expect(await cli("generate")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/browse\.ts:\d+:1: .*by hand.*src\/handlers/),
  });
  await succeed(cli("generate", "--force"));
  expect(await status()).toEqual([]);

  // Misspell an operation.
  setTools({ ...tools, inspect: { ...tools.inspect, operation: "getItme" } });
  expect(await cli("generate")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^intentgen\.yaml:10:16: .*Did you mean "getItem"\?\n$/),
  });
  expect(await status()).toEqual([" M intentgen.yaml"]);

  // Add a handler.
  const entities = { item: { search: "listItems" } };
  setTools({ ...tools, ...parse(TOOL).tools }, { entities });
  expect((await succeed(cli("generate"))).stdout).toContain(
    `Write your code in ${join("server/src/handlers/priceOrder.ts")}`,
  );
  writeFiles(server, { "src/handlers/priceOrder.ts": HANDLER });
  await buildFolder(server);
  const { call, close } = await connect([join(server, "dist/index.js")], {
    env: { SHOP_BASE_URL: api.url, SHOP_API_KEY: "key" },
  });
  expect((await call("price_order", { item: "Lamp", count: 3 }).finally(close)).data).toEqual({ total: 60 });
  await commit();

  // Update the spec: the handler stays as it is, and tsc shows what to fix in it.
  writeFiles(cwd, {
    "openapi.json": JSON.stringify(SHOP).replace('"price"', '"cost"').replace("listOrders", "findOrders"),
  });
  expect((await cli("check")).stderr).toMatch(/listOrders.*findOrders/);
  await succeed(cli("generate"));
  expect(read("server/src/handlers/priceOrder.ts")).toBe(HANDLER);
  expect((await typeCheck(server)).stdout).toMatch(
    /^src\/handlers\/priceOrder\.ts\(5,\d+\): .*'price' does not exist[^\n]*\n$/,
  );

  // Drop the tool: the user's code stays.
  setTools(tools);
  await succeed(cli("generate"));
  expect(
    ["src/tools/price_order.ts", "src/handlers/priceOrder.ts"].map((path) => existsSync(join(server, path))),
  ).toEqual([false, true]);
});

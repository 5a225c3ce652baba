import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseEnv } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { formatManifestSchema } from "../../src/emit/draft-files.js";
import { ownPackage } from "../../src/own-package.js";
import { ALL_SETTINGS } from "../../src/runtime/all-settings.js";
import { variableName } from "../../src/runtime/settings.js";
import { startApi } from "../support/api.js";
import {
  type BuiltServer,
  buildServer,
  connect,
  removeFolder,
  run,
  succeed,
  typeCheck,
} from "../support/generated.js";
import { SHOP, SHOP_TOOLS, shopManifest } from "../support/shop.js";

const TRAP = "a\"b'c`d${e}f*/g{{h}}i\\j\u2028k\ud800l|m";
const ODD_NAMES = ["delete", "con", "constructor", "Get_Item", "index"];
const ODD_FIELDS = ["constructor", "toString", "valueOf", "hasOwnProperty", "length"];

const oddFields = Object.fromEntries([...ODD_FIELDS, "__proto__"].map((name) => [name, { type: "string" }]));
const spec = {
  ...SHOP,
  info: { title: `Shop\n# <script>${TRAP}`, version: "1" },
  paths: {
    ...SHOP.paths,
    "/odd/*/x": {
      post: {
        operationId: `odd ${TRAP}\nthrow 1`,
        parameters: ODD_FIELDS.map((name) => ({
          name,
          in: "query",
          required: true,
          schema: { type: "string", enum: [TRAP] },
        })),
        requestBody: {
          content: { "application/json": { schema: { properties: { nested: { properties: oddFields } } } } },
        },
        responses: { 200: { description: "OK" } },
      },
    },
  },
};
const tools = {
  ...SHOP_TOOLS,
  ...Object.fromEntries(ODD_NAMES.map((name) => [name, { usecase: `See ${name}.`, operation: "getItem" }])),
  odd: { usecase: TRAP, operation: "POST /odd/*/x" },
};

let server: BuiltServer;
let api: Awaited<ReturnType<typeof startApi>>;
let variables: Record<string, string>;
const read = (path: string) => readFileSync(join(server.folder, path), "utf8");

beforeAll(async () => {
  api = await startApi(() => ({ id: 7, name: "Lamp" }));
  variables = { SHOP_BASE_URL: api.url, SHOP_API_KEY: "key" };
  const more = { catalog: true, instructions: TRAP, settings: { maxRequests: 9 } };
  server = await buildServer({ spec, manifest: shopManifest(tools, more) });
});

afterAll(async () => {
  api.close();
  await server.remove();
});

test("it compiles, whatever names and text its inputs hold", async () => {
  expect(await typeCheck(server.folder)).toMatchObject({ code: 0, stdout: "" });
  const files = readdirSync(join(server.folder, "src/tools"));
  expect(files).toEqual(expect.arrayContaining(["con_.ts", "get_item.ts", "Get_Item_2.ts", "delete.ts"]));
});

test("dist runs alone, lists what tools.json shows, and reads the catalog only on first use", async () => {
  const alone = mkdtempSync(join(tmpdir(), "intentgen-test-"));
  onTestFinished(() => removeFolder(alone));
  cpSync(join(server.folder, "dist"), alone, { recursive: true });
  rmSync(join(alone, "data", "catalog.json"));
  const { client, call, close } = await connect([join(alone, "index.js")], { env: variables });
  onTestFinished(close);

  const listed = (await client.listTools()).tools;
  expect(listed).toEqual(JSON.parse(read("tools.json")));
  expect(listed.find(({ name }) => name === "odd")?.description).toContain("d${e}f*/g{{h}}i\\j");
  expect(client.getInstructions()).toContain(TRAP);

  cpSync(join(server.folder, "dist", "data"), join(alone, "data"), { recursive: true });
  for (const name of ODD_NAMES) expect((await call(name, { id: 7 })).data).toEqual({ id: 7, name: "Lamp" });
  await call("run_read_operation", { operation: "listOrders" });
  expect(api.requests.at(-1)).toMatchObject({ route: "GET /orders", headers: { "x-key": "key" } });
});

test("the package runs a call without MCP, and starts no server", async () => {
  const script = `import { callTool, close } from "shop-mcp";
    console.log((await callTool("anthropic", "get_item", { id: 7 })).text);
    await close();`;
  const options = { cwd: server.folder, env: variables };
  const { stdout } = await succeed(run(process.execPath, ["--input-type=module", "-e", script], options));
  expect(JSON.parse(stdout).data).toEqual({ id: 7, name: "Lamp" });
});

test("a reviewer sees what a tool calls and takes, and one operation a line in the catalog", () => {
  expect(read("src/tools/get_item.ts")).toMatch(
    /"GET \/items\/\{id\}" as "getItem".*inputSchema.*id: \{ type: "integer"/s,
  );
  const lines = read("src/data/catalog.json").split("\n");
  const operations = lines
    .filter((line) => line.includes('"method"'))
    .map((line) => JSON.parse(line.replace(/,$/, "")).id);
  expect(operations).toEqual(["createItem", "listOrders"]);
});

test("it depends on what the runtime imports, at intentgen's own versions", () => {
  const { dependencies } = JSON.parse(read("package.json"));
  expect(ownPackage.dependencies).toMatchObject(dependencies);
  expect(Object.keys(dependencies)).toEqual(
    expect.arrayContaining(["@modelcontextprotocol/server", "ioredis"]),
  );
  for (const name of ["handlebars", "commander", "ts-morph"]) expect(dependencies).not.toHaveProperty(name);
});

test(".env.example and the README name every variable, and hold no value", () => {
  const names = ["baseUrl", "apiKey", ...Object.keys(ALL_SETTINGS)].map((key) => variableName("SHOP", key));
  for (const name of names) {
    expect(read(".env.example")).toMatch(new RegExp(`^(# )?${name}=`, "m"));
    expect(read("README.md")).toContain(`| \`${name}\` |`);
  }
  expect(read(".env.example")).toContain("# SHOP_MAX_REQUESTS=9\n");
  expect({ ...parseEnv(read(".env.example")) }).toEqual({ SHOP_API_KEY: "" });
  expect(JSON.parse(read(".mcp.json")).mcpServers.shop.env).toEqual({ SHOP_API_KEY: "${SHOP_API_KEY:-}" });
});

test("the README has settings for each client, and a spec's text stays text in it", () => {
  const readme = read("README.md");
  const [desktop, cursor, vscode] = [...readme.matchAll(/```json\n(.*?)```/gs)].map(([, block]) =>
    JSON.parse(block ?? ""),
  );
  expect(desktop.mcpServers.shop).toMatchObject({ command: "node", env: { SHOP_API_KEY: "" } });
  expect(cursor.mcpServers.shop).toMatchObject({
    type: "stdio",
    env: { SHOP_API_KEY: "${env:SHOP_API_KEY}" },
  });
  expect(vscode).toMatchObject({
    inputs: [{ id: "SHOP_API_KEY", password: true }],
    servers: { shop: { type: "stdio" } },
  });
  expect(readme).toContain('claude mcp add shop --env SHOP_API_KEY="$SHOP_API_KEY" -- node');
  expect(readme).toMatch(/\[mcp_servers\.shop\].*env_vars = \["SHOP_API_KEY"\]/s);
  expect(readme).toContain("Shop \\# \\<script\\>");
});

test("the published manifest schema is current (`npm run schema` writes it)", () => {
  const published = readFileSync(new URL("../../manifest.schema.json", import.meta.url), "utf8");
  expect(JSON.parse(published)).toEqual(JSON.parse(formatManifestSchema()));
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, it, onTestFinished } from "vitest";
import { buildBundleManifest } from "../../src/export/bundle-manifest.js";
import { compile } from "../../src/index.js";
import { readApi } from "../../src/openapi/read.js";
import { DESK_MANIFEST, DESK_SPEC } from "../runtime/frontends/mcp/desk.js";
import { connect, removeFolder, runCli, succeed, workspace, writeFiles } from "../support/generated.js";
import { SHOP, shopManifest } from "../support/shop.js";

function start(manifest: object = DESK_MANIFEST) {
  const cwd = workspace({
    "openapi.json": DESK_SPEC,
    "intentgen.yaml": { ...manifest, spec: "openapi.json" },
  });
  onTestFinished(() => removeFolder(cwd));
  return { cwd, exporting: (args: string[], env = {}) => runCli(["export", ...args], { cwd, env }) };
}

it("writes the same tools to stdout and to a file, whatever the shell has set", async () => {
  const { cwd, exporting } = start();
  const { stdout } = await succeed(exporting(["--format", "anthropic"]));
  expect(JSON.parse(stdout).map(({ name }) => name)).toEqual(Object.keys(DESK_MANIFEST.tools));
  const saved = await succeed(
    exporting(["--format", "anthropic", "-o", "out/tools.json"], { DESK_READ_ONLY: "1" }),
  );
  expect(saved.stdout).toBe("");
  expect(readFileSync(join(cwd, "out", "tools.json"), "utf8")).toBe(stdout);
});

it("takes a missing or unknown format for wrong usage", async () => {
  const { exporting } = start();
  expect(await exporting([])).toMatchObject({ code: 2, stderr: expect.stringContaining("--format") });
  expect(await exporting(["--format", "claude"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("anthropic"),
  });
});

it("bundles the user's handlers, no secret, and the same bytes in any time zone", async () => {
  const { cwd, exporting } = start({
    version: 1,
    name: "desk",
    tools: { greet: { usecase: "Greet.", handler: "greet" } },
  });
  expect(await exporting(["--format", "mcpb"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("greet.ts: this handler is missing."),
  });

  writeFiles(cwd, {
    "server/src/handlers/greet.ts":
      'import { word } from "../word.js"; export const greet = () => ({ word });',
    "server/src/word.ts": 'export const word = "hello";',
    "server/.env": "DESK_API_KEY=planted-secret",
  });
  await succeed(exporting(["--format", "mcpb"], { DESK_API_KEY: "planted-secret", TZ: "Asia/Tokyo" }));
  await succeed(exporting(["--format", "mcpb", "-o", "again.mcpb"], { TZ: "America/Lima" }));
  const bundle = readFileSync(join(cwd, "desk.mcpb"));
  expect(bundle.equals(readFileSync(join(cwd, "again.mcpb")))).toBe(true);

  const files = Object.fromEntries(
    Object.entries(unzipSync(bundle)).map(([path, bytes]) => [path, Buffer.from(bytes).toString()]),
  );
  expect(Object.keys(files).filter((path) => files[path].includes("planted-secret"))).toEqual([]);
  const manifest = JSON.parse(files["manifest.json"]);
  expect(manifest.user_config.api_key).toMatchObject({ title: "API key", sensitive: true, required: true });
  writeFiles(join(cwd, "unpacked"), files);
  const { call, close } = await connect([join(cwd, "unpacked", manifest.server.entry_point)]);
  onTestFinished(close);
  expect((await call("greet")).data).toEqual({ word: "hello" });
});

it.each([
  ["an API key", { type: "apiKey", in: "header", name: "X-Key" }, ["login"], false],
  ["a password, which may be empty", { type: "http", scheme: "basic" }, ["login_username"], false],
  ["OAuth with a refresh token", oauth("authorizationCode"), [], true],
  ["OAuth with a client's credentials", oauth("clientCredentials"), [], true],
])("for %s, a bundle requires only what the server cannot do without", (_, scheme, required, hasTokens) => {
  const components = { ...SHOP.components, securitySchemes: { login: scheme } };
  const { api } = readApi({ ...SHOP, security: [{ login: [] }], components }, "openapi.json");
  const { user_config: questions, server } = buildBundleManifest(compile(api, shopManifest()));
  expect(Object.keys(questions).filter((key) => questions[key].required)).toEqual(required);
  expect("SHOP_TOKEN_FILE" in server.mcp_config.env).toBe(hasTokens);
  for (const question of Object.values(questions))
    expect(question.required || question.default === "").toBe(true);
});

function oauth(flow: string) {
  const urls = { authorizationUrl: "http://127.0.0.1:9/authorize", tokenUrl: "http://127.0.0.1:9/token" };
  return { type: "oauth2", flows: { [flow]: { ...urls, scopes: {} } } };
}

// The worker and its engine are files of their own, which every build has to carry along.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startApi } from "../../support/api.js";
import {
  type BuiltServer,
  buildServer,
  connect,
  removeFolder,
  run,
  runCli,
  succeed,
} from "../../support/generated.js";
import { createTracker, KEY } from "../call/scripts/tracker.js";
import { TRACKER } from "../call/scripts/tracker-spec.js";
import { connectHttp } from "../frontends/mcp/clients.js";
import { spawnHttp } from "../frontends/mcp/spawn-http.js";

const TOOL = "run_read_operation";
const input = { script: 'const rows: unknown[] = await all("listTickets"); return rows.length' };
/** No node_modules lies above this folder. */
const alone = mkdtempSync(join(tmpdir(), "intentgen-test-"));
const entry = join(alone, "dist", "index.js");
let server: BuiltServer;
let api: Awaited<ReturnType<typeof startApi>>;
let env: Record<string, string>;

beforeAll(async () => {
  api = await startApi(createTracker().answer);
  env = { TRACKER_BASE_URL: api.url, TRACKER_KEY: KEY };
  const manifest = { version: 1, name: "tracker", spec: "openapi.yaml", catalog: true, scripts: true };
  server = await buildServer({ spec: TRACKER, manifest });
  cpSync(join(server.folder, "dist"), join(alone, "dist"), { recursive: true });
});

afterAll(async () => {
  api.close();
  await server.remove();
  removeFolder(alone);
});

async function callOverStdio(file: string) {
  const { call, close } = await connect([file], { env });
  onTestFinished(close);
  return (await call(TOOL, input)).data;
}

test("a script runs over stdio, from dist alone", async () => {
  expect(await callOverStdio(entry)).toBe(45);
});

test("over HTTP", async () => {
  const { url, stop } = await spawnHttp(entry, env);
  onTestFinished(stop);
  const client = await connectHttp(url);
  expect(JSON.parse((await client.callTool({ name: TOOL, arguments: input })).content[0].text).data).toBe(45);
});

test("through the agent export, whose process then ends by itself", async () => {
  const program = `const { callTool } = await import(${JSON.stringify(pathToFileURL(join(alone, "dist", "agent.js")))});
    console.log((await callTool("anthropic", "${TOOL}", ${JSON.stringify(input)})).text)`;
  const { stdout } = await succeed(run(process.execPath, ["--input-type=module", "-e", program], { env }));
  expect(JSON.parse(stdout).data).toBe(45);
});

test("through `intentgen call`", async () => {
  const { stdout } = await succeed(
    runCli(["call", TOOL, JSON.stringify(input)], { cwd: join(server.folder, ".."), env }),
  );
  expect(JSON.parse(stdout).data).toBe(45);
});

test("in the desktop bundle", async () => {
  const cwd = join(server.folder, "..");
  await succeed(runCli(["export", "--format", "mcpb"], { cwd }));
  const files = unzipSync(readFileSync(join(cwd, "tracker.mcpb")));
  for (const [path, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(alone, "bundle", path)), { recursive: true });
    writeFileSync(join(alone, "bundle", path), bytes);
  }
  expect(await callOverStdio(join(alone, "bundle", "server", "index.js"))).toBe(45);
});

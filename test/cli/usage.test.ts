import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { createProgram } from "../../src/cli/program.js";
import { endProgress, progress } from "../../src/cli/terminal.js";
import { Reply, startApi } from "../support/api.js";
import { removeFolder, runCli, startCli, succeed, workspace, writeFiles } from "../support/generated.js";
import { SHOP, SHOP_TOOLS, shopManifest } from "../support/shop.js";

const cwd = workspace({ "specs/openapi.json": SHOP, "page.json": "<!doctype html><html></html>" });
const cli = (...args: string[]) => runCli(args, { cwd });
const read = (path: string) => readFileSync(join(cwd, path), "utf8");
afterAll(() => removeFolder(cwd));

test.each([
  [2, ["genrate"], "Did you mean generate?"],
  [2, ["generate"], "there is no intentgen.yaml"],
  [2, ["generate", "--check", "--watch"], "cannot be used with"],
  [2, ["init", "specs/openapi.json", "--max-tools", "0"], "whole number"],
  [2, ["init", "specs/openapi.json", "--header", "secret"], "--header takes 'Name: value', on one line.\n"],
  [2, ["call", "find", "{q"], "not JSON"],
  [1, ["generate", "page.json"], "HTML"],
  [1, ["generate", "no\u001b[2J.json"], "no\\u001b[2J.json"],
])("exit %i for %j, with a message and no stack trace", async (code, args, message) => {
  const outcome = await cli(...args);
  expect(outcome).toEqual({ code, stdout: "", stderr: expect.stringContaining(message) });
  expect(outcome.stderr).not.toMatch(/^\s+at /m);
  expect(outcome.stderr).not.toContain("\u001b");
});

test.each(createProgram().commands.map((command) => [command.name(), command] as const))(
  "%s --help gives an example",
  (name, command) => {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(new RegExp(`Examples?:\n  intentgen ${name}`));
  },
);

test("progress shows on a terminal only, and leaves nothing behind", () => {
  const written: unknown[] = [];
  const stderr = { isTTY: false, write: (text: string) => written.push(text) };
  vi.stubGlobal("process", { ...process, stderr, env: {} });
  onTestFinished(() => void vi.unstubAllGlobals());
  progress("Hidden");
  stderr.isTTY = true;
  progress("Reading");
  endProgress();
  expect(written).toEqual(["\r\u001b[KReading…", "\r\u001b[K"]);
});

describe("init", () => {
  test("steers the draft, names the spec from the manifest, and never overwrites", async () => {
    const args = ["init", "specs/openapi.json", "-m", "config/tools.yaml"];
    await succeed(cli(...args, "--name", "store", "--tags", "items", "--read-only"));
    const drafted = read("config/tools.yaml");
    expect(drafted).toContain("name: store\nspec: ../specs/openapi.json\n");
    expect(drafted).toContain("listItems");
    expect(drafted).not.toMatch(/createItem|listOrders/);
    expect(existsSync(join(cwd, "config/intentgen.schema.json"))).toBe(true);
    expect(await cli(...args)).toMatchObject({ code: 1, stderr: expect.stringContaining("already exists") });
    expect(read("config/tools.yaml")).toBe(drafted);
  });

  test("sends --header for a spec behind a key, and saves none of it", async () => {
    const api = await startApi(({ headers }) => (headers["x-key"] === "s3:K3Y9" ? SHOP : new Reply(401)));
    onTestFinished(api.close);
    await succeed(cli("init", `${api.url}/docs`, "-m", "remote.yaml", "--header", "X-Key: s3:K3Y9"));
    expect(read("remote.yaml")).toContain(`${api.url}/docs`);
    expect(read("remote.yaml")).not.toContain("K3Y9");
  });
});

test("a $ref leaves the spec's folder only with --allow-refs", async () => {
  const components = { ...SHOP.components, schemas: { Item: { $ref: "../common/item.json" } } };
  writeFiles(cwd, {
    "split/openapi.json": { ...SHOP, components },
    "common/item.json": SHOP.components.schemas.Item,
  });
  const args = ["init", "split/openapi.json", "-m", "split/intentgen.yaml"];
  expect(await cli(...args)).toMatchObject({ code: 1, stderr: expect.stringContaining("--allow-refs") });
  expect(await cli(...args, "--allow-refs", "common")).toMatchObject({ code: 0 });
});

test("--watch follows the manifest, the spec and an overlay, and survives a bad edit", async () => {
  const overlay = (description: string) => ({
    overlay: "1.0.0",
    info: { title: "Mend", version: "1" },
    actions: [{ target: "$.paths['/items'].get.parameters[0]", update: { description } }],
  });
  const folder = join(cwd, "watched");
  writeFiles(folder, { "openapi.json": SHOP, "mend.json": overlay("Before."), "intentgen.yaml": "tools: [" });
  const child = await startCli(
    ["generate", "--watch", "-m", "watched/intentgen.yaml", "-o", "watched/server"],
    { cwd },
  );
  onTestFinished(() => void child.kill());
  let stderr = "";
  child.stderr?.on("data", (chunk) => (stderr += chunk));
  const eventually = (look: () => string, text: string) =>
    vi.waitFor(() => expect(look()).toContain(text), { timeout: 60_000 });
  const tools = () => read("watched/server/tools.json");

  await eventually(() => stderr, "intentgen.yaml:1:");
  writeFiles(folder, { "intentgen.yaml": shopManifest(SHOP_TOOLS, { overlays: ["mend.json"] }) });
  await eventually(tools, "Before.");
  writeFiles(folder, { "mend.json": overlay("After.") });
  await eventually(tools, "After.");
  writeFiles(folder, { "openapi.json": "{" });
  await eventually(() => stderr, "openapi.json:1:");
  writeFiles(folder, { "openapi.json": JSON.stringify(SHOP).replace('"q"', '"words"') });
  await eventually(tools, '"words"');
});

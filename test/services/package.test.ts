import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/own-package.js";
import { startApi } from "../support/api.js";
import { connect, removeFolder, run, succeed, typeCheck, writeFiles } from "../support/generated.js";
import { SHOP, SHOP_TOOLS, shopManifest } from "../support/shop.js";

// Nothing above this folder has a node_modules, so whatever is found was installed.
const root = mkdtempSync(join(tmpdir(), "intentgen-package-"));
const repository = join(root, "repository");
const manifest = shopManifest({ ...SHOP_TOOLS, own: { usecase: "Run our own code.", handler: "own" } });
let api: Awaited<ReturnType<typeof startApi>>;

const git = (cwd: string, ...args: string[]) =>
  succeed(
    run(
      "git",
      ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false", ...args],
      { cwd },
    ),
  );
const npm = (cwd: string, ...args: string[]) => succeed(run("npm", args, { cwd }));
const install = (cwd: string, ...args: string[]) =>
  npm(cwd, "install", "--prefer-offline", "--no-audit", "--no-fund", ...args);

beforeAll(async () => {
  api = await startApi(() => ({ id: 7, name: "Lamp" }));
  const { stdout } = await git(PACKAGE_ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const path of stdout.split("\0").filter((path) => path && existsSync(join(PACKAGE_ROOT, path)))) {
    cpSync(join(PACKAGE_ROOT, path), join(repository, path));
  }
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    ["commit", "-qm", "All"],
  ])
    await git(repository, ...args);
});

afterAll(() => {
  api.close();
  removeFolder(root);
});

/** Installs intentgen into a new project, then generates, installs and calls a server. */
async function useAsNewUser(name: string, source: string) {
  const project = join(root, name);
  const server = join(project, "server");
  writeFiles(project, {
    "package.json": { type: "module" },
    "openapi.json": SHOP,
    "intentgen.yaml": manifest,
  });
  const installed = await install(project, source);
  await npm(project, "exec", "--no", "--", "intentgen", "generate");
  const cli = join(project, "node_modules", "intentgen", "bin", "intentgen.js");
  const called = await run(process.execPath, [cli, "call", "own"], { cwd: project });
  expect(called).toMatchObject({ code: 1, stdout: expect.stringContaining("not implemented yet") });

  // Out of the project, it cannot lean on intentgen's packages.
  const moved = join(root, `${name}-server`);
  cpSync(server, moved, { recursive: true });
  const built = await install(moved);
  expect(installed.stderr + built.stderr).not.toContain("EBADENGINE");
  const { call, close } = await connect([join(moved, "dist", "index.js")], {
    env: { SHOP_BASE_URL: api.url, SHOP_API_KEY: "key" },
  });
  expect((await call("get_item", { id: 7 }).finally(close)).data).toEqual({ id: 7, name: "Lamp" });
  return { project, server: moved, cli };
}

test.concurrent("from `npm pack`, with the typed API and only what users need", async () => {
  const packed = join(root, "packed");
  cpSync(repository, packed, { recursive: true });
  symlinkSync(join(PACKAGE_ROOT, "node_modules"), join(packed, "node_modules"), "junction");
  const [{ filename, files }] = JSON.parse((await npm(packed, "pack", "--json", "--silent")).stdout);
  const needed =
    /^(dist|skills|templates)\/|^(bin\/intentgen\.js|package\.json|README\.md|LICENSE|manifest\.schema\.json)$/;
  expect(
    files.map(({ path }: { path: string }) => path).filter((path: string) => !needed.test(path)),
  ).toEqual([]);

  const { project, server, cli } = await useAsNewUser("from-tarball", join(packed, filename));
  expect(readdirSync(server)).toEqual(
    expect.arrayContaining([".gitignore", ".dockerignore", ".gitattributes", ".env.example", ".mcp.json"]),
  );
  await npm(server, "run", "typecheck");
  // What npm did to the server's package.json is no drift.
  await succeed(run(process.execPath, [cli, "generate", "--check", "-o", server], { cwd: project }));

  const script =
    /```js\n(import .* from "intentgen";.*?)```/s.exec(
      readFileSync(join(PACKAGE_ROOT, "docs", "commands.md"), "utf8"),
    )?.[1] ?? "";
  const compilerOptions = {
    module: "NodeNext",
    strict: true,
    allowJs: true,
    checkJs: true,
    noEmit: true,
    types: [],
  };
  const folder = join(project, "script");
  writeFiles(folder, {
    "openapi.yaml": SHOP,
    "script.js": script,
    "tsconfig.json": { compilerOptions, files: ["script.js"] },
  });
  await succeed(typeCheck(folder));
  await succeed(run(process.execPath, ["script.js"], { cwd: folder }));
  expect(existsSync(join(folder, "server", "tools.json"))).toBe(true);
}, 300_000);

test.concurrent("from a git URL", async () => {
  await useAsNewUser("from-git", `git+${pathToFileURL(repository).href}`);
}, 300_000);

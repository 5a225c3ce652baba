import fs from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { Folder } from "../../src/emit/folder.js";
import { type GenerateOptions, generateServer } from "../../src/emit/generate.js";
import { hashText } from "../../src/emit/lock.js";
import { compile, emit } from "../../src/index.js";
import { readApi } from "../../src/openapi/read.js";
import { removeFolder, workspace, writeFiles } from "../support/generated.js";
import { SHOP, SHOP_TOOLS, shopManifest } from "../support/shop.js";

const { api } = readApi(SHOP, "openapi.json");
const { get_item, ...withoutGet } = SHOP_TOOLS;
const reworded = (usecase: string) => ({ ...SHOP_TOOLS, get_item: { ...get_item, usecase } });
const compiled = (tools?: object) => compile(api, JSON.stringify(shopManifest(tools)));

let root: string;
let server: string;
const at = (path: string) => join(server, path);
const read = (path: string) => fs.readFileSync(at(path), "utf8");
const editJson = (path: string, edit: (data: Record<string, Record<string, unknown>>) => void) => {
  const data = JSON.parse(read(path));
  edit(data);
  writeFiles(server, { [path]: data });
};
const onDisk = () =>
  new Map(
    fs
      .readdirSync(server, { recursive: true, encoding: "utf8" })
      .filter((path) => fs.statSync(at(path)).isFile())
      .map((path) => [path.replaceAll("\\", "/"), read(path)]),
  );
const sorted = (files: Map<string, string>) => [...files].sort(([a], [b]) => (a < b ? -1 : 1));

async function generate(tools?: object, options?: GenerateOptions) {
  const { changes } = await generateServer(compiled(tools), server, options);
  return changes.map(({ kind, path }) => `${kind} ${path}`);
}

beforeEach(async () => {
  root = workspace();
  server = join(root, "server");
  await generate();
});

afterEach(() => {
  vi.restoreAllMocks();
  removeFolder(root);
});

test("a run writes what `emit` gives, with no path of this machine, and a rerun touches nothing", async () => {
  expect(sorted(onDisk())).toEqual(sorted(emit(compiled())));
  expect(
    [...onDisk().values()].filter((text) => text.includes(root) || text.includes(process.cwd())),
  ).toEqual([]);
  const write = vi.spyOn(Folder.prototype, "write");
  expect(await generate()).toEqual([]);
  expect(write).not.toHaveBeenCalled();
  expect(JSON.parse(read("intentgen.lock")).operations).toMatchObject({ listOrders: "GET /orders" });
});

test("rewording a tool changes its own file and those that list tools", async () => {
  const expected = [
    "README.md",
    "skills/shop/SKILL.md",
    "src/tools/get_item.ts",
    "tools.json",
    "intentgen.lock",
  ].map((path) => `changed ${path}`);
  const before = onDisk();
  expect(await generate(reworded("Look at an item."), { check: true })).toEqual(expected);
  expect(onDisk()).toEqual(before);
  expect(await generate(reworded("Look at an item."))).toEqual(expected);
});

test("a checkout with CRLF is up to date, and regenerates", async () => {
  writeFiles(
    server,
    Object.fromEntries([...onDisk()].map(([path, text]) => [path, text.replaceAll("\n", "\r\n")])),
  );
  expect(await generate()).toEqual([]);
  expect(await generate(withoutGet)).toContain("removed src/tools/get_item.ts");
});

test("the files of removed tools go, and the user's stay", async () => {
  writeFiles(server, { "src/tools/mine.ts": "mine", "src/handlers/mine.ts": "mine", ".env": "mine" });
  await generate(withoutGet);
  expect(fs.existsSync(at("src/tools/get_item.ts"))).toBe(false);
  expect(["src/tools/mine.ts", "src/handlers/mine.ts", ".env"].map(read)).toEqual(["mine", "mine", "mine"]);
});

describe("a person's work", () => {
  test.each([
    ["that would be overwritten", reworded("Look at an item.")],
    ["that would be removed", withoutGet],
    ["that nothing else would touch", SHOP_TOOLS],
  ])("in a file %s stops the run before any write, unless forced", async (_, tools) => {
    fs.appendFileSync(at("src/tools/get_item.ts"), "// mine\n");
    const before = onDisk();
    await expect(generate(tools)).rejects.toThrow(/get_item\.ts.*edited by hand.*src\/handlers.*--force/);
    expect(onDisk()).toEqual(before);
    await generate(tools, { force: true });
    expect(sorted(onDisk())).toEqual(sorted(emit(compiled(tools))));
  });

  test("in a file that intentgen did not write stops it too", async () => {
    writeFiles(server, { "src/tools/find_orders.ts": "mine" });
    const tools = { ...SHOP_TOOLS, find_orders: { usecase: "Find orders.", operation: "listOrders" } };
    await expect(generate(tools)).rejects.toThrow(/find_orders\.ts.*may be yours/);
    expect(read("src/tools/find_orders.ts")).toBe("mine");
  });
});

describe("package.json", () => {
  test("keeps the user's packages and versions, through --force too", async () => {
    editJson("package.json", (data) => {
      Object.assign(data.dependencies, { "left-pad": "^1.3.0", jose: "6.3.1" });
      Object.assign(data.devDependencies, { vitest: "^4.0.0" });
      data.overrides = { semver: "7" };
    });
    const edited = JSON.parse(read("package.json"));
    expect(await generate()).toEqual([]);
    await generateServer(compile(api, JSON.stringify(shopManifest(SHOP_TOOLS, { name: "store" }))), server, {
      force: true,
    });
    const { dependencies, devDependencies, overrides } = edited;
    expect(JSON.parse(read("package.json"))).toMatchObject({
      name: "store-mcp",
      dependencies,
      devDependencies,
      overrides,
    });
  });

  test("follows intentgen where it has dropped or upgraded a package", async () => {
    const fresh = read("package.json");
    const older = { "left-pad": "^1.0.0", jose: "^5.0.0" };
    editJson("package.json", (data) => Object.assign(data.dependencies, older));
    editJson("intentgen.lock", (lock) => Object.assign(lock.packages.dependencies as object, older));
    await generate();
    expect(read("package.json")).toBe(fresh);
  });

  test("is otherwise guarded like any generated file", async () => {
    editJson("package.json", (data) => Object.assign(data.scripts, { deploy: "mine" }));
    await expect(generate()).rejects.toThrow(/package\.json.*edited by hand/);
  });
});

describe("the lock", () => {
  test("cannot make a run remove anything outside the folder, or the user's code", async () => {
    const targets = {
      "outside/file.txt": "kept",
      "server/src/handlers/mine.ts": "kept",
      "server/.env": "kept",
    };
    writeFiles(root, targets);
    fs.symlinkSync(join(root, "outside"), at("src/link"), "junction");
    const paths = [
      "../outside/file.txt",
      "src/../../outside/file.txt",
      "..\\outside\\file.txt",
      join(root, "outside/file.txt"),
      "src/link/file.txt",
      "src/handlers/mine.ts",
      "src/./handlers/mine.ts",
      "src//handlers/mine.ts",
      ".env",
    ];
    editJson("intentgen.lock", ({ files }) =>
      Object.assign(files, ...paths.map((path) => ({ [path]: hashText("kept") }))),
    );
    const { warnings } = await generateServer(compiled(), server, { force: true });
    expect(warnings).toHaveLength(paths.length);
    for (const path of Object.keys(targets)) expect(fs.readFileSync(join(root, path), "utf8")).toBe("kept");
  });

  test("is no excuse to write through a link either", async () => {
    fs.renameSync(at("src/tools"), join(root, "elsewhere"));
    fs.symlinkSync(join(root, "elsewhere"), at("src/tools"), "junction");
    await expect(generate(reworded("Look."), { force: true })).rejects.toThrow(/is a link/);
  });

  test.each(["", "<<<<<<< HEAD\n{", "[]"])("is written anew where it holds %j", async (damaged) => {
    const sound = read("intentgen.lock");
    writeFiles(server, { "intentgen.lock": damaged });
    await generate();
    expect(read("intentgen.lock")).toBe(sound);
  });

  test("of a newer format is refused", async () => {
    editJson("intentgen.lock", (lock) => Object.assign(lock, { lockVersion: 99 }));
    await expect(generate()).rejects.toThrow(/Upgrade intentgen/);
  });
});

describe("an interrupted run", () => {
  async function interrupted(tools: object, writes: number) {
    const { write } = Folder.prototype;
    const spy = vi.spyOn(Folder.prototype, "write").mockImplementation(function (
      this: Folder,
      path,
      content,
    ) {
      if (spy.mock.calls.length > writes) throw new Error("interrupted");
      write.call(this, path, content);
    });
    await expect(generate(tools)).rejects.toThrow("interrupted");
    spy.mockRestore();
  }

  test.each([1, 3, 6])("after %i writes is repaired by the next, even with other inputs", async (writes) => {
    await interrupted({ ...withoutGet, see_item: get_item }, writes - 1);
    await interrupted(reworded("Another try."), 2);
    await generate();
    expect(sorted(onDisk())).toEqual(sorted(emit(compiled())));
  });

  test("is repaired when it was the first", async () => {
    removeFolder(server);
    await interrupted(reworded("The first try."), 12);
    writeFiles(server, { ".intentgen-1.tmp": "half a fi" });
    await generate();
    expect(sorted(onDisk())).toEqual(sorted(emit(compiled())));
  });
});

test("a file where the folder should be gets a clear message", async () => {
  removeFolder(server);
  writeFiles(root, { server: "a file" });
  await expect(generate()).rejects.toThrow(/is a file, where a folder belongs/);
});

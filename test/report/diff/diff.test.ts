import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { generateServer } from "../../../src/emit/generate.js";
import { diffServers } from "../../../src/report/diff/diff.js";
import { Narrowings } from "../../../src/report/diff/narrowing.js";
import type { Schema } from "../../../src/runtime/plan/schema.js";
import { removeFolder, runCli, workspace, writeFiles } from "../../support/generated.js";
import { compiled, library } from "../fixture.js";

type Change = Parameters<typeof library>[0];

const folder = workspace();
const [released, changed] = [join(folder, "released"), join(folder, "changed")];
const generate = (server: string, change?: Change) => generateServer(compiled(library(change)), server);
beforeAll(() => generate(released));
afterAll(() => removeFolder(folder));

async function linesOf(from: string, to: string) {
  const { changes } = await diffServers(from, to);
  const lines = (isBreaking: boolean) =>
    changes
      .filter(({ breaking }) => breaking === isBreaking)
      .map(({ subject, message }) => `${subject}: ${message}`);
  return { breaking: lines(true), compatible: lines(false) };
}

const tool = (name: string, keys: object) => (_, manifest) => Object.assign(manifest.tools[name], keys);
const top = (keys: object) => (_, manifest) => Object.assign(manifest, keys);
const filter = (spec, index: number) => spec.paths["/books"].get.parameters[index].schema;

// Each case is run both ways: what breaks a caller in one direction is compatible in the other.
it.each<[string, Change, string, string]>([
  [
    "a tool goes",
    (_, { tools }) => delete tools.find_books,
    "find_books: the tool is gone",
    "find_books: a new read tool",
  ],
  [
    "an argument goes",
    tool("find_books", { arguments: { q: { hidden: true } } }),
    "find_books: argument q is gone",
    "find_books: argument q is new",
  ],
  [
    "an argument is required",
    tool("find_books", { arguments: { q: { required: true } } }),
    "find_books: argument q is now required",
    "find_books: argument q is now optional",
  ],
  [
    "an enum shrinks",
    (spec) => filter(spec, 2).enum.pop(),
    'find_books: argument state no longer takes "lost"',
    'find_books: argument state now takes "lost"',
  ],
  [
    "a bound tightens",
    (spec) => Object.assign(filter(spec, 1), { maximum: 50 }),
    "find_books: argument limit has maximum 50, was 100",
    "find_books: argument limit has maximum 100, was 50",
  ],
  [
    "a nested field is required",
    (spec) => Object.assign(spec.components.schemas.Series, { required: ["name"] }),
    "save_book (add): argument series.name is now required",
    "save_book (add): argument series.name is now optional",
  ],
  [
    "an action goes",
    (_, { tools }) => delete tools.save_book.actions.change,
    "save_book: action change is gone",
    "save_book: action change is new",
  ],
  [
    "a risk rises",
    tool("save_book", { risk: "destructive" }),
    "save_book: risk rose from write to destructive",
    "save_book: risk fell from destructive to write",
  ],
  [
    "a guard comes",
    tool("save_book", { approval: true }),
    "save_book: now asks for approval",
    "save_book: no longer asks for approval",
  ],
  [
    "a catalog operation goes",
    (spec) => delete spec.paths["/books/{book_id}"].delete,
    "catalog (deleteBook): the operation is gone",
    "catalog (deleteBook): a new operation",
  ],
])("%s", async (_, change, forward, backward) => {
  await generate(changed, change);
  expect((await linesOf(released, changed)).breaking).toContain(forward);
  expect(await linesOf(changed, released)).toEqual({
    breaking: [],
    compatible: expect.arrayContaining([backward]),
  });
});

it.each<[string, Change, string]>([
  [
    "a renamed tool names its successor",
    (_, { tools }) => {
      tools.see_book = tools.get_book;
      delete tools.get_book;
    },
    "get_book: the tool is gone; see see_book",
  ],
  ["a part goes", tool("get_book", { include: undefined }), "get_book: argument include is gone"],
  [
    "a catalog operation is renamed",
    (spec) => Object.assign(spec.paths["/books/{book_id}"].delete, { operationId: "dropBook" }),
    "catalog (deleteBook): renamed to dropBook",
  ],
])("%s", async (_, change, line) => {
  await generate(changed, change);
  expect((await linesOf(released, changed)).breaking).toEqual([line]);
});

it("sees what the listed schema leaves out, and what toolsets and entities promise", async () => {
  const rich = top({
    maxSchemaBytes: 300,
    toolsets: { reader: ["find_books", "get_book"] },
    entities: { book: { search: "listBooks" } },
  });
  const other = join(folder, "rich");
  await generate(other, rich);
  await generate(changed, (spec, manifest) => {
    top({ maxSchemaBytes: 300, toolsets: { reader: ["get_book"] } })(spec, manifest);
    spec.components.schemas.Series.properties.name.maxLength = 5;
  });
  expect(readFileSync(join(changed, "tools.json"), "utf8")).not.toContain("maxLength");
  expect((await linesOf(other, changed)).breaking).toEqual(
    expect.arrayContaining([
      "save_book (add): argument series.name now has maxLength 5",
      "get_book: argument book_id no longer takes book names",
      "toolset reader: no longer has find_books",
    ]),
  );
});

it("compares the tool lists alone where there is no lock", async () => {
  const tools = JSON.parse(readFileSync(join(released, "tools.json"), "utf8"));
  tools[0].inputSchema.properties.q.type = "integer";
  writeFiles(folder, { "bare/tools.json": tools });
  expect((await linesOf(released, join(folder, "bare"))).breaking).toEqual([
    "find_books: argument q no longer takes string values",
  ]);
});

it.each<[Schema, Schema, string[]]>([
  [{ type: "integer" }, { type: "number" }, []],
  [{ type: "number" }, { type: "integer" }, ["no longer takes number values"]],
  [{ type: ["string", "null"] }, { type: "string" }, ["no longer takes null"]],
  [{}, { type: "string" }, ["now takes only string values"]],
  [{ type: "string" }, { enum: ["a"] }, ['now takes only "a"']],
  [{ enum: ["a", "b"] }, { anyOf: [{ enum: ["b"] }, { type: "string", maxLength: 1 }] }, []],
  [{ type: "string", pattern: "a" }, { type: "string", pattern: "b" }, ["has pattern b, was a"]],
  [
    { items: { type: "string" } },
    { items: { type: "string", minLength: 2 }, minItems: 0 },
    ["[] now has minLength 2"],
  ],
  [{ type: "object" }, { type: "object", additionalProperties: false }, ["no longer takes other fields"]],
  [
    { anyOf: [{ required: ["a"] }, { required: ["b"] }] },
    { anyOf: [{ required: ["b"] }, { required: ["a"] }] },
    [],
  ],
])("from %j to %j", (before, after, lost) => {
  const found = new Narrowings({}, {}).between(before, after);
  expect(found.map((one) => `${one.path} ${one.lost}`.trim())).toEqual(lost);
});

describe("the command", () => {
  it("exits 1 only for a breaking change", async () => {
    expect(await runCli(["diff", released, released])).toMatchObject({
      code: 0,
      stdout: "No changes.\n",
      stderr: "",
    });
    await generate(changed, tool("find_books", { usecase: "Find any book." }));
    expect(await runCli(["diff", released, changed])).toMatchObject({
      code: 0,
      stdout: "Compatible (1):\n  find_books: its description changed.\n",
    });
    await generate(changed, top({ catalog: false }));
    expect(await runCli(["diff", released, changed])).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^Breaking \(4\):/),
    });
  });

  it("names a folder that holds no server", async () => {
    const { code, stderr } = await runCli(["diff", released, "nowhere"], { cwd: folder });
    expect(code).toBe(1);
    expect(stderr).toMatch(/^nowhere.tools\.json: there is no such file\. Give the folder/);
  });
});

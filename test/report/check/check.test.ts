import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { generateServer } from "../../../src/emit/generate.js";
import { locateHandlerFile } from "../../../src/emit/handlers/locate.js";
import { checkProject } from "../../../src/report/check/check.js";
import { RULES } from "../../../src/report/check/rules.js";
import { removeFolder, runCli, workspace, writeFiles } from "../../support/generated.js";
import { compiled, library } from "../fixture.js";

type Change = Parameters<typeof library>[0];

function folderWith(change?: Change) {
  const folder = workspace(library(change));
  onTestFinished(() => removeFolder(folder));
  return folder;
}

const checkIn = (folder: string) =>
  checkProject({ manifest: join(folder, "intentgen.yaml") }, join(folder, "server"));
const check = (change?: Change) => checkIn(folderWith(change));

const addTools = (count: number) => (_, manifest) => {
  for (let index = 0; index < count; index++) {
    manifest.tools[`shelf_${index}`] = { usecase: `Browse shelf ${index}.`, operation: "listBooks" };
  }
};
const addFilters = (spec) => {
  for (let index = 0; index < 13; index++) {
    spec.paths["/books"].get.parameters.push({ name: `f${index}`, in: "query", schema: { type: "string" } });
  }
};
const warnOfLoss = (spec) => {
  const operations = Object.values(spec.paths).flatMap(Object.values);
  operations.find(({ operationId }) => operationId === "updateBook").description = "This cannot be undone.";
};
const addTwin = (twin: object) => (_, manifest) => {
  manifest.tools.search_titles = {
    usecase: "Search for a book by its title.",
    operation: "listBooks",
    ...twin,
  };
};
const onlyGetBook = (extra: object) => (_, manifest) =>
  Object.assign(manifest, {
    tools: { get_book: manifest.tools.get_book },
    catalog: false,
    exclude: ["createBook", "updateBook", "deleteBook"],
    silence: ["unreached-operation"],
    ...extra,
  });

const addWorkflow =
  (title: string, keys = {}, catalog?: string) =>
  (_, manifest) => {
    const steps = [
      { id: "seen", operation: "getBook", with: { book_id: "${{ inputs.id }}" } },
      { id: "marked", operation: "updateBook", with: { book_id: "${{ inputs.id }}", title } },
    ];
    manifest.tools.save_book = { usecase: "Mark a book as lost.", inputs: { id: {} }, steps, ...keys };
    manifest.operations = { updateBook: { catalog } };
  };
const withSummaryOf =
  (length: number) =>
  (_, { tools }) =>
    Object.assign(tools.find_books, { summary: `Found \${{ '${"x".repeat(length - 2)}' }} books.` });

/** The rule, a change that trips it, what it then says, and the nearest change that does not. */
const CASES: [string, Change, RegExp, Change][] = [
  [
    "irreversible-write",
    warnOfLoss,
    /save_book gives a preview before it calls updateBook/,
    (spec, manifest) => {
      warnOfLoss(spec);
      manifest.operations = { updateBook: { risk: "write" } };
    },
  ],
  [
    "unknown-field",
    (_, { tools }) => Object.assign(tools.find_books, { fields: ["id", "titel"] }),
    /no response of find_books has the field "titel".*Did you mean "title"/s,
    (_, { tools }) => Object.assign(tools.find_books, { fields: ["id", "title"] }),
  ],
  [
    "unknown-field",
    (_, { tools }) => Object.assign(tools.get_book, { fields: ["title.text"] }),
    /get_book has the field "title.text"/,
    (_, { tools }) =>
      Object.assign(tools.get_book, {
        include: { reviews: "listReviews" },
        fields: ["title", "reviews.text"],
      }),
  ],
  [
    "unknown-field",
    (_, manifest) => Object.assign(manifest, { operations: { getBook: { items: "chapters" } } }),
    /getBook has the field "chapters"/,
    (_, manifest) => Object.assign(manifest, { operations: { getBook: { cacheSeconds: 1 } } }),
  ],
  [
    "locked-operation",
    addWorkflow("Lost", { confirm: true }),
    /save_book is guarded, so the catalog refuses updateBook/,
    addWorkflow("Lost", { confirm: true }, "open"),
  ],
  [
    "open-operation",
    addWorkflow("Lost"),
    /save_book fixes title of updateBook/,
    addWorkflow("Lost", {}, "closed"),
  ],
  ["open-operation", addWorkflow("Lost"), /with any value/, addWorkflow("${{ steps.seen.title }}")],
  ["long-expression", withSummaryOf(201), /an expression of 201 characters.*`handler`/s, withSummaryOf(200)],
  ["too-many-tools", addTools(14), /21 are listed/, addTools(13)],
  [
    "too-many-arguments",
    addFilters,
    /find_books has too many arguments: 16/,
    (spec, manifest) => {
      addFilters(spec);
      manifest.tools.find_books.arguments = { f0: { hidden: true } };
    },
  ],
  [
    "confusable-tools",
    addTwin({}),
    /search_titles with find_books/,
    addTwin({ notFor: { topics: "find_books" } }),
  ],
  [
    "confusable-tools",
    (_, { tools }) =>
      Object.assign(tools, { list_books: { usecase: "Walk the shelves.", operation: "listBooks" } }),
    /their names mean the same/,
    (_, { tools }) =>
      Object.assign(tools, { remove_book: { usecase: "Remove a book by title.", operation: "deleteBook" } }),
  ],
  [
    "vague-usecase",
    (_, { tools }) => Object.assign(tools.save_book, { usecase: "Does various things with books." }),
    /use case of save_book is vague/,
    (_, { tools }) => Object.assign(tools.save_book, { usecase: "本を追加する" }),
  ],
  [
    "unobtainable-id",
    onlyGetBook({}),
    /get_book needs book_id.*Add a tool for listBooks/,
    onlyGetBook({ entities: { book: { search: "listBooks", query: "q" } } }),
  ],
  [
    "unreached-operation",
    (_, manifest) => Object.assign(manifest, { catalog: false }),
    /nothing reaches deleteBook \(DELETE \/books\/\{book_id\}\)/,
    (_, manifest) => Object.assign(manifest, { catalog: false, exclude: ["deleteBook"] }),
  ],
  [
    "lowered-risk",
    (_, manifest) =>
      Object.assign(manifest, { operations: { "DELETE /books/{book_id}": { risk: "write" } } }),
    /deleteBook is lowered from destructive to write/,
    (_, manifest) => Object.assign(manifest, { operations: { updateBook: { risk: "write" } } }),
  ],
  [
    "lowered-risk",
    (_, { tools }) =>
      Object.assign(tools, { drop: { usecase: "Drop a book.", operation: "deleteBook", risk: "write" } }),
    /drop is lowered from destructive to write/,
    (_, { tools }) => Object.assign(tools.save_book, { risk: "destructive" }),
  ],
  [
    "spec-fault",
    (spec) => delete spec.info.version,
    /"version" is missing/,
    (spec) => Object.assign(spec.info, { "x-logo": 1 }),
  ],
  [
    "manifest-warning",
    (_, manifest) => Object.assign(manifest, { exclude: ["POST /admin/*"] }),
    /admin/,
    (_, manifest) => Object.assign(manifest, { exclude: ["DELETE /books/*"] }),
  ],
];

describe.each(CASES)("%s", (rule, trip, message, nearMiss) => {
  it("gives its place and a remedy", async () => {
    const { errors, advice } = await check(trip);
    expect(errors).toEqual([]);
    expect(advice).toMatchObject([
      { rule, place: { line: expect.any(Number) }, remedy: expect.stringMatching(/\w/) },
    ]);
    expect(`${advice[0].message} ${advice[0].remedy}`).toMatch(message);
  });

  it("leaves a near miss alone", async () => {
    expect(await check(nearMiss)).toMatchObject({ errors: [], advice: [] });
  });
});

it("has a case for every rule", () => {
  expect(new Set([...CASES.map(([rule]) => rule), "spec-changed"])).toEqual(new Set(Object.keys(RULES)));
});

it("accepts a generic noun where the API has a resource of that name", async () => {
  const withUsecase = (paths: object) =>
    check((spec, { tools }) => {
      Object.assign(spec.paths, paths);
      tools.get_book.usecase = "See an item.";
    });
  const items = { get: { operationId: "listItems", responses: { 200: { description: "OK" } } } };
  expect((await withUsecase({})).advice).toMatchObject([{ rule: "vague-usecase" }]);
  expect((await withUsecase({ "/items": items })).advice).toEqual([]);
});

describe("silence", () => {
  const silenced = (silence: string[]) =>
    check((_, manifest) => {
      Object.assign(manifest, { silence });
      manifest.tools.get_book.usecase = "Stuff.";
      manifest.tools.save_book.usecase = "Manage books.";
    });

  it("takes a whole rule, or one subject of it", async () => {
    expect((await silenced(["vague-usecase"])).advice).toEqual([]);
    expect((await silenced(["vague-usecase:get_book"])).advice).toMatchObject([{ subjects: ["save_book"] }]);
  });

  it("refuses a rule that does not exist", async () => {
    expect((await silenced(["vague-usecases"])).errors).toMatchObject([
      { remedy: 'Did you mean "vague-usecase"?' },
    ]);
  });
});

it("says how the spec has moved on, even though the manifest no longer compiles", async () => {
  const folder = folderWith();
  await generateServer(compiled(library()), join(folder, "server"));
  expect((await checkIn(folder)).advice).toEqual([]);

  const moved = library(({ paths }) => {
    paths["/books"].get.operationId = "searchBooks";
    delete paths["/books/{book_id}"].delete;
    paths["/books/{book_id}/opinions"] = paths["/books/{book_id}/reviews"];
    delete paths["/books/{book_id}/reviews"];
    paths["/loans"] = { get: { operationId: "listLoans", responses: { 200: { description: "OK" } } } };
  });
  writeFiles(folder, moved);
  const { errors, advice } = await checkIn(folder);
  expect(errors).toMatchObject([{ message: expect.stringContaining("listBooks") }]);
  expect(advice.map(({ message }) => message)).toEqual([
    "the spec renamed listBooks to searchBooks (GET /books).",
    "deleteBook (DELETE /books/{book_id}) is gone from the spec.",
    "the spec moved listReviews from GET /books/{book_id}/reviews to GET /books/{book_id}/opinions.",
    "listLoans (GET /loans) is new in the spec.",
  ]);
  expect(advice[0]).toMatchObject({ place: errors[0].place, remedy: "Write searchBooks here." });
});

describe("the command", () => {
  it("fails on advice only when strict", async () => {
    const cwd = folderWith((_, { tools }) => Object.assign(tools.get_book, { usecase: "Stuff." }));
    const { code, stdout, stderr } = await runCli(["check"], { cwd });
    expect([code, stdout]).toEqual([0, "No errors, 1 piece of advice.\n"]);
    expect(stderr).toMatch(/^intentgen\.yaml:11:18: the use case of get_book is vague.* \[vague-usecase\]$/m);
    expect((await runCli(["check", "--strict"], { cwd })).code).toBe(1);
  });

  it("shows errors before advice, and fails", async () => {
    const cwd = folderWith((_, { tools }) =>
      Object.assign(tools.find_books, { usecase: "Stuff.", operation: "listBoks" }),
    );
    const { code, stderr } = await runCli(["check"], { cwd });
    expect(code).toBe(1);
    expect(stderr).toMatch(/Did you mean "listBooks"\?\n.*vague/);
  });

  it.each(["notes", "community"])("passes the %s sample when strict", async (sample) => {
    const { code, stderr } = await runCli(["check", "--strict", "-m", `samples/${sample}/intentgen.yaml`]);
    expect([code, stderr]).toEqual([0, ""]);
  });
});

it.each([
  ["await api.updateBook({ book_id: id, title: 'Lost' });", {}, /fixes title of updateBook/],
  ["await api\n  .createBook(inputs);", { approval: true }, /guards createBook/],
  ["await viaAnotherFile(api);", { approval: true }, /whatever its handler calls/],
  ["await api.getBook({ book_id: 1 }); await api.createBook(inputs);", {}, undefined],
])("tells what the catalog leaves open of the handler %j", async (code, guards, message) => {
  const folder = folderWith((_, { tools }) => {
    tools.lose_book = { usecase: "Mark a book as lost.", handler: "loseBook", risk: "write", ...guards };
  });
  writeFiles(folder, { [join("server", locateHandlerFile("loseBook"))]: code });
  const advice = (await checkIn(folder)).advice.filter(({ rule }) => rule === "open-operation");
  expect(advice.map((one) => one.message)).toEqual(message ? [expect.stringMatching(message)] : []);
});

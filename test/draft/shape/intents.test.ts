import { describe, expect, test } from "vitest";
import { startRuntime } from "../../support/runtime.js";
import { crud, drafted, listOf, type Operations, object, specOf, text } from "../specs.js";

const draftOf = (operations: Operations) => drafted(specOf({ ...crud("book"), ...operations }));

/** Runs the untouched draft against an API on loopback. */
async function run(operations: Operations, answer: Parameters<typeof startRuntime>[0]["answer"]) {
  const spec = specOf(operations);
  return startRuntime({ spec, manifest: (await drafted(spec)).yaml, answer });
}

test("a list with pages counts over all of them in one call", async () => {
  const page = { type: "integer", default: 1 };
  const books = { query: { page }, answer: listOf(object({ id: text, genre: text })) };
  const pages = [[{ id: "a", genre: "verse" }], [{ id: "b", genre: "verse" }]];
  const { call } = await run(
    { "GET /books": books },
    ({ query }) => pages[Number(query.page ?? 1) - 1] ?? [],
  );
  expect((await call("find_books", { group_by: "genre" })).data).toEqual([{ genre: "verse", count: 2 }]);
  expect((await draftOf({})).tools.find_books.aggregate).toBeUndefined();
});

describe("an update", () => {
  const fields = object({ name: text, notes: text });
  const put = { "GET /books/{book_id}": { answer: fields }, "PUT /books/{book_id}": { body: fields } };

  test("by PUT changes many records and loses none of their fields", async () => {
    const { call, api } = await run(put, ({ path }) => ({ name: path, notes: "old" }));
    await call("update_book", { book_id: ["a", "b"], notes: "new" });
    const bodies = api.requests.filter(({ method }) => method === "PUT").map(({ body }) => body);
    expect(bodies).toHaveLength(2);
    expect(bodies).toContainEqual({ name: "/books/b", notes: "new" });
  });

  test.each([
    ["may create the record", { summary: "Create or replace a book", body: fields }],
    ["has a field that the read lacks", { body: object({ name: text, price: text }) }],
  ])("by a PUT that %s does not merge", async (_, details) => {
    const { tools } = await drafted(specOf({ ...put, "PUT /books/{book_id}": details }));
    expect(Object.values(tools).filter(({ merge }) => merge)).toEqual([]);
  });

  test("by PATCH merges only where it would replace a list", async () => {
    const tagged = object({ name: text, tags: listOf(text) });
    const { tools } = await draftOf({
      "GET /books/{book_id}": { answer: tagged },
      "PATCH /books/{book_id}": { body: tagged },
    });
    expect(tools.update_book.merge).toBe(true);
    expect((await draftOf({})).tools.update_book.merge).toBeUndefined();
  });
});

test.each([
  ["book", object({ book: object({ name: text }) })],
  ["data.attributes", object({ data: object({ type: text, attributes: object({ name: text }) }) })],
  [undefined, object({ cover: object({ name: text }) })],
])("a body's wrapper is unwrapped: %s", async (wrapper, body) => {
  expect((await draftOf({ "POST /books": { body } })).tools.create_book.unwrap).toBe(wrapper);
});

describe("a parameter is fixed", () => {
  test("where it only chooses JSON, for tools and the catalog alike", async () => {
    const needs = { format: { ...text, enum: ["XML", "JSON"] } };
    const { call, api, plan } = await run({ "GET /books": { needs }, "GET /ping": { needs } }, () => []);
    expect(plan.tools[0].definition.inputSchema.properties).not.toHaveProperty("format");
    await call("find_books");
    await call("run_read_operation", { operation: "GET /ping" });
    expect(api.requests.map(({ query }) => query.format)).toEqual(["JSON", "JSON"]);
  });

  test("where it allows one value", async () => {
    const { manifest } = await draftOf({ "GET /books": { needs: { edition: { ...text, enum: ["2"] } } } });
    expect(manifest.arguments).toEqual({ edition: { fixed: "2" } });
  });

  test.each([
    ["also chooses a download", { "GET /books": { query: { format: { ...text, enum: ["json", "pdf"] } } } }],
    [
      "means something else elsewhere",
      {
        "GET /books": { query: { format: { ...text, enum: ["json", "xml"] } } },
        "POST /books": { body: object({ format: text }) },
      },
    ],
  ])("but not where it %s", async (_, operations) => {
    expect((await draftOf(operations)).manifest.arguments).toBeUndefined();
  });
});

test("headers that no task needs are hidden, and the others stay", async () => {
  const parameters = ["X-Request-ID", "Accept-Language", "If-Match", "X-Branch"].map((name) => ({
    name,
    in: "header",
    schema: text,
  }));
  const { tools } = await draftOf({ "POST /books": { parameters, body: object({ name: text }) } });
  expect(tools.create_book.arguments).toEqual({
    X_Request_ID: { hidden: true },
    Accept_Language: { hidden: true },
  });
});

test("one ID has one name across a tool's actions", async () => {
  const { call, api } = await run({ ...crud("book"), "POST /books/{id}/publish": {} }, () => ({}));
  await call("manage_book", { action: "publish", book_id: 7 });
  expect(api.requests.map(({ route }) => route)).toContain("POST /books/7/publish");
});

test("a bare `id` of another resource is named for that resource", async () => {
  const { tools } = await draftOf({
    "GET /books/{id}/loans": { query: { q: text, state: text } },
    "GET /loans/{loan_id}": {},
  });
  expect(tools.find_loans.arguments).toEqual({ id: { rename: "book_id" } });
});

import { expect, test } from "vitest";
import { listOf, object, specOf, text } from "../draft/specs.js";
import { compiled, startRuntime } from "../support/runtime.js";

const listTool = (query: Record<string, object>, settings: object = {}) => ({
  spec: specOf({ "GET /books": { query, needs: { shelf: text } } }),
  manifest: { ...settings, tools: { find_books: { usecase: "Find books.", operation: "GET /books" } } },
});
const listedSchema = (query: Record<string, object>, settings?: object) =>
  compiled(listTool(query, settings)).plan.tools[0].definition.inputSchema;

const FILTERS = {
  old: { ...text, deprecated: true },
  layout: object({ columns: text }),
  binding: text,
  since: { ...text, format: "date" },
  title: text,
};

test.each([
  [1, ["shelf"]],
  [2, ["shelf", "title"]],
  [3, ["shelf", "since", "title"]],
  [4, ["binding", "shelf", "since", "title"]],
  [5, ["binding", "layout", "shelf", "since", "title"]],
])("maxArguments %i lists the most useful arguments", (maxArguments, names) => {
  const { properties } = listedSchema(FILTERS, { maxArguments });
  expect(
    Object.keys(properties)
      .filter((name) => !name.startsWith("response_"))
      .sort(),
  ).toEqual(names);
});

test("an argument beyond maxArguments is named, and still reaches the API", async () => {
  const { call, api, plan } = await startRuntime(listTool(FILTERS, { maxArguments: 2 }));
  expect(plan.tools[0].definition.inputSchema.description).toMatch(/^Also takes .*binding/);
  await call("find_books", { shelf: "a", binding: "cloth" });
  expect(api.requests[0].query.binding).toBe("cloth");
});

test("a long description keeps the sentences on its value's syntax", () => {
  const filler = "This narrows down the books that the library will send back to you. ".repeat(5);
  const { properties } = listedSchema({
    q: { ...text, description: `${filler}Write a range as year:1950-1960.` },
  });
  expect(properties.q.description).toMatch(/^This narrows.* Write a range as year:1950-1960\.$/);
  expect(properties.q.description.length).toBeLessThan(filler.length);
});

test("where a schema must shrink, a note on syntax outlasts the other descriptions", () => {
  const plain = Array.from({ length: 8 }, (_, at) => [
    `f${at}`,
    { ...text, description: "Narrows the list down." },
  ]);
  const { properties } = listedSchema(
    { ...Object.fromEntries(plain), tags: { ...text, description: "Names, separated by semicolons." } },
    { maxSchemaBytes: 520 },
  );
  expect(properties.tags.description).toBe("Names, separated by semicolons.");
  expect(properties.f0.description).toBeUndefined();
});

test("in a lookup, only the read of one record has that record's parts", async () => {
  const book = object({ id: text, name: text });
  const { call, api } = await startRuntime({
    spec: specOf({
      "GET /books": { answer: listOf(book) },
      "GET /books/{book_id}": { answer: book },
      "GET /books/{book_id}/reviews": { answer: listOf(book) },
    }),
    manifest: {
      tools: {
        find_books: {
          usecase: "Find books.",
          lookup: ["GET /books", "GET /books/{book_id}"],
          include: { reviews: "GET /books/{book_id}/reviews" },
        },
      },
    },
  });
  expect((await call("find_books", { include: ["reviews"] })).issues[0].argument).toBe("book_id");
  await call("find_books", { include: [] });
  await call("find_books", { book_id: "7", include: ["reviews"] });
  expect(api.requests.map(({ path }) => path).sort()).toEqual(["/books", "/books/7", "/books/7/reviews"]);
});

test("each action has its own most useful arguments, marked with the actions that take them", () => {
  const { plan } = compiled({
    spec: specOf({
      "POST /books": {
        body: object({
          title: { ...text, description: "The title of the new book." },
          binding: text,
          size: text,
        }),
      },
      "PATCH /books/{slug}": {
        body: object({ title: { ...text, description: "The title." }, state: text, wear: text }),
      },
    }),
    manifest: {
      tools: {
        save: {
          usecase: "Save a book.",
          maxArguments: 2,
          actions: { create: "POST /books", edit: "PATCH /books/{slug}" },
        },
      },
    },
  });
  const { inputSchema, description } = plan.tools[0].definition;
  expect(inputSchema.properties).toMatchObject({
    title: { description: "The title." },
    binding: { description: "(create)" },
    slug: {},
  });
  expect(inputSchema.description).toBe("Also takes size, state and wear.");
  // A person knows a slug, so no call is needed to get one.
  expect(description).not.toMatch(/Get slug|must exist/);
});

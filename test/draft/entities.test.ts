import { expect, test } from "vitest";
import { startRuntime } from "../support/runtime.js";
import { crud, drafted, listOf, object, specOf, text } from "./specs.js";

const entitiesOf = async (operations) => (await drafted(specOf(operations))).manifest.entities;

test("a drafted tool takes a name in place of an ID", async () => {
  const spec = specOf(crud("book"));
  const { yaml, manifest } = await drafted(spec);
  expect(manifest.entities).toEqual({ book: { search: "GET /books", query: "q", labels: ["name"] } });
  const walden = { id: "b7", name: "Walden" };
  const { call, api } = await startRuntime({
    spec,
    manifest: yaml,
    answer: ({ path }) => (path === "/books" ? [walden] : walden),
  });
  await call("get_book", { book_id: "walden" });
  expect(api.requests.at(-1).route).toBe("GET /books/b7");
});

test("the field that the arguments take is named where it is not the ID", async () => {
  const issue = object({ id: text, number: text, title: text });
  const entities = await entitiesOf({
    "GET /issues": { answer: listOf(issue) },
    "GET /issues/{issue_number}": { answer: issue },
  });
  expect(entities.issue).toEqual({ search: "GET /issues", labels: ["title"], id: "number" });
});

test("a search that has a language of its own is not given a bare name", async () => {
  const books = crud("book");
  books["GET /books"].query = { q: { ...text, description: "A filter, in the syntax `name = 'x'`." } };
  expect((await entitiesOf(books)).book.query).toBeUndefined();
});

test("a list that hides closed things by default is asked for all", async () => {
  const books = crud("book");
  books["GET /books"].query = { state: { ...text, enum: ["open", "closed", "all"], default: "open" } };
  expect((await entitiesOf(books)).book.with).toEqual({ state: "all" });
});

const named = object({ id: text, name: text });

test.each([
  [
    "is addressed by its name",
    { "GET /pods": { answer: listOf(named) }, "GET /pods/{name}": { answer: named } },
  ],
  ["has no name", { "GET /loans": { answer: listOf(object({ id: text })) }, "GET /loans/{id}": {} }],
  ["has no list", { "GET /books/{id}": { answer: named } }],
  [
    "is listed only with more than the call has",
    { "GET /books": { needs: { region: text }, answer: listOf(named) }, "GET /books/{id}": {} },
  ],
])("a thing that %s is no entity", async (_, operations) => {
  expect(await entitiesOf(operations)).toBeUndefined();
});

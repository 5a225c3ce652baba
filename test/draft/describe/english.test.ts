import { expect, test } from "vitest";
import { crud, drafted, LIBRARY, listOf, type Operations, object, specOf, text } from "../specs.js";

const usecasesOf = async (operations: Operations) =>
  Object.fromEntries(
    Object.entries((await drafted(specOf(operations))).tools).map(([name, { usecase }]) => [name, usecase]),
  );

test.each([
  [{ "POST /books/{book_id}/publish": {} }, "Update or publish a book."],
  [{ "POST /books/{book_id}/labels": { summary: "Add labels to a book" } }, "Update a book, or add labels."],
  [{ "POST /books/{book_id}/attachments": {} }, "Update a book, or add an attachment."],
  [{ "POST /books/{book_id}/actions/send": { summary: "Send book" } }, "Update or send a book."],
  [{ "PUT /books/{book_id}/assignee": { summary: "Assign book" } }, "Update or assign a book."],
  [
    { "PUT /books/{book_id}/status": { summary: "Update a book's status" } },
    "Update a book, or set its status.",
  ],
  [{ "POST /books/{book_id}/next": { summary: "Skip To Next" } }, "Update a book, or skip to next."],
])("a tool of several actions says what each does: %j", async (extra, sentence) => {
  const usecases = await usecasesOf({ ...crud("book"), ...extra });
  expect(usecases.manage_book ?? usecases.update_book).toBe(sentence);
});

test("a verb that is done to another record names that record", async () => {
  const like = { "POST /readers/{reader_id}/likes": { body: object({ book_id: text }, ["book_id"]) } };
  expect((await usecasesOf({ ...crud("reader"), ...crud("book"), ...like })).manage_reader).toBe(
    "Update a reader, or like a book.",
  );
});

test.each([
  [{ summary: "Returns the Cheapest Route Between Two Stops" }, "Get the cheapest route between two stops."],
  [{ summary: "Fares By Zone" }, "Get fares by zone."],
  [
    { summary: "Fare", description: "Calculates the fare of a trip. It is in cents." },
    "Calculate the fare of a trip.",
  ],
  [{ summary: "Fare", description: "To see the fare, send a GET request to `/fare`." }, "See the fare."],
])("a lone operation has the spec's words where they are good: %j", async (details, sentence) => {
  expect(Object.values(await usecasesOf({ "GET /fare": details }))).toEqual([sentence]);
});

test("a use case that would say nothing gives the path", async () => {
  expect(Object.values(await usecasesOf({ "GET /v1/data": {} }))[0]).toMatch(/\(GET \/v1\/data\)\.$/);
});

test("an acronym has its capitals and its article", async () => {
  expect((await usecasesOf(crud("ssh_host"))).get_ssh_host).toBe("See the details of an SSH host.");
});

test("a tool that finds says by what, and what it can show of one record", async () => {
  const books = {
    query: { q: text, status: text, since: { ...text, format: "date" } },
    answer: listOf(object({ id: text })),
  };
  const usecases = await usecasesOf({ ...LIBRARY, "GET /books": books, "GET /books/{book_id}/history": {} });
  expect(usecases.find_books).toMatch(/^Find books by text, status or date, or see one with its .*history/);
});

test("the instructions name the API, and say what belongs to what", async () => {
  const { manifest } = await drafted(
    specOf(
      { ...crud("book"), ...crud("loan", "/books/{book_id}") },
      { info: { title: "The Library's OpenAPI spec", version: "1" } },
    ),
  );
  expect(manifest.instructions).toMatch(/^Tools for the Library: books and loans\. Loans belong to a book\./);
});

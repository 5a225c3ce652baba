import { expect, test } from "vitest";
import { parse } from "yaml";
import { createProjectApi, PROJECT_API } from "../support/projects.js";
import { startRuntime } from "../support/runtime.js";
import { crud, drafted, LIBRARY, listOf, object, specOf, text } from "./specs.js";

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

test("a list that hides closed records by default is asked for all", async () => {
  const books = crud("book");
  books["GET /books"].query = { state: { ...text, enum: ["open", "closed", "all"], default: "open" } };
  expect((await entitiesOf(books)).book.with).toEqual({ state: "all" });
});

test("every resource with a list and a label is an entity, also without a tool", async () => {
  const { manifest, idsThatAre } = await drafted(specOf(LIBRARY));
  expect(idsThatAre("catalog").length).toBeGreaterThan(0);
  expect(Object.keys(manifest.entities)).toHaveLength(13);
});

test("a resource's own list is preferred to an autocomplete", async () => {
  const entities = await entitiesOf({
    "GET /autocomplete/books": { answer: listOf(named) },
    ...crud("book"),
  });
  expect(entities.book.search).toBe("GET /books");
});

test("a draft takes me, people by role, and names inside a body", async () => {
  const { manifest } = await drafted({
    openapi: "3.0.3",
    info: { title: "Tracker", version: "1" },
    ...parse(PROJECT_API),
  });
  const { call, api } = await startRuntime({
    spec: PROJECT_API,
    manifest: { entities: manifest.entities, catalog: true },
    answer: createProjectApi(),
  });
  const ticket = { project_id: "Atlas", version_id: "1.0", assignee_id: "me" };
  await call("run_write_operation", { operation: "createTicket", arguments: { ticket } });
  expect(api.writes()[0].body.ticket).toEqual({ project_id: 1, version_id: 11, assignee_id: 8 });
  await call("run_read_operation", { operation: "listTickets", arguments: { assignee: "Ada Whitlock" } });
  expect(api.requests.at(-1).query.assignee).toBe("ada");
});

test("a new name is not refused for being like an old one", async () => {
  const tag = object({ id: text, name: text });
  const spec = specOf({
    ...crud("tag"),
    "POST /releases": { body: object({ tag_name: text }, ["tag_name"]), answer: tag },
  });
  const { manifest } = await drafted(spec);
  expect(manifest.entities).toHaveProperty("tag");
  const { call, api } = await startRuntime({
    spec,
    manifest: { entities: manifest.entities, catalog: true },
    answer: () => [{ id: "t1", name: "v1.3" }],
  });
  await call("run_write_operation", { operation: "POST /releases", arguments: { tag_name: "v1.4" } });
  expect(api.requests.map(({ body }) => body)).toEqual([{ tag_name: "v1.4" }]);
});

const named = object({ id: text, name: text });

test.each([
  [
    "is addressed by its name",
    { "GET /pods": { answer: listOf(named) }, "GET /pods/{name}": { answer: named } },
  ],
  ["has no name", { "GET /loans": { answer: listOf(object({ id: text })) }, "GET /loans/{id}": {} }],
  [
    "is listed only by an autocomplete",
    {
      "GET /autocomplete/orders": { answer: listOf(object({ id: text, name: text, group: text })) },
      "GET /orders/{id}": { answer: named },
    },
  ],
  [
    "has two fields that could be its ID",
    {
      "GET /orders": { answer: listOf(object({ id: text, order_id: text, name: text })) },
      "GET /orders/{id}": { answer: named },
    },
  ],
  ["has no list", { "GET /books/{id}": { answer: named } }],
  [
    "is listed only with more than the call has",
    { "GET /books": { needs: { region: text }, answer: listOf(named) }, "GET /books/{id}": {} },
  ],
])("a resource that %s is no entity", async (_, operations) => {
  expect(await entitiesOf(operations)).toBeUndefined();
});

import { describe, expect, test } from "vitest";
import { listOf, object, specOf, text } from "../../../draft/specs.js";
import { Reply } from "../../../support/api.js";
import { compiled, startRuntime } from "../../../support/runtime.js";

const integer = { type: "integer" };

describe("a resource with a number beside its database ID", () => {
  const ticket = object({ id: integer, number: integer, title: text });
  const spec = specOf({
    "GET /tickets": { answer: listOf(ticket) },
    "POST /tickets": { body: object({ title: text }), answer: ticket },
    "GET /tickets/{ticket_number}": { answer: ticket },
    "POST /tickets/{ticket_number}/links": {
      body: object({ ticket_id: integer, blocking_ticket_id: integer }),
    },
  });
  const tickets = [
    { id: 63, number: 62, title: "Jam" },
    { id: 64, number: 63, title: "Leak" },
  ];
  const start = (entities: string) =>
    startRuntime({
      spec,
      manifest: `${entities}
tools:
  open: { usecase: Open., operation: POST /tickets }
  link: { usecase: Link., operation: "POST /tickets/{ticket_number}/links" }`,
      answer: ({ method }) => (method === "GET" ? tickets : tickets[0]),
    });
  const entities = [
    "entities: { ticket: { search: GET /tickets } }",
    "entities: { ticket: { search: GET /tickets, id: number } }",
  ];

  test.each(["", ...entities])("is summarized by the number that paths take: %s", async (line) => {
    expect((await (await start(line)).call("open", { title: "Jam" })).summary).toBe(
      'Created ticket "Jam" (ID 62).',
    );
  });

  test.each(entities)("gives each argument its own field: %s", async (line) => {
    const { call, api } = await start(line);
    await call("link", { ticket_number: "Jam", ticket_id: "Leak" });
    expect(api.writes()[0]).toMatchObject({ path: "/tickets/62/links", body: { ticket_id: 64 } });
  });

  test("takes #63 as a number where the argument takes the database ID", async () => {
    const { call, api } = await start(entities[1]);
    await call("link", { ticket_number: "#62", ticket_id: "#63" });
    expect(api.writes()[0]).toMatchObject({ path: "/tickets/62/links", body: { ticket_id: 64 } });
  });
});

test("a row that only refers to the resource gives its reference, not its own ID", async () => {
  const { call, api } = await startRuntime({
    spec: specOf({
      "GET /suggestions": { answer: listOf(object({ id: text, order_id: text, name: text })) },
      "PUT /orders/{id}": { body: object({ note: text }) },
    }),
    manifest:
      'entities: { order: { search: GET /suggestions } }\ntools: { edit: { usecase: Edit., operation: "PUT /orders/{id}" } }',
    answer: () => [{ id: "s1", order_id: "o9", name: "Rent" }],
  });
  await call("edit", { id: "Rent" });
  expect(api.writes()[0].path).toBe("/orders/o9");
});

describe("a row with the ID of a group beside its own", () => {
  const row = object({ id: text, order_group_id: text, name: text });
  const inputs = (list: string, parameter: string) => ({
    spec: specOf({ [`GET ${list}`]: { answer: listOf(row) }, [`PUT /orders/{${parameter}}`]: {} }),
    manifest: `entities: { order: { search: GET ${list} } }
tools: { edit: { usecase: Edit., operation: "PUT /orders/{${parameter}}", arguments: { ${parameter}: { entity: order } } } }`,
  });

  test.each(["/orders", "/suggestions"])("of %s gives the one that the path names", async (list) => {
    const answer = () => [{ id: "s1", order_group_id: "g9", name: "Rent" }];
    const { call, api } = await startRuntime({ ...inputs(list, "order_group_id"), answer });
    await call("edit", { order_group_id: "Rent" });
    expect(api.writes()[0].path).toBe("/orders/g9");
  });

  test("gets a warning where the path does not say which", () => {
    expect(compiled(inputs("/suggestions", "id")).warnings[0].message).toContain("id and order_group_id");
  });
});

test("a path's name is looked up in that path's own list", async () => {
  const hook = object({ id: text, name: text });
  const collection = (path: string) => ({
    [`GET ${path}`]: { answer: listOf(hook) },
    [`PATCH ${path}/{id}`]: { body: object({ url: text }), answer: hook },
  });
  const { call, api } = await startRuntime({
    spec: specOf({ ...collection("/hooks"), ...collection("/teams/{team}/hooks") }),
    manifest:
      'entities: { hook: { search: GET /hooks } }\ntools: { edit: { usecase: Edit., operation: "PATCH /teams/{team}/hooks/{id}" } }',
    answer: ({ path }) => [{ id: path === "/hooks" ? "h1" : "h2", name: "Deploy" }],
  });
  await call("edit", { team: "web", id: "Deploy" });
  expect(api.requests.map(({ route }) => route)).toEqual([
    "GET /teams/web/hooks",
    "PATCH /teams/web/hooks/h2",
  ]);
});

describe("a name that matches nothing", () => {
  const label = object({ id: integer, name: text });
  const spec = specOf({
    "GET /labels": { query: { page: integer }, answer: listOf(label) },
    "GET /labels/{name}": { answer: label },
    "GET /tickets": { query: { label: text }, answer: listOf(object({ id: integer })) },
  });
  const start = (labels: (page: number) => unknown, more = "") =>
    startRuntime({
      spec,
      manifest: `entities: { label: { search: GET /labels, id: name, ${more} } }
tools: { find: { usecase: Find., operation: GET /tickets, arguments: { label: { entity: label } } } }`,
      answer: ({ path, query }) =>
        path === "/labels"
          ? labels(Number(query.page ?? 1))
          : path === "/tickets"
            ? [{ id: 1 }]
            : path === "/labels/bugs"
              ? { id: 9, name: "bugs" }
              : new Reply(404),
    });
  const onePage = (page: number) => (page === 1 ? [{ id: 1, name: "bug" }] : []);

  test("is refused on a read where it looks like a typo, since the API may ignore it", async () => {
    const { call, api } = await start(onePage);
    expect(await call("find", { label: "bugg" })).toMatchObject({
      errorCategory: "not_found",
      suggestion: 'Did you mean "bug"?',
    });
    expect(api.requests.map(({ path }) => path)).not.toContain("/tickets");
  });

  test("is otherwise sent with a warning", async () => {
    const { warnings } = await (await start(onePage)).call("find", { label: "xyz" });
    expect(warnings).toEqual([expect.stringContaining('"xyz" matches none of 1 label')]);
  });

  test("is taken where the entity's get finds what its list leaves out", async () => {
    const { call, api } = await start(onePage, 'get: "GET /labels/{name}"');
    expect((await call("find", { label: "bugs" })).warnings).toBeUndefined();
    expect(api.requests.map(({ path }) => path)).toEqual(["/labels/bugs", "/tickets"]);
  });

  test("is not called missing where the list was not read to its end", async () => {
    const { call } = await start((page) => [{ id: page, name: `area ${page}` }]);
    const failure = await call("find", { label: "needs review" });
    expect(failure).toMatchObject({
      errorCategory: "ambiguous",
      attempted: "Looked for it among the first 50 labels.",
    });
    expect(failure.message).toContain("not read to its end");
  });
});

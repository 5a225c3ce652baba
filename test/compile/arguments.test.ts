import { describe, expect, test } from "vitest";
import { listOf, object, specOf, text } from "../draft/specs.js";
import { createProjectApi, PROJECT_API } from "../support/projects.js";
import { compiled, problemsOf, startRuntime } from "../support/runtime.js";

const note = object({ id: text, title: text });
const spec = specOf({
  "GET /repos/{owner}/{repo}/notes": {
    operationId: "listNotes",
    query: { format: text, tags: text, state: text, page: { type: "integer" } },
    answer: listOf(note),
  },
  "GET /repos/{owner}/{repo}/notes/{id}": { operationId: "getNote", needs: { format: text }, answer: note },
  "GET /repos/{owner}/{repo}/notes/{id}/comments": { operationId: "listComments", answer: listOf(note) },
  "GET /search": { operationId: "search", query: { owner: text }, answer: listOf(note) },
});
const start = (manifest: string, variables = {}) =>
  startRuntime({
    spec,
    manifest,
    variables,
    answer: ({ path }) => (/\d$/.test(path) ? { id: "1", title: "A", size: 1 } : [{ id: "2", title: "B" }]),
  });
const FIND = "find: { usecase: Find., operation: listNotes }";
const place = { owner: "acme", repo: "shop" };

describe("a fixed value at the top level", () => {
  const manifest = `
arguments: { format: { fixed: json } }
catalog: true
tools:
  ${FIND}
  export: { usecase: Export., operation: getNote, arguments: { format: { default: xml } } }
  flow:
    usecase: Read.
    steps: [{ id: note, operation: getNote, with: { owner: a, repo: b, id: "1" } }]`;

  test("is sent by tools, steps and the catalog, and is not listed", async () => {
    const { call, api, runtime } = await start(manifest);
    await call("find", place);
    await call("flow");
    await call("run_read_operation", { operation: "listNotes", arguments: { ...place, format: "json" } });
    expect(api.requests.map(({ query }) => query.format)).toEqual(["json", "json", "json"]);
    expect(runtime.listTools()[0].inputSchema.properties).not.toHaveProperty("format");
  });

  test("cannot be overridden by a caller, only by a tool's own entry", async () => {
    const { call, api } = await start(manifest);
    const values = { ...place, format: "xml" };
    expect((await call("find", values)).message).toBe('format: It is always "json". Leave it out.');
    const failure = await call("run_read_operation", { operation: "listNotes", arguments: values });
    expect(failure.errorCategory).toBe("validation");
    await call("export", { ...place, id: "1" });
    expect(api.requests.map(({ query }) => query.format)).toEqual(["xml"]);
  });

  test("leaves the hint for the next page valid", async () => {
    const { call, follow, api } = await startRuntime({
      spec,
      manifest,
      answer: ({ query }) => Array.from({ length: 20 }, (_, id) => ({ id: `${query.page}-${id}` })),
    });
    const { next } = await call("find", place);
    await follow(next.find((hint) => hint.arguments.page === 2));
    expect(api.requests[1].query).toEqual({ format: "json", page: "2" });
  });

  test("leaves an operation that refuses the value open, with a warning", () => {
    const { warnings, plan } = compiled({
      spec: specOf({
        "GET /a": { query: { format: text } },
        "GET /b": { query: { format: { enum: ["pdf"] } } },
      }),
      manifest: "arguments: { format: { fixed: json } }\ntools: { b: { usecase: B., operation: GET /b } }",
    });
    expect(warnings[0].message).toContain("does not fit GET /b");
    expect(plan.tools[0].definition.inputSchema.properties.format.enum).toEqual(["pdf"]);
  });
});

describe("a default at the top level", () => {
  const manifest = `
arguments: { owner: { default: acme } }
catalog: true
tools:
  ${FIND}
  read: { usecase: Read., operation: getNote, include: { comments: listComments } }`;

  test("fills only required arguments, and gives way to the caller", async () => {
    const { call, api } = await start(manifest);
    await call("find", { repo: "shop" });
    await call("run_read_operation", { operation: "listComments", arguments: { repo: "shop", id: "1" } });
    await call("run_read_operation", { operation: "search" });
    await call("read", { owner: "zed", repo: "shop", id: "1", format: "a", include: ["comments"] });
    expect(api.requests.map(({ path }) => path).sort()).toEqual([
      "/repos/acme/shop/notes",
      "/repos/acme/shop/notes/1/comments",
      "/repos/zed/shop/notes/1",
      "/repos/zed/shop/notes/1/comments",
      "/search",
    ]);
    expect(api.requests[2].query).toEqual({});
  });

  test("does not replace the caller's value in a hint", async () => {
    const { call } = await start(manifest);
    const { next } = await call("find", { owner: "zed", repo: "shop" });
    expect(next[0]).toMatchObject({ tool: "read", arguments: { owner: "zed", repo: "shop", id: "2" } });
  });

  test("lets a step leave the argument out", async () => {
    const { call, api } = await start(`${manifest}
  flow: { usecase: List., steps: [{ id: all, operation: listNotes, with: { repo: shop } }] }`);
    await call("flow");
    expect(api.requests[0].path).toBe("/repos/acme/shop/notes");
  });

  test("gives way to its variable, in the listed schema too", async () => {
    const { call, api, runtime } = await start(manifest, { DEFAULT_OWNER: "globex" });
    await call("find", { repo: "shop" });
    expect(api.requests[0].path).toBe("/repos/globex/shop/notes");
    expect(runtime.listTools()[0].inputSchema).toMatchObject({
      required: ["repo"],
      properties: { owner: { default: "globex" } },
    });
  });
});

describe("one argument for several", () => {
  const manifest = (more = "") => `
arguments: { repo: { split: "{owner}/{repo}" }, ${more} }
catalog: true
tools:
  find: { usecase: Find., lookup: [listNotes, getNote] }`;

  test("is listed, required and shown in their place", async () => {
    const { call, api, runtime } = await start(manifest());
    const [{ inputSchema, description }] = runtime.listTools();
    expect(inputSchema.required).toEqual(["repo"]);
    expect(inputSchema.properties).not.toHaveProperty("owner");
    expect(description).toContain('{"repo":"example/example"}');
    await call("find", { repo: "acme/shop", id: "1", format: "a" });
    await call("find", place);
    await call("run_read_operation", { operation: "listNotes", arguments: place });
    expect(api.requests.map(({ path }) => path)).toEqual([
      "/repos/acme/shop/notes/1",
      "/repos/acme/shop/notes",
      "/repos/acme/shop/notes",
    ]);
  });

  test("may leave out a part that has a default", async () => {
    const { call, api } = await start(manifest("owner: { default: acme }"));
    await call("find", { repo: "shop" });
    expect(api.requests[0].path).toBe("/repos/acme/shop/notes");
  });

  test("refuses a missing part and a contradiction, and corrects a typo in the listed form", async () => {
    const { call, api } = await start(`
tools: { find: { usecase: Find., operation: listNotes, arguments: { repository: { split: "{owner}/{repo}" } } } }`);
    expect((await call("find", { repository: "shop" })).message).toBe(
      "repository: Required, in the form owner/repo.",
    );
    expect((await call("find", { repository: "a/b", owner: "c" })).message).toContain("differs");
    const { next } = await call("find", { repository: "a/b", stat: "open" });
    expect(next[0].arguments).toEqual({ repository: "a/b", state: "open" });
    expect(api.requests).toEqual([]);
  });
});

test("a separator makes a list of an argument that the spec calls text", async () => {
  const { call, api, runtime } = await start(`
tools: { find: { usecase: Find., operation: listNotes, arguments: { tags: { separator: "|" } } } }`);
  expect(runtime.listTools()[0].inputSchema.properties.tags.type).toBe("array");
  for (const tags of [["a", "b c"], "a|b c", "a"]) await call("find", { ...place, tags });
  expect(api.requests.map(({ query }) => query.tags)).toEqual(["a|b c", "a|b c", "a"]);
});

test("a tool's enum is listed and enforced", async () => {
  const { call, runtime } = await start(`
tools: { find: { usecase: Find., operation: listNotes, arguments: { state: { enum: [open, closed] } } } }`);
  expect(runtime.listTools()[0].inputSchema.properties.state.enum).toEqual(["open", "closed"]);
  expect((await call("find", { ...place, state: "open" })).data).toHaveLength(1);
  expect((await call("find", { ...place, state: "opn" })).next[0].arguments.state).toBe("open");
});

test("fields reach into included parts", async () => {
  const { call } = await start(`
tools:
  read: { usecase: Read., operation: getNote, include: { comments: listComments }, fields: [title, comments.title] }`);
  const { data } = await call("read", { ...place, id: "1", format: "a", include: ["comments"] });
  expect(data).toEqual({ id: "1", title: "A", comments: [{ title: "B" }] });
});

test("an argument whose name is not ASCII says what it is, however short its listing", async () => {
  const names = [
    "状态",
    "größe",
    ...Array.from({ length: 12 }, (_, at) => `名${"一二三四五六七八九十百千"[at]}`),
  ];
  const query = Object.fromEntries(
    names.map((name) => [name, { ...text, description: "Narrows the list. ".repeat(6) }]),
  );
  const { call, api, runtime } = await startRuntime({
    spec: specOf({ "GET /orders": { operationId: "list", query } }),
    manifest: "catalog: true\ntools: { find: { usecase: Find., operation: list, maxSchemaBytes: 1500 } }",
  });
  const { inputSchema } = runtime.listTools()[0];
  const shown = [
    inputSchema,
    await call("search_operations", { query: "list" }),
    await call("search_operations", { queries: ["list"] }),
  ];
  for (const one of shown) expect(names.filter((name) => !JSON.stringify(one).includes(name))).toEqual([]);
  const [argument] = Object.entries(inputSchema.properties).find(([, { description }]) =>
    description.startsWith("状态"),
  );
  await call("find", { [argument]: "new" });
  expect(api.requests[0].query).toEqual({ 状态: "new" });
});

test("include takes a default, which an empty list turns off", async () => {
  const { call } = await start(`
tools:
  read:
    usecase: Read.
    operation: getNote
    include: { comments: listComments }
    arguments: { include: { default: [comments] }, format: { fixed: json } }`);
  expect((await call("read", { ...place, id: "1" })).data.comments).toHaveLength(1);
  expect((await call("read", { ...place, id: "1", include: [] })).data.comments).toBeUndefined();
});

describe("unwrap", () => {
  const manifest = (more = "") => `
catalog: true
tools:
  write: { usecase: Write., actions: { create: createTicket, edit: updateTicket }, unwrap: ticket, ${more} }`;
  const startTracker = (more?: string) =>
    startRuntime({
      spec: PROJECT_API,
      manifest: manifest(more),
      answer: createProjectApi(),
      variables: { TIME_ZONE: "UTC" },
    });

  test("makes the wrapper's fields arguments, with their dates, nulls and clashes", async () => {
    const { call, api } = await startTracker("arguments: { subject: { rename: title } }");
    const given = { id: 1, body_id: "x", title: "Jam", due_on: "2024-06", assignee_id: null, notify: true };
    await call("write", { action: "edit", ...given });
    expect(api.writes()[0]).toMatchObject({ path: "/tickets/1" });
    expect(api.writes()[0].body).toEqual({
      notify: true,
      ticket: { id: "x", subject: "Jam", due_on: "2024-06-30", assignee_id: null },
    });
  });

  test.each([
    ["", undefined],
    ["arguments: { state: { fixed: new } }", "permission"],
  ])("closes the operation in the catalog only where a field is held back: %s", async (more, category) => {
    const { call } = await startTracker(more);
    const result = await call("run_write_operation", {
      operation: "createTicket",
      arguments: { ticket: {} },
    });
    expect(result.errorCategory).toBe(category);
  });

  test("reaches through several wrappers, and supplies a field that has one allowed value", async () => {
    const data = object({ type: { enum: ["notes"] }, attributes: object({ title: text }, ["title"]) }, [
      "type",
    ]);
    const { call, api, runtime } = await startRuntime({
      spec: specOf({ "POST /notes": { body: object({ data }) } }),
      manifest: "tools: { add: { usecase: Add., operation: POST /notes, unwrap: data.attributes } }",
    });
    expect(runtime.listTools()[0].inputSchema.required).toEqual(["title"]);
    await call("add", { title: "A" });
    expect(api.requests[0].body).toEqual({ data: { type: "notes", attributes: { title: "A" } } });
  });
});

test.each([
  ["arguments: { ownr: { default: a } }", 'Did you mean "owner"?'],
  ["arguments: { owner: { default: a, fixed: b } }", "both `fixed` and `default`"],
  ["arguments: { page: { fixed: all } }", "page.fixed does not fit"],
  ['arguments: { repo: { split: "{ownr}/{repo}" } }', 'Did you mean "owner"?'],
  ['arguments: { repo: { split: "owner/repo" } }', "{owner}/{repo}"],
  [
    'tools: { a: { usecase: A., operation: search, arguments: { x: { split: "{owner}/{repo}" } } } }',
    "owner and repo",
  ],
  ["tools: { a: { usecase: A., operation: listNotes, arguments: { page: { enum: [x] } } } }", "does not fit"],
  ["tools: { a: { usecase: A., operation: listNotes, unwrap: note } }", 'has an object "note"'],
])("%s is an error", (line, message) => {
  expect(problemsOf({ spec, manifest: `catalog: true\n${line}` })).toEqual([
    expect.stringContaining(message),
  ]);
});

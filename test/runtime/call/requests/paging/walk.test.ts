import { expect, onTestFinished, test } from "vitest";
import { type Received, Reply, startApi } from "../../../../support/api.js";
import { startRuntime } from "../../../../support/runtime.js";

const ROWS = Array.from({ length: 5 }, (_, index) => ({ id: index + 1 }));
const from = (start: unknown) => ROWS.slice(Number(start ?? 0), Number(start ?? 0) + 2);
const after = (start: unknown) =>
  Number(start ?? 0) + 2 < ROWS.length ? String(Number(start ?? 0) + 2) : null;
const linked = (start: unknown, url: string) =>
  new Reply(200, from(start), after(start) ? { link: `<${url}${after(start)}>; rel="next"` } : {});

const [text, integer] = [{ type: "string" }, { type: "integer" }];
const list = { type: "array", items: { properties: { id: integer } } };

function start(parameters: object, schema: object, answer: (request: Received) => unknown, operations = {}) {
  const get = {
    operationId: "listRows",
    parameters: Object.entries(parameters).map(([name, type]) => ({ name, in: "query", schema: type })),
    responses: { 200: { description: "OK", content: { "application/json": { schema } } } },
  };
  const tools = {
    page: { usecase: "A page.", operation: "listRows" },
    all: { usecase: "All.", steps: [{ id: "rows", operation: "listRows", paginate: true }] },
  };
  return startRuntime({ spec: { paths: { "/rows": { get } } }, manifest: { tools, operations }, answer });
}

const STYLES: Record<string, Parameters<typeof start>> = {
  "page numbers": [
    { page: integer },
    { properties: { total: integer, rows: list } },
    ({ query }) => ({ total: 5, rows: from((Number(query.page ?? 1) - 1) * 2) }),
  ],
  "page numbers from 0, no total": [
    { page: { ...integer, minimum: 0 }, size: { ...integer, default: 2 } },
    list,
    ({ query }) => from(Number(query.page ?? 0) * 2),
  ],
  "a page size below the one asked for": [
    { page: integer, limit: { ...integer, maximum: 100 } },
    list,
    ({ query }) => from((Number(query.page ?? 1) - 1) * 2),
  ],
  offsets: [
    { offset: integer, limit: integer },
    { properties: { total: integer, items: list } },
    ({ query }) => ({ total: 5, items: from(query.offset) }),
  ],
  cursors: [
    { cursor: text },
    { properties: { next_cursor: text, data: list } },
    ({ query }) => ({ data: from(query.cursor), next_cursor: after(query.cursor) }),
  ],
  "last ID": [
    { starting_after: integer },
    { properties: { has_more: { type: "boolean" }, data: list } },
    ({ query }) => ({ data: from(query.starting_after), has_more: after(query.starting_after) !== null }),
  ],
  "a Link that arguments can say": [
    { skip: integer },
    list,
    ({ query }) => linked(query.skip, "/rows?skip="),
  ],
  "a Link that they cannot": [{}, list, ({ query }) => linked(query.opaque, "/rows?opaque=")],
  "the manifest's own": [
    { at: text },
    {},
    ({ query }) => ({ found: { rows: from(query.at) }, onward: after(query.at) }),
    { listRows: { items: "found.rows", paging: { style: "cursor", argument: "at", next: "onward" } } },
  ],
};

test.each(Object.keys(STYLES))("%s: hints and paginate both reach every item once", async (style) => {
  const { call, follow } = await start(...STYLES[style]);
  let result = await call("page");
  expect(result.page.returned).toBe(2);
  const rows = [...result.data];
  for (let pages = 0; pages < 5; pages++) {
    const more = result.next?.find(({ tool, why }) => tool === "page" && /more|next page/.test(why));
    if (!more) break;
    result = await follow(more);
    rows.push(...result.data);
  }
  expect(rows).toEqual(ROWS);
  expect((await call("all")).data).toEqual(ROWS);
});

test("a result says how much there is", async () => {
  expect(await (await start(...STYLES.offsets)).call("page")).toEqual({
    summary: "Found 2 of 5 rows.",
    data: from(0),
    page: { returned: 2, total: 5 },
    next: [{ tool: "page", arguments: { offset: 2 }, why: "3 more." }],
  });
});

test("a next page on another origin is not followed", async () => {
  const other = await startApi(() => ROWS);
  onTestFinished(other.close);
  const { call } = await start({}, list, () => linked(0, `${other.url}/rows?at=`));
  for (const tool of ["page", "all"]) {
    const { warnings, next } = await call(tool);
    expect(warnings[0]).toContain("another origin");
    expect(next).toBeUndefined();
  }
  expect(other.requests).toEqual([]);
});

test("an API that ignores its paging argument is not read for ever", async () => {
  const { call, api } = await start({ page: integer }, list, () => from(0));
  const { data, warnings } = await call("all");
  expect(data).toEqual(from(0));
  expect(warnings).toEqual([expect.stringContaining("the same page again")]);
  expect(api.requests).toHaveLength(3);
});

test("a refusal of the page after the last ends the list", async () => {
  const { call } = await start({ page: integer }, list, ({ query }) => (query.page ? undefined : from(0)));
  expect((await call("all")).data).toEqual(from(0));
});

test("a later page of unknown size does not claim how many follow", async () => {
  const { next } = await (await start(...STYLES["page numbers"])).call("page", { page: 3 });
  expect(next.map(({ why }) => why)).toEqual(["There may be more."]);
});

const numbered = (count: number) => Array.from({ length: count }, (_, index) => ({ id: index + 1 }));
const envelope = { properties: { total: integer, rows: list } };

test("a walk finds out once that pages count from 0, and later hints know it", async () => {
  const { call, api } = await start({ page: integer }, envelope, ({ query }) => ({
    total: 5,
    rows: from(Number(query.page ?? 0) * 2),
  }));
  expect((await call("all")).data).toEqual(ROWS);
  expect(api.requests.map(({ query }) => query.page)).toEqual([undefined, "1", "2"]);
  expect((await call("page")).next[0].arguments).toEqual({ page: 1 });
});

test("a size above a maximum that the spec does not state is given up", async () => {
  const { call, api } = await start({ offset: integer, limit: integer }, envelope, ({ query }) =>
    query.limit ? new Reply(400, { message: "Too many." }) : { total: 5, rows: from(query.offset) },
  );
  expect((await call("all")).data).toEqual(ROWS);
  expect(api.requests.map(({ query }) => query.limit)).toEqual(["100", undefined, undefined, undefined]);
});

test("a total that is only the page's length does not end the list", async () => {
  const { call } = await start({ offset: integer }, list, ({ query }) => {
    const rows = numbered(23).splice(Number(query.offset ?? 0), 10);
    return new Reply(200, rows, { "x-total-count": String(rows.length) });
  });
  expect((await call("all")).data).toEqual(numbered(23));
});

test("the page that an OData link leads to is the last if it has no link", async () => {
  const schema = { properties: { value: list, "@odata.nextLink": text } };
  const { call, follow, api } = await start({ $top: integer, $skip: integer }, schema, ({ query }) =>
    query.$skiptoken ? { value: from(2) } : { value: from(0), "@odata.nextLink": "/rows?$skiptoken=k" },
  );
  const last = await follow((await call("page", { top: 2 })).next[0]);
  expect([last.data, last.next]).toEqual([from(2), undefined]);
  expect((await call("all")).data).toEqual(ROWS.slice(0, 4));
  // In OData, $top would cut the whole list.
  expect(api.requests.slice(2).map(({ query }) => query)).toEqual([{}, { $skiptoken: "k" }]);
});

test("a link to a host behind a proxy is followed by its arguments, on the API's own origin", async () => {
  const other = await startApi(() => ROWS);
  onTestFinished(other.close);
  const { call } = await start({ cursor: text }, list, ({ query }) =>
    linked(query.cursor, `${other.url}/internal/rows?cursor=`),
  );
  expect((await call("all")).data).toEqual(ROWS);
  expect(other.requests).toEqual([]);
});

test.each<[string, Parameters<typeof start>, string]>([
  [
    "a full list with no next page",
    [{ limit: { ...integer, maximum: 2, default: 2 } }, list, () => from(0)],
    "has no next page",
  ],
  [
    "more, but no cursor",
    [{ cursor: text }, {}, () => ({ rows: from(0), has_more: true })],
    "not how to get them",
  ],
  ["a full page with no cursor", [{ cursor: text }, list, () => numbered(20)], "where the next one starts"],
  [
    "a search that gave up",
    [{}, envelope, () => ({ rows: [], total: 0, incomplete_results: true })],
    "incomplete",
  ],
])("%s: a page and a walk both say that items may be missing", async (_, setup, reason) => {
  const { call } = await start(...setup);
  for (const tool of ["page", "all"])
    expect((await call(tool)).warnings).toEqual([expect.stringContaining(reason)]);
});

test("no write acts on a list that ended before its total", async () => {
  const get = {
    operationId: "listRows",
    responses: { 200: { content: { "application/json": { schema: envelope } } } },
  };
  const steps = [
    { id: "rows", operation: "listRows", paginate: true },
    { id: "added", operation: "addRow", forEach: "steps.rows" },
  ];
  const { call, api } = await startRuntime({
    spec: { paths: { "/rows": { get, post: { operationId: "addRow" } } } },
    manifest: { tools: { copy: { usecase: "Copy rows.", steps } } },
    answer: () => ({ total: 5, rows: from(0) }),
  });
  expect(await call("copy")).toMatchObject({
    isError: true,
    message: expect.stringContaining("Only 2 items of listRows were read (of 5)"),
  });
  expect(api.requests.map(({ method }) => method)).toEqual(["GET"]);
});

test("a list of one page does not teach the wrong first page", async () => {
  let rows = from(0);
  const { call } = await start({ page: integer, limit: integer }, list, ({ query }) => {
    const page = Math.min(Number(query.page ?? 0), Math.ceil(rows.length / 2) - 1);
    return rows.slice(page * 2, page * 2 + 2);
  });
  expect((await call("all")).data).toEqual(from(0));
  rows = ROWS;
  expect((await call("all")).data).toEqual(ROWS);
});

test.each<[string, Parameters<typeof start>]>([
  [
    "a cursor of 0",
    [
      { cursor: integer },
      { properties: { next_cursor: integer, rows: list } },
      ({ query }) => ({ rows: from(query.cursor), next_cursor: Number(after(query.cursor)) }),
    ],
  ],
  [
    "an empty page that still has a link",
    [
      { offset: integer },
      list,
      ({ query }) =>
        new Reply(200, from(query.offset), {
          link: `</rows?offset=${Number(query.offset ?? 0) + 2}>; rel=next`,
        }),
    ],
  ],
])("%s ends the list", async (_, setup) => {
  const { data, warnings } = await (await start(...setup)).call("all");
  expect([data, warnings]).toEqual([ROWS, undefined]);
});

test("a name on a later page is found through a required object of paging members", async () => {
  const pageable = {
    name: "pageable",
    in: "query",
    required: true,
    schema: { properties: { page: integer, size: integer } },
  };
  const named = ROWS.map(({ id }) => ({ id, name: `Row ${id}` }));
  const schema = {
    properties: { content: { type: "array", items: { properties: { id: integer, name: text } } } },
  };
  const { call, api } = await startRuntime({
    spec: {
      paths: {
        "/rows": {
          get: {
            operationId: "listRows",
            parameters: [pageable],
            responses: { 200: { content: { "application/json": { schema } } } },
          },
        },
        "/rows/{row_id}": {
          get: { operationId: "getRow", parameters: [{ name: "row_id", in: "path", schema: integer }] },
        },
      },
    },
    manifest: {
      entities: { row: { search: "listRows" } },
      tools: { get: { usecase: "Read a row.", operation: "getRow" } },
    },
    answer: ({ query: { page = 0 } }) => ({
      content: named.slice(page * 2, page * 2 + 2),
      number: Number(page),
      totalPages: 3,
    }),
  });
  await call("get", { row_id: "Row 3" });
  expect(api.requests.at(-1).path).toBe("/rows/3");
});

import { expect, onTestFinished, test } from "vitest";
import { type Received, Reply, startApi } from "../../../support/api.js";
import { startRuntime } from "../../../support/runtime.js";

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
  expect((await call("all")).data).toEqual(from(0));
  expect(api.requests).toHaveLength(2);
});

test("a refusal of the page after the last ends the list", async () => {
  const { call } = await start({ page: integer }, list, ({ query }) => (query.page ? undefined : from(0)));
  expect((await call("all")).data).toEqual(from(0));
});

test("a later page of unknown size does not claim how many follow", async () => {
  const { next } = await (await start(...STYLES["page numbers"])).call("page", { page: 3 });
  expect(next.map(({ why }) => why)).toEqual(["There may be more."]);
});

import { expect, test } from "vitest";
import { Reply } from "../../../../support/api.js";
import { startRuntime } from "../../../../support/runtime.js";

const ROWS = Array.from({ length: 45 }, (_, index) => ({ id: index + 1, hours: 1 }));
const takeFrom = (start: number) => ROWS.slice(start, start + 10);
const page = { name: "page", schema: { type: "integer", default: 1 } };
const required = (name: string) => ({ name, required: true, schema: { type: "integer" } });

async function start(parameters: object[], answer, manifest = {}) {
  const schema = { properties: { rows: { type: "array", items: { type: "object" } } } };
  const get = {
    operationId: "listRows",
    parameters: parameters.map((parameter) => ({ in: "query", ...parameter })),
    responses: { 200: { description: "OK", content: { "application/json": { schema } } } },
  };
  const { call, api } = await startRuntime({
    spec: { paths: { "/rows": { get } } },
    manifest: { ...manifest, tools: { find: { usecase: "Find.", operation: "listRows", aggregate: true } } },
    answer: ({ query }) => answer(query),
  });
  return { api, find: (values = {}) => call("find", { sum: ["hours"], ...values }) };
}

test.each([
  {
    api: "drops a row from a page after counting it",
    parameters: [page],
    answer: ({ page = 1 }) => ({ rows: takeFrom((page - 1) * 10).filter(({ id }) => id !== 15) }),
    count: 44,
  },
  {
    api: "requires a page, counted from 0",
    parameters: [required("page")],
    given: { page: 2 },
    answer: ({ page }) => ({ rows: takeFrom(page * 10) }),
  },
  {
    api: "requires a page, and takes 0 for 1",
    parameters: [required("page")],
    given: { page: 2 },
    answer: ({ page }) => ({ rows: takeFrom(Math.max(page - 1, 0) * 10) }),
  },
  {
    api: "requires a page, and refuses 0",
    parameters: [required("page")],
    given: { page: 1 },
    answer: ({ page }) => (page > 0 ? { rows: takeFrom((page - 1) * 10) } : new Reply(400)),
  },
  {
    api: "requires an offset",
    parameters: [required("offset")],
    given: { offset: 20 },
    answer: ({ offset }) => ({ rows: takeFrom(Number(offset)) }),
  },
  {
    api: "repeats a row with a newly signed URL",
    parameters: [{ name: "cursor", schema: { type: "string" } }],
    answer: ({ cursor = 0 }) => ({
      rows: takeFrom(Number(cursor)).map((row) => ({ ...row, file_url: `/file?signature=${cursor}` })),
      next_cursor: cursor < 35 ? String(Number(cursor) + 9) : null,
    }),
  },
  {
    api: "gives the rows of each day the same IDs",
    parameters: [page],
    answer: ({ page = 1 }) => ({
      rows: page < 3 ? takeFrom(page * 5).map((row) => ({ ...row, day: page })) : [],
    }),
    count: 20,
  },
  {
    api: "ends with a message",
    parameters: [page],
    answer: ({ page = 1 }) => (page > 5 ? { message: "No more." } : { rows: takeFrom((page - 1) * 10) }),
  },
])("a total is right where the API $api", async ({ parameters, answer, given, count = 45 }) => {
  const { find } = await start(parameters, answer);
  expect((await find(given)).data).toEqual([{ count, hours: count }]);
});

test("a message in place of a page is not the end of the list", async () => {
  const { find } = await start([page], ({ page = 1 }) =>
    page > 2 ? { message: "Slow down" } : { rows: takeFrom((page - 1) * 10) },
  );
  expect(await find()).toMatchObject({ isError: true, message: expect.stringContaining("Slow down") });
});

test("a page size that the manifest fixes is kept", async () => {
  const { find, api } = await start(
    [page, { name: "per_page", schema: { type: "integer" } }],
    ({ page = 1 }) => ({ rows: takeFrom((page - 1) * 10) }),
    { arguments: { per_page: { fixed: 10 } } },
  );
  await find();
  expect(new Set(api.requests.map(({ query }) => query.per_page))).toEqual(new Set(["10"]));
});

test.each([
  ["id == `9007199254740993`", ["9007199254740993"]],
  ["id > 9007199254740992", ["9007199254740993"]],
  ["id <= `9007199254740992`", ["9007199254740992"]],
])("where %s keeps every digit, and a filter may start from the API's key", async (where, ids) => {
  const { find } = await start([], () => ({ rows: [{ id: 2n ** 53n }, { id: 2n ** 53n + 1n }] }));
  expect((await find({ where, sum: [], response_filter: "rows[].id" })).data).toEqual(ids);
  expect((await find({ where, sum: [], response_filter: "data[].id" })).data).toEqual(ids);
});

test("length(@) counts rows, and not the keys of their envelope", async () => {
  const { find } = await start([], () => ({ rows: takeFrom(0) }));
  expect((await find({ sum: [], response_filter: "length(@)" })).data).toBe(10);
  expect((await find({ sum: [], where: "id < 4", response_filter: "length(@)" })).data).toBe(3);
});

import { expect, test } from "vitest";
import { integer, list, object, ref, text } from "../../../infer/spec.js";
import { startServer } from "../hints/server.js";

const operations = {
  "GET /tasks": { query: { page: integer } },
  "POST /tasks": { answer: ref("Task") },
  "GET /tasks/{id}": { answer: ref("Task") },
};
const start = () =>
  startServer({
    operations,
    schemas: { Task: object({ id: integer, state: text }) },
    tools: { find: "GET /tasks", read: "GET /tasks/{id}", add: "POST /tasks" },
  });
const rows = [
  { id: 1, state: "open" },
  { id: 2, state: "done" },
  { id: 3, state: "open" },
];
const [BARE, WRAPPED, OWN_DATA] = [rows, { total: 3, tasks: rows }, { has_more: false, data: rows }];

test.each<[string, unknown, unknown]>([
  ["data[?state=='done']", BARE, [rows[1]]],
  ["[?state=='done']", BARE, [rows[1]]],
  ["data[?state=='done']", WRAPPED, [rows[1]]],
  ["tasks[?state=='done']", WRAPPED, [rows[1]]],
  ["[?state=='done'].id", WRAPPED, [2]],
  ["data[?state=='done'].{n: id}", OWN_DATA, [{ n: 2 }]],
  ["data[?state=='done'] | [0].id", WRAPPED, 2],
  ["sort_by(data, &state)[:1].state", WRAPPED, ["done"]],
])("the summary and hints of %s are about the row that it kept", async (filter, reply, data) => {
  const result = await (await start()).send("find", { response_filter: filter }, reply);
  expect(result.data).toEqual(data);
  expect(result.summary).toMatch(/^Kept 1 of (this page's )?3 tasks/);
  expect(result.next[0]).toMatchObject({ tool: "read", arguments: { id: "2" } });
});

test.each<[string, unknown, unknown]>([
  ["length(data[?state=='open'])", BARE, 2],
  ["length([?state=='open'])", WRAPPED, 2],
  ["{all: total, first: data[0].id}", WRAPPED, { all: 3, first: 1 }],
  ["total", WRAPPED, 3],
  [
    "[].data",
    [
      { id: 1, data: "x" },
      { id: 2, data: "y" },
    ],
    ["x", "y"],
  ],
  [
    "[?data=='y'].data | length(@)",
    [
      { id: 1, data: "x" },
      { id: 2, data: "y" },
    ],
    1,
  ],
])("%s gives its value", async (filter, reply, data) => {
  expect((await (await start()).send("find", { response_filter: filter }, reply)).data).toEqual(data);
});

test("a filter that keeps no row says so, and hints at none", async () => {
  const { send } = await start();
  const none = await send("find", { response_filter: "data[?state=='lost']" }, WRAPPED);
  expect(none).toMatchObject({ summary: "Kept 0 of 3 tasks.", data: [] });
  expect(none.warnings[0]).toContain("a row has id and state");
  const count = await send("find", { response_filter: "length(data)" }, WRAPPED);
  expect(count.summary).toBe("Filtered 3 tasks.");
  expect([none.next, count.next]).toEqual([undefined, undefined]);
});

test("a filter of one page says that there are more, and goes with the next page", async () => {
  const filter = { response_filter: "data[?state=='done']" };
  const { summary, next } = await (await start()).send("find", filter, { total: 9, tasks: rows });
  expect(summary).toBe("Kept 1 of this page's 3 tasks; there are 9 in all.");
  expect(next.at(-1).arguments).toEqual({ page: 2, ...filter });
});

test("hints are about the kept rows of a list inside the response", async () => {
  const { send } = await startServer({
    operations: {
      ...operations,
      "GET /overview": { answer: object({ late: list(ref("Task")), soon: list(ref("Task")) }) },
    },
    schemas: { Task: object({ id: integer, state: text }) },
  });
  const reply = { late: rows, soon: [{ id: 4, state: "open" }] };
  const { next } = await send("GET /overview", { response_filter: "data.late[?state=='done']" }, reply);
  expect(next.map((hint) => hint.arguments.arguments)).toEqual([{ id: "2" }]);
});

test("a write lists the filter, and takes it over either view", async () => {
  const { send, runtime } = await start();
  for (const filter of ["id", "data.id"])
    expect((await send("add", { response_filter: filter }, rows[0])).data).toBe(1);
  expect((await send("add", { response_filter: "data.id" }, { data: rows[0] })).data).toBe(1);
  expect((await send("add", { response_filter: "data.data.id" }, { data: rows[0] })).data).toBe(1);
  const writes = runtime.listTools().filter(({ annotations }) => !annotations.readOnlyHint);
  expect(writes.map(({ inputSchema }) => "response_filter" in inputSchema.properties)).toEqual([true, true]);
});

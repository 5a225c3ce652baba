import { expect, test } from "vitest";
import { Reply } from "../../../support/api.js";
import { compiled, problemsOf, startRuntime } from "../../../support/runtime.js";

const [text, integer] = [{ type: "string" }, { type: "integer" }];
const person = { properties: { id: integer, name: text } };
const ticket = {
  properties: {
    id: integer,
    title: text,
    state: { enum: ["open", "closed"] },
    assignee: person,
    labels: { type: "array", items: person },
    hours: { type: "number" },
    due: { ...text, format: "date" },
    archived: { type: "boolean" },
  },
};
const json = (schema: object) => ({
  200: { description: "OK", content: { "application/json": { schema } } },
});
const query = (name: string, schema: object) => ({ name, in: "query", schema });
const spec = {
  paths: {
    "/tickets": {
      get: {
        operationId: "listTickets",
        parameters: [
          query("page", { ...integer, default: 1 }),
          query("limit", integer),
          query("where", text),
        ],
        responses: json({ type: "array", items: ticket }),
      },
    },
    "/tickets/{id}": {
      get: {
        operationId: "getTicket",
        parameters: [{ name: "id", in: "path", schema: integer }],
        responses: json(ticket),
      },
    },
  },
};

const [ada, bo] = [
  { id: 1, name: "Ada" },
  { id: 2, name: "Bo" },
];
const [bug, ui] = [
  { id: 1, name: "bug" },
  { id: 2, name: "ui" },
];
const TICKETS = [
  {
    id: 1,
    title: "A",
    state: "open",
    assignee: bo,
    labels: [bug, ui],
    hours: "0.10",
    due: "2026-01-05",
    lines: [
      { sku: "x", qty: 1 },
      { sku: "y", qty: 2 },
      { sku: "x", qty: 4 },
    ],
  },
  {
    id: 2,
    title: "B",
    state: "open",
    assignee: ada,
    labels: [bug],
    hours: 0.2,
    due: "2026-02-01",
    lines: [{ sku: "y", qty: 8 }],
  },
  { id: 3, title: "C", state: "closed", assignee: ada, labels: [], hours: "12", due: null },
  { id: 4, title: "D", state: "closed", assignee: null, labels: null, hours: null },
  { id: 5, title: "E", state: "open", assignee: ada, labels: [bug], hours: 3 },
];

const manifest = (tool: object = {}) => ({
  tools: {
    find: { usecase: "Find tickets.", lookup: ["listTickets", "getTicket"], aggregate: true, ...tool },
  },
});

/** The server gives two tickets a page, whatever it is asked for. */
async function start({ total = TICKETS.length, tool = {} } = {}) {
  const answer = ({ query: { page = 1 } }) =>
    new Reply(200, TICKETS.slice((Number(page) - 1) * 2, Number(page) * 2), {
      "x-total-count": String(total),
    });
  const { call, api } = await startRuntime({ spec, manifest: manifest(tool), answer });
  return { find: (values: object) => call("find", values), api };
}

test("group_by and sum cover every page, largest count first", async () => {
  const { find } = await start({ tool: { fields: ["title"], summary: "Some tickets." } });
  expect(await find({ group_by: ["assignee.name"], sum: ["hours"], page: 3, limit: 1 })).toEqual({
    summary: "Counted all 5 tickets by assignee.name, in 3 groups.",
    data: [
      { "assignee.name": "Ada", count: 3, hours: 15.2 },
      { "assignee.name": "Bo", count: 1, hours: 0.1 },
      { "assignee.name": null, count: 1, hours: 0 },
    ],
  });
});

test.each<[object, object[]]>([
  [{ sum: "hours", where: "id <= 2" }, [{ count: 2, hours: 0.3 }]],
  [{ sum: ["hours"], where: "id > 9" }, [{ count: 0, hours: 0 }]],
  [
    { group_by: ["labels.name"] },
    [
      { "labels.name": "bug", count: 3 },
      { "labels.name": null, count: 2 },
      { "labels.name": "ui", count: 1 },
    ],
  ],
  [
    { group_by: "state, assignee", where: "assignee.id == 1" },
    [
      { state: "open", assignee: "Ada", count: 2 },
      { state: "closed", assignee: "Ada", count: 1 },
    ],
  ],
  [
    { group_by: ["lines[].sku"], sum: ["lines.qty", "hours"], where: "lines" },
    [
      { "lines[].sku": "x", count: 2, "lines.qty": 5, hours: 0.1 },
      { "lines[].sku": "y", count: 2, "lines.qty": 10, hours: 0.3 },
    ],
  ],
])("%j", async (values, rows) => expect((await (await start()).find(values)).data).toEqual(rows));

test.each<[string, number[]]>([
  ["state == 'open' && contains(labels[].name, 'bug') && hours > `0.15`", [2, 5]],
  ['state == "closed"', [3, 4]],
  ["state = 'closed'", [3, 4]],
  ["[?assignee == null]", [4]],
  ["!labels", [3, 4]],
  ["labels[?name == 'ui']", [1]],
  ["due < '2026-02'", [1]],
  ["hours == 12 || id == '1'", [1, 3]],
  ["starts_with(lower(assignee.name), 'b')", [1]],
])("where %s gives the items that match", async (where, ids) => {
  const { summary, data, warnings } = await (await start()).find({ where });
  expect(data.map(({ id }) => id)).toEqual(ids);
  expect([summary, warnings]).toEqual([`Found ${ids.length} of 5 tickets matching where.`, undefined]);
});

test.each<[object, string]>([
  [{ where: "stat == 'open'" }, 'Did you mean "state"?'],
  [{ where: "!asignee" }, 'Did you mean "assignee"?'],
  [{ where: "assignee.title == 'Ada'" }, "only id and name"],
  [{ where: "state == open" }, "single quotes"],
  [{ where: "labels.name == 'bug'" }, "from a list"],
  [{ where: "labels[].name == 'bug'" }, "contains("],
  [{ where: "contains(labels, 'bug')" }, "one of its fields"],
  [{ where: "assignee == 'Ada'" }, "one of its fields"],
  [{ where: "due > '7d'" }, "2026-01-05"],
  [{ where: "state == 'open' and id > 1" }, "&&"],
  [{ where: "'state == open'" }, "only a value"],
  [{ group_by: ["assignee.nmae"] }, 'Did you mean "name"?'],
  [{ group_by: ["state.name"] }, "has no fields"],
  [{ sum: ["hour"] }, 'Did you mean "hours"?'],
  [{ sum: ["title"] }, "no number"],
])("%j is an error, not a wrong number", async (values, problem) => {
  expect(await (await start()).find(values)).toMatchObject({
    errorCategory: "validation",
    issues: [{ argument: Object.keys(values)[0], problem: expect.stringContaining(problem) }],
  });
});

test("a field of the spec that no item has, or a text that no item holds, gives a warning", async () => {
  const { find } = await start();
  const sparse = await find({ where: "!archived" });
  expect([sparse.data.length, sparse.warnings]).toEqual([5, [expect.stringContaining('"archived"')]]);
  const { data, warnings } = await find({ where: "state == 'Open'" });
  expect([data, warnings]).toEqual([[], [expect.stringContaining('only "open" and "closed"')]]);
});

test("a total that cannot cover every item is an error", async () => {
  const short = await (await start({ total: 7 })).find({ sum: ["hours"] });
  expect(short).toMatchObject({ isError: true, message: expect.stringContaining("Only 5 items") });

  const { find, api } = await start({ tool: { maxRequests: 2 } });
  expect(await find({ sum: ["hours"] })).toMatchObject({
    isError: true,
    message: expect.stringContaining("budget"),
  });
  expect(api.requests).toHaveLength(1);
});

test("without the three arguments the tool reads one page, and the API's own where is query_where", async () => {
  const { find, api } = await start();
  expect((await find({ query_where: "x", where: "", group_by: [] })).page).toEqual({ returned: 2, total: 5 });
  expect(api.requests.map(({ query }) => query)).toEqual([{ where: "x" }]);
});

test("the arguments' descriptions name the item's fields", () => {
  const { properties } = compiled({ spec, manifest: manifest() }).plan.tools[0].definition.inputSchema;
  expect(properties.where.description).toContain("contains(labels[].name,'y')");
  expect(properties.group_by.description).toContain("state, assignee.name, labels[].name");
  expect(properties.sum.description).toMatch(/ hours$/);
});

test.each([
  [{ lookup: undefined, operation: "getTicket" }, "needs an operation that reads a list"],
  [{ result: "${{ steps.main }}" }, "does not go with `result`"],
])("%j does not compile", (tool, message) => {
  expect(problemsOf({ spec, manifest: manifest(tool) })).toEqual([expect.stringContaining(message)]);
});

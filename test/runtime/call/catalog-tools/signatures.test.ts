import { expect, test } from "vitest";
import { countTokens } from "../../../../src/runtime/text/count-tokens.js";
import { compiled, startRuntime } from "../../../support/runtime.js";
import { startTracker } from "../scripts/tracker.js";
import { TRACKER } from "../scripts/tracker-spec.js";

const ask = async ({ call }, ...queries) => (await call("search_operations", { queries })).data;
const range = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, at) => make(at)));

/** An API whose operations each take and return this schema. */
function specWith(schema, { schemas = {}, count = 1 } = {}) {
  const content = { "application/json": { schema } };
  const operation = (at) => ({
    operationId: `save${at}`,
    requestBody: { content },
    responses: { 200: { description: "OK", content } },
  });
  return { paths: range(count, (at) => [`/things${at}`, { post: operation(at) }]), components: { schemas } };
}
const startWith = (...values) =>
  startRuntime({ spec: specWith(...values), manifest: { catalog: true, scripts: true } });

test("each query gets its best match's signature, and a shared type is declared once", async () => {
  const tracker = await startTracker({
    manifest: { entities: { user: { search: "users/list-all", labels: ["name"], holds: ["assignee_id"] } } },
  });
  const { operations, types } = await ask(
    tracker,
    "list tickets",
    "getTicket",
    "list users",
    "show all tickets",
    "zebra",
  );
  expect(operations[0]).toEqual({
    query: "list tickets",
    summary: "List tickets.",
    tool: "run_read_operation",
    signature:
      "api.listTickets({state?: 'open' | 'closed', assignee_id?: NameOrId, since?: string /* date, or '7d' */, tags?: string /* Tags separated by commas */, page?: number, per_page?: number}): Ticket[]",
    paged: true,
    others: expect.stringContaining("deleteTicket(id)"),
  });
  expect(operations.slice(1)).toMatchObject([
    { signature: "api.getTicket({id: number}): Ticket" },
    { signature: "api['users/list-all'](): User[]" },
    { sameAs: "listTickets" },
    { problem: expect.stringContaining("No operation") },
  ]);
  expect(types).toBe(
    "type NameOrId = string | number; type Ticket = {id: number, title: string, state: string, hours: number, closed_by: User}; type User = {id: string, name: string}",
  );
});

test("a signature shows what the call takes: nothing withheld or fixed, and a restricted operation's own tool", async () => {
  const tools = {
    find: { usecase: "Find.", operation: "listTickets", arguments: { tags: { hidden: true } } },
    edit_first: { usecase: "Edit.", operation: "updateTicket", arguments: { id: { fixed: 1 } } },
  };
  const tracker = await startTracker({
    manifest: { tools, arguments: { per_page: { fixed: 20 } } },
    variables: {},
  });
  const [list, edit] = (await ask(tracker, "listTickets", "updateTicket")).operations;
  expect(list.signature).not.toMatch(/tags|per_page/);
  expect(edit).toMatchObject({
    tool: "edit_first",
    signature: expect.stringMatching(/^edit_first\(\{title\?/),
  });
});

test("search offers neither what the caller may not run, nor a workflow for one of its steps", async () => {
  const steps = [
    { id: "a", operation: "createTicket" },
    { id: "b", operation: "updateTicket", with: { id: 1 } },
  ];
  const tracker = await startTracker({
    manifest: { tools: { file: { usecase: "File.", confirm: true, steps } } },
  });
  const found = [
    await ask(tracker, "update a ticket"),
    (await tracker.call("search_operations", { query: "update a ticket" })).data,
  ];
  expect(JSON.stringify(found)).not.toMatch(/"tool":"file"/);
  const reader = await startTracker({ variables: { READ_ONLY: "true" } });
  expect(
    JSON.stringify((await ask(reader, "deleteTicket")).operations.map(({ query, ...rest }) => rest)),
  ).not.toContain("deleteTicket");
});

test("between operations that match alike, search prefers the one that a listed tool calls by that name", async () => {
  const find = async (first, second) => {
    const tools = {
      save_thing: { usecase: "Save.", operation: first },
      other: { usecase: "Other.", operation: second },
    };
    const server = await startRuntime({
      spec: specWith({}, { count: 3 }),
      manifest: { catalog: true, tools },
    });
    return (await server.call("search_operations", { query: "save thing" })).data.map(
      ({ operation }) => operation,
    );
  };
  expect(await find("save2", "save1")).toEqual(["save2", "save1", "save0"]);
  expect(await find("save1", "save2")).toEqual(["save1", "save2", "save0"]);
});

test("a note on syntax is kept from far into a long description, and spec text stays inside its comment", async () => {
  const description = `${"This is a rather long story about nothing. ".repeat(9)}Write it as \`field:value\` */ here.`;
  const [{ signature }] = (
    await ask(await startWith({ properties: { "it's": { type: "string", description } } }), "save0")
  ).operations;
  expect(signature).toContain("`field:value` * / here");
});

test("schemas that refer to themselves are printed", async () => {
  const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
  const schemas = {
    Node: { properties: { parent: ref("Node"), list: ref("List") } },
    List: { anyOf: [{ type: "array", items: ref("List") }, { type: "string" }] },
  };
  const { types } = await ask(await startWith(ref("Node"), { schemas }), "save0");
  expect(types).toMatch(/type NodeInput = \{parent\?: NodeInput, list\?: /);
});

test.each([
  ["many fields", () => ({ type: "string" })],
  ["long notes", (at) => ({ type: "string", description: `Use \`a:${at}\` or so. `.repeat(20) })],
  [
    "notes in Japanese",
    () => ({ type: "string", description: "形式は`名前:値`で、複数の場合は読点で区切ります。".repeat(8) }),
  ],
  ["long enums", (at) => ({ enum: Array.from({ length: 200 }, (_, one) => `XQ${at}_${one}Z`) })],
  [
    "nested objects",
    (at) => ({
      properties: range(40, (one) => [
        `part${at}x${one}`,
        { properties: range(9, (n) => [`n${n}`, { type: "number" }]) },
      ]),
    }),
  ],
])(
  "three operations with %s fit 1,500 tokens, keep what is required, and say what is cut",
  async (_, make) => {
    const schema = { required: ["field_79"], properties: range(80, (at) => [`field_${at}`, make(at)]) };
    const { runtime } = await startWith(schema, { count: 3 });
    const { text } = (await runtime.callTool("search_operations", { queries: ["save0", "save1", "save2"] }))
      .content[0];
    expect(await countTokens(text)).toBeLessThanOrEqual(1500);
    for (const { signature } of JSON.parse(text).data.operations) {
      expect(signature).toContain("field_79: ");
      expect(signature).toMatch(/\/\* \+\d+ \*\//);
    }
  },
);

test("the run tools name every operation that fits, or else those of the listed tools", () => {
  const names = (spec, more = {}) =>
    compiled({ spec, manifest: { catalog: true, scripts: true, ...more } })
      .plan.tools.filter(({ catalog }) => catalog === "run")
      .map(({ definition }) => definition.inputSchema.properties.operation.description);
  expect(names(TRACKER, { exclude: ["* /hooks"] })).toEqual([
    "ticket: listTickets, getTicket; user: users/list-all",
    "ticket: createTicket, updateTicket",
    "ticket: deleteTicket",
  ]);
  const tools = { save: { usecase: "Save.", operation: "save7" } };
  expect(names(specWith({}, { count: 300 }), { tools })).toEqual([
    expect.stringMatching(/^Among others, [^,]+: save7$/),
  ]);
});

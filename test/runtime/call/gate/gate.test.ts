import { afterEach, describe, expect, test, vi } from "vitest";
import { Reply } from "../../../support/api.js";
import { startRuntime } from "../../../support/runtime.js";
import { startTracker } from "../../../support/start-tracker.js";

afterEach(() => vi.useRealTimers());

const LIST = "{ id: old, operation: listTickets }";
const CREATE = "{ id: made, operation: createTicket, with: { title: New } }";
const PURGE = '{ id: gone, operation: bulkDeleteTickets, with: { ticket_ids: "${{ steps.old[].id }}" } }';
const NOTE_EACH =
  '{ id: told, forEach: steps.old, operation: addNote, with: { ticket_id: "${{ item.id }}", text: Hi } }';
const NOTE_MADE =
  '{ id: noted, operation: addNote, with: { ticket_id: "${{ steps.made.id }}", text: "See #${{ steps.made.id }}." } }';
const steps = (...all: string[]) => `steps: [${all.join(", ")}]`;
const approving = (token: string, granted = true) => ({ canAsk: true, approval: { token, granted } });

describe("only what was shown is sent", () => {
  test("if a body has changed since the preview, the token gets a new preview", async () => {
    const { run, follow, tracker, api } = await startTracker(steps(LIST, PURGE), { count: 1 });
    const { next, summary } = await run();
    expect(summary).toContain('Delete several tickets: ticket "Ticket 1".');
    tracker.tickets.set(2, { id: 2, title: "Payroll" });
    const again = await follow(next[0]);
    expect(again).toMatchObject({ errorCategory: "conflict", outcome: "not_applied" });
    expect(again.data.requests[0].body).toEqual({ ticket_ids: [1, 2] });
    expect(api.writes()).toEqual([]);
    await follow(again.next[0]);
    expect(api.writes().map(({ body }) => body)).toEqual([{ ticket_ids: [1, 2] }]);
  });

  test("shown requests match in any order, and fewer may be sent", async () => {
    const { run, follow, tracker, sent } = await startTracker(`confirm: true\n${steps(LIST, NOTE_EACH)}`);
    const { next } = await run();
    tracker.intercept = ({ route }) => (route === "GET /tickets" ? [{ id: 3 }, { id: 1 }] : undefined);
    expect((await follow(next[0])).isError).toBeUndefined();
    expect(sent().sort()).toEqual(["POST /tickets/1/notes", "POST /tickets/3/notes"]);
  });

  test("a request that was shown once is not sent twice", async () => {
    const { run, follow, tracker, sent } = await startTracker(`confirm: true\n${steps(LIST, NOTE_EACH)}`);
    const { next } = await run();
    tracker.intercept = ({ route }) => (route === "GET /tickets" ? [{ id: 1 }, { id: 1 }] : undefined);
    expect((await follow(next[0])).errorCategory).toBe("conflict");
    expect(sent()).toEqual([]);
  });

  test("a token binds the call even if the guard has ceased to hold, and still works only once", async () => {
    const { run, follow, tracker, sent } = await startTracker(
      `confirm: "length(steps.old) > \`2\`"\n${steps(LIST, NOTE_EACH)}`,
    );
    const { next } = await run();
    tracker.tickets.clear();
    tracker.tickets.set(7, { id: 7 });
    expect((await follow(next[0])).errorCategory).toBe("conflict");
    expect((await follow(next[0])).errorCategory).toBe("validation");
    expect(sent()).toEqual([]);
  });

  test("a value from an earlier write is shown as such, and needs no second preview, even on resume", async () => {
    const { run, follow, tracker, api } = await startTracker(`confirm: true\n${steps(CREATE, NOTE_MADE)}`);
    const { data, next } = await run();
    expect(data.requests[1].arguments).toEqual({
      ticket_id: "(from the step made)",
      text: "See #(from the step made).",
    });
    tracker.intercept = ({ path }) => (path.endsWith("notes") ? new Reply(409) : undefined);
    const failure = await follow(next[0]);
    tracker.intercept = () => undefined;
    expect((await follow(failure.next[0])).data.text).toBe("See #101.");
    expect(api.writes()).toHaveLength(3);
  });

  test("what a later read supplies stops the run before it, with a new preview", async () => {
    const { run, follow, sent } = await startTracker(steps(CREATE, LIST, PURGE), { count: 1 });
    const stopped = await follow((await run()).next[0]);
    expect(stopped).toMatchObject({
      outcome: "partial",
      completed: [expect.stringContaining("createTicket")],
    });
    expect(stopped.data.requests).toMatchObject([{ body: { ticket_ids: [1, 101] } }]);
    expect(sent()).toEqual(["POST /tickets"]);
    await follow(stopped.next[0]);
    expect(sent()).toEqual(["POST /tickets", "POST /tickets/bulk-delete"]);
  });

  test("a placeholder does not cover a value that a read supplies in the write's place", async () => {
    const { run, follow, tracker, sent } = await startTracker(
      steps(
        LIST,
        '{ id: made, if: "!steps.old", operation: createTicket, with: { title: New } }',
        '{ id: gone, operation: deleteTicket, with: { ticket_id: "${{ steps.made.id || steps.old[0].id }}" } }',
      ),
      { count: 0 },
    );
    const { next } = await run();
    tracker.tickets.set(5, { id: 5 });
    expect((await follow(next[0])).errorCategory).toBe("conflict");
    expect(sent()).toEqual([]);
  });

  test("a foreseen write is shown in the form in which it is sent, and an unfit fallback does no harm", async () => {
    const dated =
      '{ id: b, operation: updateTicket, with: { ticket_id: "${{ steps.made.id }}", due: tomorrow }, fallback: { operation: deleteTicket, with: { ticket_id: "${{ inputs.spare }}" } } }';
    const { run, follow, api } = await startTracker(`inputs: { spare: {} }\n${steps(CREATE, dated)}`);
    const { data, next } = await run();
    expect((await follow(next[0])).isError).toBeUndefined();
    expect(api.writes()[1].body.due).toBe(data.requests[1].arguments.due);
  });

  test.each([
    ["a handler", "handler: run\nrisk: destructive"],
    [
      "a workflow",
      steps(
        "{ id: first, operation: deleteTicket, with: { ticket_id: 99 }, optional: true }",
        LIST,
        '{ id: second, operation: deleteTicket, with: { ticket_id: "${{ steps.old[0].id }}" } }',
      ),
    ],
    [
      "a call over many items",
      `inputs: { id: { type: integer, required: true } }\nmany: id\n${steps(
        '{ id: first, operation: deleteTicket, with: { ticket_id: "${{ inputs.id }}" }, optional: true }',
        LIST,
        '{ id: second, operation: deleteTicket, with: { ticket_id: "${{ steps.old[0].id }}" } }',
      )}`,
      { id: [99] },
    ],
  ])("%s that goes on after a failed write gets a preview of what follows", async (_, tool, values = {}) => {
    const handler = (_, { api }) =>
      api.deleteTicket({ ticket_id: 99 }).catch(() => api.deleteTicket({ ticket_id: 1 }));
    const { run, follow, sent } = await startTracker(tool, { handler });
    const stopped = await follow((await run(values)).next[0]);
    expect(stopped).toMatchObject({ errorCategory: "conflict", outcome: "not_applied" });
    expect(stopped.data.requests).toMatchObject([{ url: expect.stringMatching(/tickets\/1$/) }]);
    expect((await follow(stopped.next[0])).isError).toBeUndefined();
    expect(sent()).toEqual(["DELETE /tickets/99", "DELETE /tickets/1"]);
  });

  test("a fallback is shown with its condition", async () => {
    const { run, follow, tracker, sent } = await startTracker(
      steps(
        "{ id: a, operation: updateTicket, with: { ticket_id: 1, state: closed }, fallback: { operation: deleteTicket, with: { ticket_id: 1 } } }",
      ),
    );
    const { summary, next } = await run();
    expect(summary).toContain('Then: Delete a ticket, if updateTicket fails: ticket "Ticket 1"');
    tracker.intercept = ({ method }) => (method === "PATCH" ? new Reply(409) : undefined);
    await follow(next[0]);
    expect(sent()).toEqual(["PATCH /tickets/1", "DELETE /tickets/1"]);
  });

  test.each([
    ["operation: updateTicket", { ticket_id: 1, due: "in 2 hours" }],
    [steps("{ id: a, operation: updateTicket, with: { ticket_id: 1, due: now } }"), {}],
  ])("a date phrase in %j counts from the preview", async (tool, values) => {
    const { run, follow, api } = await startTracker(`confirm: true\n${tool}`);
    const { data, next } = await run(values);
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 60_000 });
    await follow(next[0]);
    expect(api.writes().map(({ body }) => body)).toEqual([data.requests[0].body]);
  });
});

describe("approval", () => {
  const tool = `approval: "length(steps.old) > \`2\`"\n${steps(LIST, NOTE_EACH)}`;

  test("a refusal stands, though the guard has ceased to hold, and cannot be turned into a yes", async () => {
    const { run, tracker, sent } = await startTracker(tool);
    const { token } = (await run({}, { canAsk: true })).ask;
    tracker.tickets.delete(3);
    expect((await run({}, approving(token, false))).errorCategory).toBe("permission");
    expect((await run({}, approving(token))).isError).toBe(true);
    expect(sent()).toEqual([]);
  });

  test("a yes does not cover what came up while the person read", async () => {
    const { run, follow, tracker, sent } = await startTracker(tool);
    const { token } = (await run({}, { canAsk: true })).ask;
    tracker.tickets.set(4, { id: 4 });
    const { next } = await run({}, approving(token));
    expect((await follow(next[0], { canAsk: true })).ask.message).toContain("/tickets/4/notes");
    expect(sent()).toEqual([]);
  });

  test("the question shortens a long value and drops no field", async () => {
    const { run } = await startTracker("approval: true\noperation: updateTicket");
    const { message } = (
      await run({ ticket_id: 1, title: "word ".repeat(5000), state: "closed" }, { canAsk: true })
    ).ask;
    expect(message).toMatch(
      /^PATCH \S+\/tickets\/1 \{"title":"word .*more characters\)","state":"closed"\}$/m,
    );
    expect(message.length).toBeLessThan(2000);
  });
});

const startPayments = (guard: object) =>
  startRuntime({
    spec: { paths: { "/pay": { post: { operationId: "pay" } } } },
    manifest: {
      tools: {
        pay: {
          usecase: "Pay.",
          inputs: { order: { type: "object" } },
          steps: [{ id: "paid", operation: "pay" }],
          ...guard,
        },
      },
    },
  });

test.each([
  ["O.amount > `100`", { amount: "5000.00" }, true],
  ["O.amount > `100`", { amount: "99.90" }, false],
  ["O.amount > '100'", { amount: "20" }, false],
  ["O.amount > `100`", {}, true],
  ["O.amount > `100`", { amount: "5,000" }, true],
  ["O.amount > `100`", { amount: [5000] }, true],
  ["O.amount < `0`", { amount: null }, true],
  ["O.amount * O.count > `100`", { amount: "2.50", count: 4 }, false],
  ["O.amount * O.count > `100`", { amount: 5 }, true],
  ["O.amount / O.count == `1`", { amount: 5, count: 0 }, true],
  ["abs(O.amount) > `100`", { amount: "-20" }, false],
  ["to_number(O.amount) == `1`", { amount: "all" }, true],
  ["sum(O.lines[].amount) > `100`", { lines: [{ amount: "60" }, { amount: 0 }] }, false],
  ["sum(O.lines[].amount) > `100`", { lines: [{ amount: 60 }, {}] }, true],
  ["max(O.lines[].amount) > `100`", { lines: [{ amount: "9" }, { amount: "101" }] }, true],
  ["O.lines[?amount > `100`]", { lines: [{}] }, true],
  ["O.due < '2030-01-01'", { due: "2031-05-01" }, false],
  ["O.due < '2030-01-01'", {}, true],
  ["O.amount && O.amount > `100`", {}, false],
  ["O.urgent", {}, false],
  ["O.amount == `100`", {}, false],
])("the condition %s holds for %j: %s", async (condition, order, holds) => {
  const { call, api } = await startPayments({ confirm: condition.replaceAll("O.", "inputs.order.") });
  expect((await call("pay", { order })).isError).toBeUndefined();
  expect(api.requests).toHaveLength(holds ? 0 : 1);
});

test("a cap is not kept by an item that leaves its amount out", async () => {
  const { call } = await startPayments({ caps: [{ amount: "inputs.order.lines[].amount", max: 100 }] });
  expect((await call("pay", { order: { lines: [{ amount: "60.00" }, {}] } })).errorCategory).toBe("business");
  expect((await call("pay", { order: { lines: [{ amount: "60.00" }] } })).isError).toBeUndefined();
});

describe("a read that takes a command", () => {
  const query = (name: string, schema = {}) => ({ name, in: "query", schema });
  const rows = {
    200: {
      description: "OK",
      content: { "application/json": { schema: { type: "array", items: { type: "object" } } } },
    },
  };
  const spec = {
    paths: {
      "/job": {
        get: {
          operationId: "job",
          parameters: [query("action"), query("status"), query("purge"), query("deleted")],
        },
      },
      "/events": { get: { operationId: "listEvents", parameters: [query("action")], responses: rows } },
    },
  };
  const start = (variables = {}) => startRuntime({ spec, manifest: { catalog: true, tools: {} }, variables });

  test.each([
    ["job", { action: "delete" }, false],
    ["job", { action: "createJob" }, false],
    ["job", { action: "jobs.delete" }, false],
    ["job", { action: "show_delete_log" }, true],
    ["job", { purge: true }, false],
    ["job", { action: "show" }, true],
    ["job", { action: "deleted", status: "cancel", deleted: true }, true],
    ["listEvents", { action: "delete" }, true],
  ])("on a read-only server, %s with %j is sent: %s", async (operation, values, isSent) => {
    const { call, api } = await start({ READ_ONLY: "true" });
    await call("run_read_operation", { operation, arguments: values });
    expect(api.requests).toHaveLength(isSent ? 1 : 0);
  });

  test("elsewhere it gets a preview", async () => {
    const { call, follow, api } = await start();
    const { summary, next } = await call("run_read_operation", {
      operation: "job",
      arguments: { action: "delete" },
    });
    expect(summary).toMatch(/^Nothing was changed; this needs confirmation.*action: delete/);
    expect(api.requests).toEqual([]);
    await follow(next[0]);
    expect(api.requests).toHaveLength(1);
  });
});

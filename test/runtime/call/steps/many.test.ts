import { expect, test } from "vitest";
import { DROP_CONNECTION, Reply } from "../../../support/api.js";
import { problemsOf } from "../../../support/runtime.js";
import { startTracker } from "../../../support/start-tracker.js";
import { TRACKER } from "../../../support/tracker.js";

const UPDATE = "operation: updateTicket\nmany: ticket_id\nmerge: true";
const NOTE = "operation: addNote\nmany: ticket_id";
const NAMES = { rest: "entities: { ticket: { search: listTickets }, label: { search: listLabels } }" };
const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
const outcomes = ({ data }) => data.map(({ outcome }) => outcome);

test("each item is looked up and merged by itself, and has an outcome", async () => {
  const { run, tracker, api } = await startTracker(UPDATE, NAMES);
  tracker.tickets.get(2).labels = [{ id: 2, name: "urgent" }];
  tracker.tickets.get(3).labels = [];
  const { summary, data } = await run({
    ticket_id: [1, 2, "Ticket 3", "Ticket 1"],
    add_label_ids: ["urgent"],
  });
  expect(summary).toBe("Update a ticket, for 3 items: 2 done and 1 unchanged.");
  expect(data).toEqual([
    {
      ticket_id: 1,
      outcome: "done",
      name: "Ticket 1",
      changes: 'label_ids from ["bug"] to ["bug","urgent"]',
    },
    { ticket_id: 2, outcome: "unchanged", name: "Ticket 2" },
    { ticket_id: "Ticket 3", outcome: "done", name: "Ticket 3", changes: 'label_ids from [] to ["urgent"]' },
  ]);
  expect(api.requests.filter(({ path }) => path === "/labels")).toHaveLength(1);
});

test("a change that many items share is said once", async () => {
  const { run } = await startTracker(UPDATE, { count: 4 });
  const { summary, data } = await run({ ticket_id: [1, 2, 3, 4], state: "closed" });
  expect(summary).toMatch(/4 done\. For each that is done: state from "open" to "closed"\.$/);
  expect(data[3]).toEqual({ ticket_id: 4, outcome: "done", name: "Ticket 4" });
});

test("one value gives the usual result, and the listed schema takes both forms", async () => {
  const { run, runtime } = await startTracker(UPDATE);
  expect((await run({ ticket_id: 1, state: "closed" })).data.state).toBe("closed");
  expect(outcomes(await run({ ticket_id: "[2, 3]", state: "closed" }))).toEqual(["done", "done"]);
  const { properties } = runtime.listTools()[0].inputSchema;
  expect(properties.ticket_id.anyOf).toMatchObject([{ type: "integer" }, { type: "array" }]);
  expect(Object.keys(properties)).toEqual(expect.arrayContaining(["confirm", "resume"]));
});

test.each([
  [[], "ticket_id"],
  [[1, "x", [2]], "ticket_id[1]"],
])("the list %j is refused before any request", async (ticket_id, argument) => {
  const { run, api } = await startTracker(NOTE);
  expect((await run({ ticket_id, text: "Hi" })).issues[0].argument).toBe(argument);
  expect(api.requests).toEqual([]);
});

test("a failed item does not stop the others, and resume sends only what is left", async () => {
  const { run, follow, tracker, sent } = await startTracker(NOTE, { count: 4 });
  const faults = { "/tickets/2/notes": new Reply(409), "/tickets/3/notes": DROP_CONNECTION };
  tracker.intercept = ({ path }) => faults[path];
  const failure = await run({ ticket_id: upTo(4), text: "Hi" });
  expect(failure).toMatchObject({ isError: true, outcome: "unknown" });
  expect(outcomes(failure)).toEqual(["done", "failed", "unknown", "done"]);

  tracker.intercept = () => undefined;
  expect((await run({ ...failure.next[0].arguments, text: "Else" })).message).toContain("another text");
  expect(outcomes(await follow(failure.next[0]))).toEqual(["done", "done", "unknown", "done"]);
  expect(sent().slice(4)).toEqual(["POST /tickets/2/notes"]);
});

test("a name that matches nothing fails its item, and can be corrected in the resume call", async () => {
  const { run, sent } = await startTracker(NOTE, NAMES);
  const failure = await run({ ticket_id: ["Ticket 1", "No such one"], text: "Hi" });
  expect(failure.data[1]).toMatchObject({ outcome: "failed", errorCategory: "not_found" });
  await run({ ...failure.next[0].arguments, ticket_id: [1, "Ticket 2"] });
  expect(sent()).toEqual(["POST /tickets/1/notes", "POST /tickets/2/notes"]);
});

test("a cancelled call says which items it had begun", async () => {
  const note = (id: string) =>
    `{ id: ${id}, operation: addNote, with: { ticket_id: "\${{ inputs.id }}", text: ${id} } }`;
  const tool = `inputs: { id: { type: integer } }\nmany: id\nsteps: [${note("a")}, ${note("b")}]`;
  const { run } = await startTracker(tool, { variables: { STEP_CONCURRENCY: "1" } });
  const cancel = new AbortController();
  const onProgress = ({ progress }) => progress === 3 && cancel.abort();
  const failure = await run({ id: [1, 2, 3] }, { signal: cancel.signal, onProgress });
  expect(outcomes(failure)).toEqual(["done", "failed", "not_started"]);
  expect(failure.completed).toHaveLength(3);
});

test("a fault in another argument is the call's own", async () => {
  const { run } = await startTracker(UPDATE, NAMES);
  const failure = await run({ ticket_id: [1, 2], add_label_ids: ["no such label"] });
  expect(failure).toMatchObject({ errorCategory: "not_found", outcome: "not_applied" });
  expect(failure.data).toBeUndefined();
});

test("above 25 writes there is one preview, with a count and a list", async () => {
  const { run, follow, sent } = await startTracker(NOTE, { count: 26 });
  const { summary, data, next } = await run({ ticket_id: upTo(26), text: "Hi" });
  expect(summary).toMatch(/needs confirmation. It would: Add a note, 26 times: ticket "Ticket 1"/);
  expect(data.requests).toMatchObject([{ count: 26, arguments: { text: "Hi" } }]);
  expect(data.requests[0].each.map(({ ticket_id }) => ticket_id)).toEqual(upTo(26));
  expect(sent()).toEqual([]);
  await follow(next[0]);
  await run({ ticket_id: upTo(25), text: "Hi" });
  expect(sent()).toHaveLength(51);
});

test.each([
  ["operation: deleteTicket\nmany: ticket_id", {}, true],
  [`${NOTE}\nconfirm: "inputs.ticket_id == \`2\`"`, { text: "Hi" }, true],
  [`${NOTE}\nconfirm: "length(inputs.ticket_id) > \`1\`"`, { text: "Hi" }, true],
  [`${NOTE}\nconfirm: "length(inputs.ticket_id) > \`2\`"`, { text: "Hi" }, false],
])("%j is previewed: %s", async (tool, values, isPreviewed) => {
  const { run, sent } = await startTracker(tool);
  await run({ ticket_id: [1, 2], ...values });
  expect(sent()).toHaveLength(isPreviewed ? 0 : 2);
});

test.each(["{ count: ticket_id, max: 2 }", "{ amount: text, max: 100 }"])(
  "the cap %s covers all items",
  async (cap) => {
    const { run, sent } = await startTracker(`${NOTE}\ncaps: [${cap}]`);
    expect((await run({ ticket_id: [1, 2, 3], text: "40" })).errorCategory).toBe("business");
    await run({ ticket_id: 3, text: "40" });
    expect(sent()).toHaveLength(1);
  },
);

test("a read gives each item's data, and says which it could not get", async () => {
  const { run } = await startTracker("operation: getTicket\nmany: ticket_id\nfields: [title]");
  expect((await run({ ticket_id: [1, 9] })).data).toMatchObject([
    { ticket_id: 1, outcome: "done", data: { title: "Ticket 1" } },
    { ticket_id: 9, outcome: "failed", errorCategory: "not_found" },
  ]);
});

test.each([
  ["ticket", 'no argument "ticket"'],
  ["label_ids", "takes a list already"],
])("many: %s does not compile", (many, problem) => {
  const manifest = { tools: { edit: { usecase: "Edit.", operation: "updateTicket", many } } };
  expect(problemsOf({ spec: TRACKER, manifest })).toEqual([expect.stringContaining(problem)]);
});

test("a filter may be written for the rows, or for each item's response", async () => {
  const { run } = await startTracker("operation: updateTicket\nmany: ticket_id");
  const filter = async (response_filter: string) =>
    (await run({ ticket_id: [1, 2], state: "closed", response_filter })).data;
  expect(await filter("data[?outcome == 'done'].ticket_id")).toEqual([1, 2]);
  expect(await filter("data[].data.title")).toEqual(["Ticket 1", "Ticket 2"]);
  expect(await filter("data.title")).toMatchObject([{ data: "Ticket 1" }, { data: "Ticket 2" }]);
});

test("a read without the promised fields stops only a merge that needs them", async () => {
  const { run, tracker, sent } = await startTracker(UPDATE);
  tracker.intercept = ({ method }) => (method === "GET" ? {} : undefined);
  expect(await run({ ticket_id: 1, add_label_ids: [2] })).toMatchObject({ outcome: "not_applied" });
  expect(sent()).toEqual([]);
  await run({ ticket_id: 1, state: "closed" });
  expect(sent()).toHaveLength(1);
});

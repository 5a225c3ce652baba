import { expect, test } from "vitest";
import { jsonReport } from "../../src/report/json.js";
import { reportPage } from "../../src/report/page/page.js";
import { reportTable } from "../../src/report/table.js";
import { compiled, startRuntime } from "../support/runtime.js";
import { createTracker, TRACKER } from "../support/tracker.js";

const inputs = (operations = {}) => ({
  spec: TRACKER,
  manifest: {
    catalog: true,
    operations,
    tools: {
      wrap_up: {
        usecase: "Close the first ticket.",
        confirm: true,
        steps: [{ id: "closed", operation: "updateTicket", with: { ticket_id: 1, state: "closed" } }],
      },
      greet: { usecase: "Greet.", handler: "greet", risk: "write" },
    },
  },
});
const start = (operations?: object) =>
  startRuntime({
    ...inputs(operations),
    answer: createTracker().answer,
    handlers: { greet: (_, { api }) => api.addNote({ ticket_id: 1, text: "Hi" }) },
  });

test.each([
  [undefined, "permission"],
  ["open", undefined],
])(
  "with catalog: %s, an operation that a guarded workflow locks gives the error %s",
  async (catalog, category) => {
    const { call } = await start({ updateTicket: { catalog } });
    const rename = { operation: "updateTicket", arguments: { ticket_id: 2, title: "New" } };
    expect((await call("run_write_operation", rename)).errorCategory).toBe(category);
    expect((await call("wrap_up")).summary).toContain("needs confirmation");
  },
);

test("a closed operation is refused and not found in the catalog, and its handler still runs it", async () => {
  const { call, api } = await start({ "POST /tickets/{ticket_id}/notes": { catalog: "closed" } });
  const note = { operation: "addNote", arguments: { ticket_id: 1, text: "Spam" } };
  expect((await call("run_write_operation", note)).message).toBe("addNote is closed to the catalog.");
  expect(JSON.stringify((await call("search_operations", { query: "add a note" })).data)).not.toContain(
    "addNote",
  );
  await call("greet");
  expect(api.writes().map(({ body }) => body.text)).toEqual(["Hi"]);
});

test("every form of the report says what is locked", async () => {
  const project = compiled(inputs({ addNote: { catalog: "closed" } }));
  expect((await jsonReport(project)).locked).toEqual([
    { operation: "updateTicket", by: ["wrap_up"] },
    { operation: "addNote", by: [] },
  ]);
  expect(await reportTable(project)).toContain("Locked out of the catalog: updateTicket, by wrap_up.");
  expect(await reportPage(project)).toMatch(/locked out of the catalog.*closed to the catalog/s);
});

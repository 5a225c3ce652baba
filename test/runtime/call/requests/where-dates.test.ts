import { expect, test } from "vitest";
import { startRuntime } from "../../../support/runtime.js";

const item = { type: "object", properties: { id: { type: "integer" }, created: { type: "string" } } };
const content = { "application/json": { schema: { type: "array", items: item } } };
const spec = {
  paths: { "/events": { get: { operationId: "list", responses: { 200: { description: "", content } } } } },
};
const manifest = { tools: { find: { usecase: "Find events.", operation: "list", aggregate: true } } };
const events = ["2026-01-30T23:00:00Z", "2026-01-31T09:00:00Z", "2026-02-01T00:00:00Z"].map(
  (created, id) => ({ id, created }),
);

test.each([
  ["created <= '2026-01-31'", [0, 1]],
  ["created == '2026-01-31'", [1]],
  ["created > '2026-01-31'", [2]],
  ["created > '2026-01-31T08:00:00Z'", [1, 2]],
])("%s compares a timestamp with a day by its day", async (where, ids) => {
  const { call } = await startRuntime({ spec, manifest, answer: () => events });
  expect((await call("find", { where })).data.map(({ id }) => id)).toEqual(ids);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { startRuntime } from "../../support/runtime.js";
import { listen, type Scripted } from "./harness.js";

/** A way for one attempt to go: whether the API applies the write, and what the client then sees. */
type Fault = [applies: boolean, answer: Scripted];

const FAULTS = {
  none: [true, { status: 201, json: {} }],
  droppedBefore: [false, "reset"],
  busy: [false, { status: 503 }],
  limited: [false, { status: 429, headers: { "retry-after": "0" } }],
  refused: [false, { status: 422 }],
  saidNo: [false, { json: { ok: false, error: "is_archived" } }],
  stalledBefore: [false, undefined],
  droppedAfter: [true, "reset"],
  crashedAfter: [true, { status: 500 }],
  gatewayAfter: [true, { status: 503, headers: { "retry-after": "0" } }],
  stalledAfter: [true, undefined],
  garbledAfter: [true, { headers: { "content-type": "application/json" }, body: '{"id":' }],
  cutAfter: [true, { headers: { "content-length": "99", connection: "close" }, body: "{" }],
  lostResultAfter: [true, { status: 303, headers: { location: "/gone" } }],
} satisfies Record<string, Fault>;

const id = { name: "id", in: "query", required: true, schema: { type: "integer" } };
const key = { name: "Idempotency-Key", in: "header", schema: { type: "string" } };

test.each([
  ["a POST", "post", "createCharge", [id]],
  ["a POST with an idempotency key", "post", "createCharge", [id, key]],
  ["a DELETE", "delete", "deleteCharge", [id]],
  ["a GET that destroys", "get", "cancelCharge", [id]],
])(
  "%s is never applied twice, and its outcome is never false",
  async (_, method, operationId, parameters) => {
    const attempts = fc.array(fc.constantFrom<Fault>(...Object.values(FAULTS)), {
      minLength: 5,
      maxLength: 5,
    });
    const calls = fc.sample(attempts, { seed: 5, numRuns: 80 });
    const applied = calls.map(() => 0);
    const keys = new Set<unknown>();
    const api = await listen(({ url, headers }) => {
      if (url === "/gone") return { status: 404 };
      const id = Number(url.split("=")[1]);
      const [applies, answer] = calls[id]?.shift() ?? FAULTS.none;
      if (applies && method === "delete" && applied[id]) return { status: 404 };
      const key = headers["idempotency-key"];
      if (applies && !(key && keys.has(key))) applied[id] = (applied[id] ?? 0) + 1;
      if (applies) keys.add(key);
      return answer;
    });
    const { call, follow } = await startRuntime({
      spec: {
        paths: {
          "/charges": { [method]: { operationId, parameters, responses: { 201: { description: "Done." } } } },
        },
      },
      manifest: {
        operations: { [operationId]: { repeatable: method === "delete" } },
        tools: { change: { usecase: "Change a charge.", operation: operationId } },
      },
      variables: { BASE_URL: api.url, REQUEST_TIMEOUT_MS: "300", RETRY_DELAY_MS: "1", BREAKER_FAILURES: "0" },
    });

    async function outcomeOf(id: number): Promise<string> {
      const first = await call("change", { id });
      const result = first.next?.[0]?.arguments.confirm ? await follow(first.next[0]) : first;
      return result.isError ? result.outcome : "applied";
    }
    const outcomes = await Promise.all(calls.map((_, id) => outcomeOf(id)));
    const allowed: Record<string, number[]> = { applied: [1], not_applied: [0], unknown: [0, 1] };
    for (const [id, outcome] of outcomes.entries())
      expect(allowed[outcome], `call ${id}`).toContain(applied[id]);
    // Saying "unknown" every time would pass the above.
    expect(new Set(outcomes)).toEqual(new Set(Object.keys(allowed)));
    const isRepeated = method === "delete" || parameters.includes(key);
    if (isRepeated) expect(api.seen.length).toBeGreaterThan(calls.length * 1.5);
  },
);

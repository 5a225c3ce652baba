import fc from "fast-check";
import { expect, test } from "vitest";
import { Failure } from "../../src/runtime/failure.js";
import { endpoint, field, type Scripted, start } from "./harness.js";

/** Each way for one attempt to go: whether the API applies the write, and what the client then sees. */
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
} satisfies Record<string, [boolean, Scripted]>;

const fields = { id: field("query", "id") };
const KINDS = {
  plain: endpoint("POST /charges", { fields }),
  keyed: endpoint("POST /charges", { fields, idempotencyHeader: "Idempotency-Key" }),
  repeatable: endpoint("DELETE /charges", { fields, repeatable: true }),
  destructiveGet: endpoint("GET /charges", { fields, risk: "destructive" }),
};

test.each(Object.entries(KINDS))(
  "a %s write is never applied twice, and its outcome is never false",
  async (_, target) => {
    const calls = fc.sample(
      fc.array(fc.constantFrom(...Object.values<[boolean, Scripted]>(FAULTS)), {
        minLength: 5,
        maxLength: 5,
      }),
      {
        seed: 5,
        numRuns: 80,
      },
    );
    const applied = calls.map(() => 0);
    const keys = new Set<unknown>();
    const { send } = await start(
      ({ url, method, headers }) => {
        if (url === "/gone") return { status: 404 };
        const id = Number(url.split("=")[1]);
        const [applies, answer] = calls[id]?.shift() ?? FAULTS.none;
        if (applies && method === "DELETE" && applied[id]) return { status: 404 };
        const key = headers["idempotency-key"];
        if (applies && !(key && keys.has(key))) applied[id] = (applied[id] ?? 0) + 1;
        if (applies) keys.add(key);
        return answer;
      },
      { variables: { REQUEST_TIMEOUT_MS: "250", BREAKER_FAILURES: "0" } },
    );

    const outcomes = await Promise.all(
      calls.map((_, id) =>
        send(target, { id }).then(
          () => "applied",
          (error) => Failure.from(error).report.outcome,
        ),
      ),
    );
    const allowed = { applied: [1], not_applied: [0], unknown: [0, 1] } as Record<string, number[]>;
    for (const [id, outcome] of outcomes.entries())
      expect(allowed[outcome], `call ${id}`).toContain(applied[id]);
    // Saying "unknown" every time would pass the above.
    expect(new Set(outcomes)).toEqual(new Set(Object.keys(allowed)));
  },
);

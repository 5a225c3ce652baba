import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { createMemoryStore } from "../../../src/runtime/store/memory.js";
import { clientFor, endpoint, flakyStore, gate, listen, READ, scopeOf, start, WRITE } from "./harness.js";

const OK = { json: {} };
const times = <T>(count: number, run: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => run(index));

describe("the circuit breaker", () => {
  test("opens on an outage, lets one probe through, and closes by itself", async () => {
    let isDown = true;
    const variables = { BREAKER_FAILURES: "3", MAX_RETRIES: "0" };
    const { send, fail, seen } = await start(() => (isDown ? "reset" : OK), { variables });
    for (const _ of times(3, String)) await fail(WRITE);
    expect(await fail(WRITE)).toMatchObject({
      errorCategory: "transient",
      outcome: "not_applied",
      isRetryable: true,
      retryAfterMs: expect.any(Number),
      message: expect.stringMatching(/seems to be down.*dropped/),
    });
    expect(seen).toHaveLength(3);

    const realNow = performance.now.bind(performance);
    const clock = vi.spyOn(performance, "now").mockImplementation(() => realNow() + 4000);
    await Promise.all(times(5, () => fail(WRITE)));
    expect(seen).toHaveLength(4);

    isDown = false;
    clock.mockImplementation(() => realNow() + 8000);
    await send(WRITE);
    await Promise.all(times(5, () => send(WRITE)));
    clock.mockRestore();
  });

  test("stays closed when one request in five fails", async () => {
    const { send, seen } = await start(({ number }) => (number % 5 === 0 ? { status: 503 } : OK));
    await Promise.allSettled(times(100, () => send(WRITE)));
    expect(seen).toHaveLength(100);
  });

  test("counts failures that overlap as one", async () => {
    const { opened, open } = gate();
    const { send, fail, seen } = await start(async ({ number }) => {
      if (number === 12) open();
      await opened;
      return number > 12 ? OK : { status: 503 };
    });
    await Promise.all(times(12, () => fail(WRITE)));
    await send(WRITE);
    expect(seen).toHaveLength(13);
  });

  test("takes neither one broken operation nor refusals for an outage", async () => {
    const { send, fail, seen } = await start(({ url }) => ({ status: Number(url.slice(1)) }));
    for (const _ of times(12, String)) await fail(endpoint("GET /404"));
    expect(seen).toHaveLength(12);
    for (const _ of times(3, String)) await fail(endpoint("GET /500"));
    expect(await fail(endpoint("GET /500"))).toMatchObject({
      refusal: { status: 500 },
      retryAfterMs: expect.any(Number),
    });
    expect((await fail(endpoint("GET /500"))).message).toContain("seems to be down");
    expect(seen).toHaveLength(12 + 3 * 5 + 1);
    await send(endpoint("GET /200"));
  });
});

describe("the concurrency limit", () => {
  test("holds", async () => {
    let running = 0;
    let most = 0;
    const { send } = await start(
      async () => {
        most = Math.max(most, ++running);
        await sleep(10);
        running--;
        return OK;
      },
      { variables: { MAX_CONCURRENCY: "3" } },
    );
    await Promise.all(times(12, () => send(WRITE)));
    expect(most).toBeLessThanOrEqual(3);
  });

  test("a request that gives up in the line is never sent, and other callers do not wait", async () => {
    const { opened, open } = gate();
    const { send, fail, seen } = await start(({ url }) => (url === "/slow" ? opened.then(() => OK) : OK), {
      variables: { MAX_CONCURRENCY: "1" },
    });
    const slow = send(endpoint("POST /slow"));
    await vi.waitFor(() => expect(seen).toHaveLength(1));
    const late = await fail(endpoint("POST /late"), {}, scopeOf({ deadline: Date.now() + 30 }));
    expect(late).toMatchObject({ errorCategory: "timeout", outcome: "not_applied" });
    const patient = send(endpoint("POST /patient"));
    await send(endpoint("POST /other"), {}, scopeOf({ caller: { id: "other" } }));
    open();
    await Promise.all([slow, patient]);
    expect(seen.map(({ url }) => url)).toEqual(["/slow", "/other", "/patient"]);
  });
});

describe("the operator's rate limit", () => {
  test.each([
    ["one replica", () => [createMemoryStore()], 250],
    ["two that share a store", () => Array(2).fill(createMemoryStore()), 200],
    ["one whose store is down", () => [flakyStore(() => true)], 250],
  ])("spaces the requests of %s", async (_, stores, leastMs) => {
    const { url, seen } = await listen();
    const replicas = stores().map((store) => clientFor(url, { store, variables: { RATE_LIMIT: "20" } }));
    const started = Date.now();
    await Promise.all(times(6, (index) => replicas[index % replicas.length]?.send(WRITE)));
    expect((seen.at(-1)?.at ?? 0) - started).toBeGreaterThanOrEqual(leastMs - 5);
  });

  test("refuses a wait that passes the deadline, for that caller alone", async () => {
    const { send, fail, seen } = await start(undefined, { variables: { RATE_LIMIT: "0.01" } });
    await send(READ);
    const failure = await fail(READ);
    expect(failure).toMatchObject({ errorCategory: "rate_limit", isRetryable: true });
    expect(failure.retryAfterMs).toBeGreaterThan(50_000);
    await send(READ, {}, scopeOf({ caller: { id: "other" } }));
    expect(seen).toHaveLength(2);
  });
});

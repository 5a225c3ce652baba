import { describe, expect, test, vi } from "vitest";
import { readRetryAfter } from "../../../src/runtime/http/response/rate-limit.js";
import { clientFor, closedPort, endpoint, field, listen, READ, scopeOf, start, WRITE } from "./harness.js";

const OK = { json: { name: "done" } };
const DELETE = endpoint("DELETE /items/1", { risk: "destructive", repeatable: true });
const hang = () => undefined;

describe("what is repeated", () => {
  test("a read, through any passing fault", async () => {
    const { send } = await start(["reset", { status: 503 }, { status: 429 }, { status: 500 }, OK]);
    const scope = scopeOf();
    expect((await send(READ, {}, scope)).data).toEqual(OK.json);
    expect(scope.retries).toBe(4);
  });

  test("a read, only so often", async () => {
    const { fail, seen } = await start([{ status: 503 }], { variables: { MAX_RETRIES: "2" } });
    expect(await fail(READ)).toMatchObject({ isRetryable: true, attempted: "GET /items, tried 3 times" });
    expect(seen).toHaveLength(3);
  });

  test("risk decides, not the method", async () => {
    const { send, fail, seen } = await start(({ number }) => (number === 3 ? OK : "reset"));
    expect(await fail(endpoint("GET /wipe", { risk: "destructive" }))).toMatchObject({ outcome: "unknown" });
    await send(endpoint("POST /search", { risk: "read" }));
    expect(seen.map(({ url }) => url)).toEqual(["/wipe", "/search", "/search"]);
  });

  test.each(["reset", { status: 500 }, { status: 503, headers: { "retry-after": "0" } }] as const)(
    "no write after %j",
    async (fault) => {
      const { fail, seen } = await start([fault, OK]);
      expect(await fail(WRITE)).toMatchObject({ outcome: "unknown", isRetryable: false });
      expect(seen).toHaveLength(1);
    },
  );

  test("a write that was turned away, only where the API asks it back and the operator agrees", async () => {
    const askedBack = [{ status: 429, headers: { "retry-after": "0" } }, OK];
    const turnedAway = { errorCategory: "rate_limit", outcome: "not_applied", isRetryable: true };
    const agreed = { variables: { RETRY_LIMITED_WRITES: "true" } };
    expect((await (await start(askedBack, agreed)).send(WRITE)).data).toEqual(OK.json);
    expect(await (await start([{ status: 429 }, OK], agreed)).fail(WRITE)).toMatchObject(turnedAway);
    expect(await (await start(askedBack)).fail(WRITE)).toMatchObject(turnedAway);
  });

  test("a write that never left", async () => {
    const { url, port } = await closedPort();
    expect(await clientFor(url).fail(WRITE)).toMatchObject({ outcome: "not_applied", isRetryable: true });

    const patient = clientFor(url, { variables: { RETRY_DELAY_MS: "20", MAX_RETRIES: "9" } });
    const scope = scopeOf();
    const writing = patient.send(WRITE, {}, scope);
    await vi.waitFor(() => expect(scope.retries).toBeGreaterThan(0), { interval: 5 });
    const { seen } = await listen([OK], { port });
    await writing;
    expect(seen).toHaveLength(1);
  });

  test("reads share a connection, and a write gets its own", async () => {
    const { send, seen } = await start();
    for (const target of [READ, READ, WRITE, WRITE, READ]) await send(target);
    const ports = seen.map(({ port }) => port);
    expect(ports.map((port) => ports.indexOf(port))).toEqual([0, 0, 2, 3, 0]);
  });

  test("a write under one idempotency key, which the next call does not share", async () => {
    const { send, seen } = await start(["reset", { status: 502 }, OK]);
    const keyed = {
      ...WRITE,
      idempotencyHeader: "Idempotency-Key",
      fields: { key: field("header", "Idempotency-Key") },
    };
    await send(keyed);
    await send(keyed);
    await send(keyed, { key: "mine" });
    const [first, ...later] = seen.map(({ headers }) => headers["idempotency-key"]);
    expect(first).toMatch(/^[\da-f-]{36}$/);
    expect(later).toEqual([first, first, expect.not.stringContaining(String(first)), "mine"]);
  });
});

describe("unknown outcomes", () => {
  test.each([404, 409, 401, 429])("survives a later %i", async (status) => {
    const { fail } = await start(["reset", { status }]);
    expect(await fail(DELETE)).toMatchObject({
      outcome: "unknown",
      message: expect.stringContaining("An earlier attempt may have been applied"),
    });
  });

  test("survives an API that then goes away", async () => {
    const api = await start(() => void api.close());
    expect(await api.fail(DELETE)).toMatchObject({ outcome: "unknown", isRetryable: true });
  });

  test("makes a keyed write unfit for the model to repeat", async () => {
    const { fail } = await start([{ status: 502 }]);
    expect(await fail({ ...WRITE, idempotencyHeader: "Key" })).toMatchObject({
      outcome: "unknown",
      isRetryable: false,
    });
  });
});

describe("time", () => {
  const variables = { REQUEST_TIMEOUT_MS: "500", MAX_RETRIES: "0" };

  test("the request's limit covers a body that stalls", async () => {
    const { fail } = await start((_, response) => void response.write("{"), { variables });
    expect(await fail(READ)).toMatchObject({
      errorCategory: "timeout",
      outcome: "not_applied",
      isRetryable: true,
    });
    expect(await fail(WRITE)).toMatchObject({
      errorCategory: "timeout",
      outcome: "unknown",
      isRetryable: false,
    });
  });

  test("the call's deadline ends a request, and none starts after it", async () => {
    const { fail, seen } = await start(hang);
    const scope = scopeOf({ deadline: Date.now() + 1000 });
    expect(await fail(WRITE, {}, scope)).toMatchObject({ errorCategory: "timeout", outcome: "unknown" });
    expect(await fail(WRITE, {}, scope)).toMatchObject({ errorCategory: "timeout", outcome: "not_applied" });
    expect(seen).toHaveLength(1);
  });

  test("cancelling leaves a write that was sent with an unknown outcome", async () => {
    const cancel = new AbortController();
    const { fail, seen } = await start(() => void cancel.abort());
    const scope = scopeOf({ signal: cancel.signal });
    expect(await fail(WRITE, {}, scope)).toMatchObject({ outcome: "unknown" });
    expect(await fail(WRITE, {}, scope)).toMatchObject({ outcome: "not_applied" });
    expect(seen).toHaveLength(1);
  });

  test("cancelling ends a wait", async () => {
    const cancel = new AbortController();
    const { fail, seen } = await start(() => {
      setTimeout(() => cancel.abort(), 100);
      return { status: 429, headers: { "retry-after": "30" } };
    });
    const failure = await fail(READ, {}, scopeOf({ signal: cancel.signal }));
    expect([failure.message, seen.length]).toEqual(["The call was cancelled.", 1]);
  });
});

describe("the API's rate limit", () => {
  const NOW = Date.UTC(2030, 0, 1);
  const at = (seconds: number) => new Date(NOW + seconds * 1000).toUTCString();

  test.each([
    [{ "retry-after": "90" }, 90_000],
    [{ "retry-after": at(90) }, 90_000],
    [{ "retry-after": at(-5) }, 0],
    [{ "retry-after": at(3690), date: at(3600) }, 90_000],
    [{ "retry-after": "soon" }, undefined],
    [{ "retry-after": "-1" }, undefined],
    [{ "retry-after": "1", "retry-after-ms": "250" }, 250],
    [{ "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(NOW / 1000 + 90) }, 90_000],
    [{ "x-rate-limit-remaining": "0", "x-rate-limit-reset": String(NOW + 90_000) }, 90_000],
    [{ "ratelimit-remaining": "0", "ratelimit-reset": "90" }, 90_000],
    [{ "x-ratelimit-remaining-tokens": "0", "x-ratelimit-reset-tokens": "1m30s" }, 90_000],
    [{ ratelimit: '"default";r=0;t=90' }, 90_000],
    [{ "x-ratelimit-remaining": "12", "x-ratelimit-reset": "90" }, undefined],
  ])("%j", (headers, ms) => {
    vi.useFakeTimers({ now: NOW });
    const waitMs = readRetryAfter(headers);
    vi.useRealTimers();
    expect(waitMs).toBe(ms);
  });

  test("a 403 is one only where it says so", async () => {
    const headers = (remaining: string) => ({
      "x-ratelimit-remaining": remaining,
      "x-ratelimit-reset": "600",
    });
    const { fail, seen } = await start([
      { status: 403, headers: headers("0") },
      { status: 403, headers: headers("9") },
    ]);
    expect(await fail(READ)).toMatchObject({
      errorCategory: "rate_limit",
      isRetryable: true,
      retryAfterMs: 600_000,
    });
    expect(await fail(READ)).toMatchObject({ errorCategory: "permission", isRetryable: false });
    expect(seen).toHaveLength(2);
  });

  test.each([
    ["a retry", { status: 403, headers: { "retry-after-ms": "150", "retry-after": "1" } }],
    [
      "the call after one that spent the quota",
      { headers: { "ratelimit-remaining": "0", "ratelimit-reset": "0.15" } },
    ],
  ])("%s waits", async (_, first) => {
    const { send, seen } = await start([first, OK]);
    await send(READ);
    await send(READ);
    expect((seen[1]?.at ?? 0) - (seen[0]?.at ?? 0)).toBeGreaterThanOrEqual(145);
  });
});

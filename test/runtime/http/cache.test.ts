import { describe, expect, test, vi } from "vitest";
import { createMemoryStore } from "../../../src/runtime/store/memory.js";
import {
  clientFor,
  endpoint,
  field,
  flakyStore,
  gate,
  listen,
  READ,
  type Seen,
  scopeOf,
  start,
  WRITE,
} from "./harness.js";

const CACHED = { ...READ, cacheSeconds: 60 };
const counting = ({ number }: Seen) => ({ json: number });
const dataOf = async (answer: Promise<{ data: unknown }>) => (await answer).data;

describe("the cache", () => {
  test.each([
    [{ "cache-control": "private, max-age=60" }, undefined, true],
    [{ expires: "Fri, 01 Jan 2100 00:00:00 GMT" }, undefined, true],
    [{}, 60, true],
    [{}, undefined, false],
    [{ "cache-control": "max-age=60" }, 0, false],
    [{ "cache-control": "max-age=60, no-store" }, undefined, false],
    [{ "cache-control": "max-age=60, no-cache" }, undefined, false],
    [{ "cache-control": "s-maxage=60" }, undefined, false],
    [{ "cache-control": "max-age=60", age: "60" }, undefined, false],
    [{ "cache-control": "max-age=60", vary: "*" }, undefined, false],
    [{ expires: "0" }, undefined, false],
  ])("headers %j with cacheSeconds %s: %s", async (headers, cacheSeconds, isKept) => {
    const { send } = await start((seen) => ({ ...counting(seen), headers }));
    await send({ ...READ, cacheSeconds });
    expect(await dataOf(send({ ...READ, cacheSeconds }))).toBe(isKept ? 1 : 2);
  });

  test("revalidates with the ETag", async () => {
    let etag = '"a"';
    const { send, seen } = await start(({ headers }) =>
      headers["if-none-match"] === etag ? { status: 304 } : { json: { etag }, headers: { etag } },
    );
    await send(READ);
    expect(await send(READ)).toMatchObject({ status: 200, data: { etag: '"a"' } });
    etag = '"b"';
    expect(await dataOf(send(READ))).toEqual({ etag: '"b"' });
    expect(seen.map(({ headers }) => headers["if-none-match"])).toEqual([undefined, '"a"', '"a"']);
  });

  test("keeps no failure and nothing too large, and `fresh` goes round it", async () => {
    const { send, fail } = await start(
      [{ status: 404 }, { json: "x".repeat(500) }, { json: 3 }, { json: 4 }],
      {
        variables: { MAX_CACHED_BYTES: "480" },
      },
    );
    await fail(CACHED);
    await send(CACHED);
    expect([await dataOf(send(CACHED)), await dataOf(send(CACHED))]).toEqual([3, 3]);
    expect(await dataOf(send(CACHED, {}, scopeOf(), { fresh: true }))).toBe(4);
  });

  test("tells requests apart by every value", async () => {
    const { send } = await start(counting);
    const fields = {
      q: field("query", "q"),
      h: field("header", "h"),
      c: field("cookie", "c"),
      b: field("body", "b"),
    };
    const search = endpoint("POST /search", { risk: "read", cacheSeconds: 60, fields });
    const answers = [];
    for (const name of ["q", "h", "c", "b", "b"]) answers.push(await dataOf(send(search, { [name]: 1 })));
    expect(answers).toEqual([1, 2, 3, 4, 4]);
  });

  test("is shared by replicas, and kept apart by caller and by credential", async () => {
    const { url } = await listen(counting);
    const store = createMemoryStore();
    const credentials = { key: { type: "http", scheme: "bearer", variable: "KEY" } } as const;
    const replica = (KEY: string) => clientFor(url, { store, credentials, variables: { KEY } });
    const target = { ...CACHED, security: [{ key: [] }] };
    const as = (id: string, key?: string) =>
      scopeOf({ caller: { id, credential: key ? async () => key : undefined } });
    const answers = [];
    for (const [key, scope] of [
      ["one", as("ada")],
      ["one", as("ada")],
      ["two", as("ada")],
      ["one", as("bob")],
      ["one", as("bob", "own-1")],
      ["one", as("bob", "own-2")],
    ] as const) {
      answers.push(await dataOf(replica(key).send(target, {}, scope)));
    }
    expect(answers).toEqual([1, 1, 2, 3, 4, 5]);
  });

  test.each([{ json: {} }, { status: 500 }, { status: 409 }, "reset"] as const)(
    "is cleared by any caller's write on any replica that ends in %j",
    async (ending) => {
      const store = createMemoryStore();
      const { send, url } = await start((seen) => (seen.method === "GET" ? counting(seen) : ending), {
        store,
      });
      await send(CACHED);
      await Promise.allSettled([
        clientFor(url, { store }).send(WRITE, {}, scopeOf({ caller: { id: "other" } })),
      ]);
      expect(await dataOf(send(CACHED))).toBe(3);
    },
  );

  test("reads go on while the store is down, and a write that it missed still clears it", async () => {
    let isDown = false;
    const { send } = await start(counting, { store: flakyStore(() => isDown) });
    await send(CACHED);
    isDown = true;
    expect(await dataOf(send(CACHED))).toBe(2);
    await send(WRITE);
    isDown = false;
    expect([await dataOf(send(CACHED)), await dataOf(send(CACHED))]).toEqual([4, 4]);
  });
});

describe("reads in flight", () => {
  async function withSlowFirst() {
    const { opened, open } = gate();
    const api = await start(async (seen) => {
      if (seen.number === 1) await opened;
      return { json: { number: seen.number } };
    });
    return {
      ...api,
      open,
      arrived: () => vi.waitFor(() => expect(api.seen).toHaveLength(1), { interval: 5 }),
    };
  }

  test("share one request, and each gets its own copy", async () => {
    const { send, seen } = await start([{ json: { a: 1 } }]);
    const [first, second] = await Promise.all([send(READ), send(READ), send(READ)]);
    expect(second).toEqual(first);
    expect(second.data).not.toBe(first.data);
    expect(seen).toHaveLength(1);
  });

  test("one begun before a write is neither shared with nor cached for a read after it", async () => {
    const { send, open, arrived } = await withSlowFirst();
    const early = send(CACHED);
    await arrived();
    await send(WRITE);
    expect(await dataOf(send(CACHED))).toEqual({ number: 3 });
    open();
    await early;
    expect(await dataOf(send(CACHED))).not.toEqual({ number: 1 });
  });

  test("a fresh read joins none", async () => {
    const { send, open, arrived } = await withSlowFirst();
    const early = send(READ);
    await arrived();
    expect(await dataOf(send(READ, {}, scopeOf(), { fresh: true }))).toEqual({ number: 2 });
    open();
    await early;
  });

  test("cancelling the first does not fail the others", async () => {
    const { send, fail, arrived } = await withSlowFirst();
    const cancel = new AbortController();
    const first = fail(READ, {}, scopeOf({ signal: cancel.signal }));
    const second = send(READ);
    await arrived();
    cancel.abort();
    expect((await first).message).toBe("The call was cancelled.");
    expect(await dataOf(second)).toEqual({ number: 2 });
  });
});

describe("a redirect", () => {
  /** `/items` leads to the latest version, and every version has the same ETag and may be kept for long. */
  async function startVersions(status: number, headers = {}) {
    const state = { latest: 1 };
    const api = await start(({ url, headers: sent }) => {
      if (url === "/items" && state.latest > 0)
        return { status, headers: { location: `/v/${state.latest}`, ...headers } };
      if (sent["if-none-match"]) return { status: 304 };
      return {
        json: url,
        headers: { etag: '"1"', "cache-control": url === "/items" ? "no-cache" : "max-age=600" },
      };
    });
    return { ...api, state };
  }

  test.each([
    [302, {}, "/v/2"],
    [307, {}, "/v/2"],
    [301, { "cache-control": "no-store" }, "/v/2"],
    [301, {}, "/v/1"],
  ])("%i with %j takes its target's lifetime only if it is permanent", async (status, headers, expected) => {
    const { send, state } = await startVersions(status, headers);
    await send(READ);
    state.latest = 2;
    expect((await send(READ)).data).toBe(expected);
  });

  test("does not carry the cached ETag to another URL", async () => {
    const { send, state } = await startVersions(302);
    state.latest = 0;
    await send(READ);
    state.latest = 2;
    expect((await send(READ)).data).toBe("/v/2");
  });
});

import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { openStore } from "../../src/runtime/store/open.js";
import { bearer, connectHttp, send } from "../runtime/frontends/mcp/clients.js";
import { DESK_MANIFEST, DESK_SPEC, startDesk } from "../runtime/frontends/mcp/desk.js";
import { spawnHttp } from "../runtime/frontends/mcp/spawn-http.js";
import { storeContract } from "../runtime/store/contract.js";
import { buildServer } from "../support/generated.js";
import { REDIS_PASSWORD, startRedis } from "./redis-server.js";

const PATIENTLY = { timeout: 30_000 };
const PER_MINUTE = 300;

let redis: Awaited<ReturnType<typeof startRedis>>;
beforeAll(async () => {
  redis = await startRedis();
});
afterAll(() => redis.stop());

function storeAt(url: string, prefix = "DESK") {
  const store = openStore({ prefix, variables: { [`${prefix}_REDIS_URL`]: url }, manifest: {} });
  onTestFinished(() => store.close());
  return store;
}

describe("the Redis store", () => {
  storeContract(() => [storeAt(redis.url), storeAt(redis.url)]);

  it("keeps two servers' keys apart", async () => {
    await storeAt(redis.url).set("confirm:ana:2", "desk's", 60_000);
    expect(await storeAt(redis.url, "SHOP").take("confirm:ana:2")).toBeUndefined();
  });

  it("names a wrong password as the cause", async () => {
    await expect(storeAt(redis.url.replace(REDIS_PASSWORD, "wrong")).get("a:b:c")).rejects.toThrow(
      "WRONGPASS",
    );
  });

  it("rejects while Redis hangs, and recovers by itself", async () => {
    const store = storeAt(redis.url);
    await store.set("cache:ana:1", "kept", 60_000);
    redis.freeze();
    await expect(store.get("cache:ana:1").finally(redis.thaw)).rejects.toThrow("Redis");
    await expect.poll(() => store.get("cache:ana:1"), PATIENTLY).toBe("kept");
  });
});

describe("two replicas", () => {
  let desk: Awaited<ReturnType<typeof startDesk>>;
  let replicas: Awaited<ReturnType<typeof spawnHttp>>[];
  let startReplica: () => ReturnType<typeof spawnHttp>;
  beforeAll(async () => {
    desk = await startDesk();
    const server = await buildServer({ spec: DESK_SPEC, manifest: DESK_MANIFEST });
    const variables = {
      DESK_REDIS_URL: redis.url,
      DESK_MCP_TOKEN: "ana,ben,cy",
      DESK_MCP_REQUESTS_PER_MINUTE: `${PER_MINUTE}`,
    };
    startReplica = () => spawnHttp(server.entry, { ...desk.variables, ...variables });
    replicas = await Promise.all([startReplica(), startReplica()]);
    return () =>
      Promise.all(replicas.map(({ stop }) => stop()))
        .then(server.remove)
        .finally(desk.close);
  });

  const clientOf = ({ url }) => connectHttp(url, { headers: bearer("ana") });
  const health = async ({ url }) => (await (await fetch(new URL("/health", url))).json()).status;
  async function start() {
    desk.requests.length = 0;
    return Promise.all(replicas.map(clientOf));
  }

  it("honour a confirmation exactly once when both get it at the same time", async () => {
    const clients = await start();
    for (let round = 0; round < 20; round++) {
      const issuer = clients[round % 2];
      const { id } = (await issuer.call("open_ticket", { title: "Spam" })).data;
      const [hint] = (await issuer.call("delete_ticket", { id })).next;
      const results = await Promise.all(clients.map((client) => client.call(hint.tool, hint.arguments)));
      expect(results.filter(({ isError }) => !isError)).toHaveLength(1);
      expect(desk.writes().filter((line) => line === `DELETE /tickets/${id}`)).toHaveLength(1);
    }
  });

  it("resume a workflow that stopped on another, which is gone by then", async () => {
    const [other] = await start();
    const doomed = await startReplica();
    onTestFinished(doomed.stop);
    desk.intercept = ({ line }) => (line.startsWith("PATCH") ? 409 : undefined);
    const stopped = await (await clientOf(doomed)).call("open_and_date", { title: "Halfway" });
    expect(stopped.outcome).toBe("partial");
    expect(await doomed.stop()).toBe(0);

    desk.intercept = () => undefined;
    const hint = stopped.next.find((next) => next.arguments.resume);
    const { data } = await other.call(hint.tool, hint.arguments);
    expect(data).toMatchObject({ title: "Halfway", due: "soon" });
    expect(desk.writes()).toEqual([
      "POST /tickets",
      `PATCH /tickets/${data.id}`,
      `PATCH /tickets/${data.id}`,
    ]);
  });

  it("share the cache, which a write on either clears", async () => {
    const [one, other] = await start();
    const reads = () => desk.requests.filter(({ line }) => line === "GET /tickets").length;
    await one.call("list_tickets");
    await other.call("list_tickets");
    expect(reads()).toBe(1);
    await other.call("open_ticket", { title: "Fresh" });
    expect(JSON.stringify(await one.call("list_tickets"))).toContain("Fresh");
  });

  it("share a caller's rate limit", async () => {
    const batch = Array.from({ length: 100 }, (_, id) => ({ jsonrpc: "2.0", id, method: "ping" }));
    // Each replica gets no more than the limit. A new minute may start in between, and so spare one round.
    const isLimited = async (token) => {
      const statuses = [];
      for (let n = 0; n < (2 * PER_MINUTE) / batch.length; n++) {
        statuses.push((await send(replicas[n % 2].url, bearer(token), batch)).status);
      }
      return statuses.includes(429);
    };
    expect((await isLimited("ben")) || (await isLimited("cy"))).toBe(true);
  });

  it("go on reading while Redis is down, refuse guarded writes, and recover", async () => {
    const [client] = await start();
    const [confirmed] = (await client.call("delete_ticket", { id: 1 })).next;
    await redis.stop();
    const late = await startReplica();
    onTestFinished(late.stop);

    for (const caller of [client, await clientOf(late)]) {
      expect((await caller.call("list_tickets")).data[0].id).toBe(1);
      for (const input of [{ id: 1 }, confirmed.arguments]) {
        const refusal = await caller.call("delete_ticket", input);
        expect(refusal).toMatchObject({ errorCategory: "transient", outcome: "not_applied" });
        expect(JSON.stringify(refusal)).toContain("Redis");
      }
    }
    expect(desk.writes()).toEqual([]);
    expect(await health(late)).toBe("degraded");

    await redis.start();
    for (const replica of [replicas[0], late]) await expect.poll(() => health(replica), PATIENTLY).toBe("ok");
    const [again] = (await client.call("delete_ticket", { id: 1 })).next;
    expect((await (await clientOf(late)).call(again.tool, again.arguments)).isError).toBeUndefined();
    expect(replicas[0].stderr() + late.stderr()).not.toContain(REDIS_PASSWORD);
  });
});

// Holds 200 clients against one replica, and against two that share a Redis, all on loopback.
// Usage: load [seconds of measuring for each set-up, 20 by default]. It needs redis-server.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { DESK_MANIFEST, DESK_SPEC, startDesk } from "../runtime/frontends/mcp/desk.js";
import { spawnHttp } from "../runtime/frontends/mcp/spawn-http.js";
import { startRedis } from "../services/redis-server.js";
import { buildServer } from "../support/generated.js";

const CLIENTS = 200;
const MAX_CALLS = 1_000_000;
const CALL_TIMEOUT_MS = 30_000;
/** Memory is level when its peak in the last third is at most this much above that in the first. */
const MAX_GROWTH = 1.15;
const MEASURE_MS = Math.min(Number(process.argv[2]) || 20, 300) * 1000;
/** A replica's heap takes about this many calls to reach its working size. */
const WARM_UP_CALLS = 8000;
const MAX_WARM_UP_MS = 90_000;

const tokenOf = (client: number) => `token-of-client-${client}`;

/** Bare HTTP, since 200 SDK clients would use more of the machine than the server does. Half are old clients. */
function createCaller(client: number) {
  const agent = new Agent({ keepAlive: true });
  const version = Math.floor(client / 2) % 2 ? "2025-11-25" : "2026-07-28";
  const _meta =
    version === "2026-07-28"
      ? {
          "io.modelcontextprotocol/protocolVersion": version,
          "io.modelcontextprotocol/clientCapabilities": {},
        }
      : undefined;
  const headers = {
    authorization: `Bearer ${tokenOf(client)}`,
    "content-type": "application/json",
    accept: "application/json, text/event-stream",
    "mcp-protocol-version": version,
    "mcp-method": "tools/call",
    "mcp-name": "get_ticket",
  };
  const params = { name: "get_ticket", arguments: { id: 1 }, _meta };
  return {
    async call(url: string, id: number) {
      const outgoing = request(url, { method: "POST", agent, headers, timeout: CALL_TIMEOUT_MS });
      outgoing.on("timeout", () => outgoing.destroy(new Error("timed out")));
      const [response] = await once(
        outgoing.end(JSON.stringify({ jsonrpc: "2.0", id, method: "tools/call", params })),
        "response",
      );
      const answer = await text(response);
      if (!answer.includes("Printer is jammed"))
        throw new Error(`${response.statusCode} ${answer.slice(0, 200)}`);
    },
    close: () => agent.destroy(),
  };
}

const residentMb = (pid: number) =>
  Number(execFileSync("ps", ["-o", "rss=", "-p", `${pid}`], { encoding: "utf8" })) / 1024;

async function measure(label: string, count: number, variables = {}) {
  const replicas = await Promise.all(
    Array.from({ length: count }, () => spawnHttp(server.entry, { ...shared, ...variables })),
  );
  started.push(...replicas);
  let from = performance.now() + MAX_WARM_UP_MS;
  const [latencies, errors, memory] = [[] as number[], [] as string[], [] as number[]];
  let calls = 0;
  let slowestFirst = 0;
  const isRunning = () =>
    performance.now() < from + MEASURE_MS && calls < MAX_CALLS && errors.length < CLIENTS;

  const runClient = async (client: number) => {
    const caller = createCaller(client);
    for (let id = 0; isRunning(); id++, calls++) {
      const sent = performance.now();
      await caller.call(replicas[(client + id) % count].url, id).catch((error) => errors.push(error.message));
      if (id === 0) slowestFirst = Math.max(slowestFirst, performance.now() - sent);
      if (performance.now() > from) latencies.push(performance.now() - sent);
    }
    caller.close();
  };
  const watch = async () => {
    for (; isRunning(); await sleep(1000)) {
      desk.requests.length = 0;
      if (calls >= WARM_UP_CALLS * count) from = Math.min(from, performance.now());
      if (performance.now() > from) memory.push(Math.max(...replicas.map(({ pid }) => residentMb(pid))));
    }
  };
  await Promise.all([watch(), ...Array.from({ length: CLIENTS }, (_, client) => runClient(client))]);
  const seconds = (performance.now() - from) / 1000;
  await Promise.all(replicas.map(({ stop }) => stop()));

  latencies.sort((a, b) => a - b);
  const percentile = (share: number) => latencies[Math.floor(latencies.length * share)]?.toFixed(0);
  const third = Math.ceil(memory.length / 3);
  const [early, late] = [Math.max(...memory.slice(0, third)), Math.max(...memory.slice(-third))];
  console.log(
    `${label}: ${calls} calls, ${errors.length} errors; ${(latencies.length / seconds).toFixed(0)} calls/s; ` +
      `latency p50 ${percentile(0.5)} ms, p95 ${percentile(0.95)} ms, p99 ${percentile(0.99)} ms; ` +
      `slowest first call ${slowestFirst.toFixed(0)} ms; ` +
      `peak memory of a replica ${early.toFixed(0)} MB → ${late.toFixed(0)} MB`,
  );
  if (errors.length > 0) console.log(`  the first error: ${errors[0]}`);
  if (errors.length > 0 || !(late / early <= MAX_GROWTH)) process.exitCode = 1;
}

const started: Awaited<ReturnType<typeof spawnHttp>>[] = [];
const server = await buildServer({ spec: DESK_SPEC, manifest: DESK_MANIFEST });
const [desk, redis] = await Promise.all([startDesk(), startRedis()]);
const shared = {
  ...desk.variables,
  DESK_MCP_TOKEN: Array.from({ length: CLIENTS }, (_, client) => tokenOf(client)).join(),
};
try {
  console.log(`${CLIENTS} clients, each with its own token, reading from the API as fast as it is answered`);
  await measure("one replica, memory", 1);
  await measure("one replica, Redis", 1, { DESK_REDIS_URL: redis.url });
  await measure("two replicas, Redis", 2, { DESK_REDIS_URL: redis.url });
} finally {
  desk.close();
  await Promise.all([...started.map(({ stop }) => stop()), redis.stop(), server.remove()]);
}

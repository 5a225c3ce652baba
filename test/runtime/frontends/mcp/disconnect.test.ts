import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, vi } from "vitest";
import { rpc } from "./clients.js";
import { serveDesk } from "./serve-desk.js";

const OLD = { "mcp-protocol-version": "2025-11-25" };

function post(url: string, headers: object, message: object, signal?: AbortSignal) {
  const accept = { "content-type": "application/json", accept: "application/json, text/event-stream" };
  return fetch(url, {
    method: "POST",
    signal,
    headers: { ...accept, ...headers },
    body: JSON.stringify(message),
  })
    .then((response) => response.text())
    .catch(() => undefined);
}

/** Starts a call, and drops its connection while the API holds the call's first request. */
async function dropDuring(params: object, headers: object = OLD) {
  const served = await serveDesk();
  const holding = served.desk.hold();
  const connection = new AbortController();
  const call = post(served.url, headers, rpc("tools/call", params), connection.signal);
  const held = await holding;
  connection.abort();
  await call;
  return { ...served, held };
}

const TWO_WRITES = { name: "open_and_date", arguments: { title: "Lamp" } };

it("an old client's call that has begun to write finishes, even if the server is told to stop", async () => {
  const { desk, held, stop, stopped } = await dropDuring(TWO_WRITES);
  const onStopped = vi.fn();
  stop();
  stopped.then(onStopped);
  await sleep(100);
  expect(onStopped).not.toHaveBeenCalled();
  held.release();
  await stopped;
  expect(desk.writes()).toEqual(["POST /tickets", "PATCH /tickets/2"]);
});

it("it can still be cancelled", async () => {
  const { desk, held, url } = await dropDuring(TWO_WRITES);
  await sleep(50);
  await post(url, OLD, { jsonrpc: "2.0", method: "notifications/cancelled", params: { requestId: 1 } });
  await held.closed;
  expect(desk.writes()).toEqual(["POST /tickets"]);
});

it("a call that has not written ends with its connection", async () => {
  const { desk, held } = await dropDuring({ name: "get_ticket", arguments: { id: 1 } });
  await held.closed;
  expect(desk.requests).toHaveLength(1);
});

it("a current client cancels by dropping its connection", async () => {
  const _meta = {
    "io.modelcontextprotocol/protocolVersion": "2026-07-28",
    "io.modelcontextprotocol/clientCapabilities": {},
  };
  const headers = {
    "mcp-protocol-version": "2026-07-28",
    "mcp-method": "tools/call",
    "mcp-name": TWO_WRITES.name,
  };
  const { desk, held } = await dropDuring({ ...TWO_WRITES, _meta }, headers);
  await held.closed;
  expect(desk.writes()).toEqual(["POST /tickets"]);
});

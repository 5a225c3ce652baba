import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import { createServer as createSecureServer, type ServerOptions } from "node:https";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { Failure } from "../../../src/runtime/failure.js";
import type { SendOptions } from "../../../src/runtime/http/client.js";
import { type ClientOptions, createApiClient } from "../../../src/runtime/http/create-client.js";
import type { Credential, Endpoint, Field, Values } from "../../../src/runtime/plan/endpoint.js";
import { createMemoryStore } from "../../../src/runtime/store/memory.js";
import { createObserver } from "../../../src/runtime/telemetry/observer.js";
import { type CallScope, LOCAL_CALLER } from "../../../src/runtime/types.js";

export interface Seen {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
  /** Counts from 1. */
  number: number;
  at: number;
  port?: number;
}

/** A response; "reset" drops the connection; nothing leaves the response to the handler. */
export type Scripted =
  | { status?: number; headers?: Record<string, string>; json?: unknown; body?: string | Buffer }
  | "reset"
  | undefined;

/** A handler, or responses in order, of which the last repeats. */
export type Script = Scripted[] | ((seen: Seen, response: ServerResponse) => Scripted | Promise<Scripted>);

/** A recording server on loopback. */
export async function serve(
  script: Script = [{ json: {} }],
  options: { tls?: ServerOptions; port?: number } = {},
) {
  const seen: Seen[] = [];
  const server = options.tls ? createSecureServer(options.tls) : createServer();
  server.on("request", async (request, response) => {
    const { method = "", url = "", headers, socket } = request;
    const body = await buffer(request);
    const one = {
      method,
      url,
      headers,
      body,
      number: seen.length + 1,
      at: Date.now(),
      port: socket.remotePort,
    };
    seen.push(one);
    const answer = Array.isArray(script)
      ? script[Math.min(one.number, script.length) - 1]
      : await script(one, response);
    if (answer === "reset") socket.destroy();
    else if (answer) {
      const type = "json" in answer ? { "content-type": "application/json" } : {};
      response.writeHead(answer.status ?? 200, { ...type, ...answer.headers });
      response.end("json" in answer ? JSON.stringify(answer.json) : answer.body);
    }
  });
  await once(server.listen(options.port ?? 0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());

  return { url: `http${options.tls ? "s" : ""}://127.0.0.1:${port}`, port, seen, server, close };
}

/** One that closes with the test. */
export async function listen(...setup: Parameters<typeof serve>) {
  const api = await serve(...setup);
  onTestFinished(async () => void (await api.close()));
  return api;
}

export function endpoint(route: string, more: Partial<Endpoint> = {}): Endpoint {
  const [method = "", path = ""] = route.split(" ");
  const risk = method === "GET" ? "read" : "write";
  return { id: route, method, path, summary: "", risk, role: "act", resource: "item", fields: {}, ...more };
}

export const field = (place: Field["in"], name: string, more: Partial<Field> = {}): Field => ({
  in: place,
  name,
  schema: {},
  ...more,
});

export const scopeOf = (more: Partial<CallScope> = {}): CallScope => ({
  id: randomUUID(),
  tool: "tool",
  caller: LOCAL_CALLER,
  deadline: Date.now() + 50_000,
  retries: 0,
  warnings: [],
  ...more,
});

export interface Setup extends Pick<Partial<ClientOptions>, "store" | "wire" | "schemas"> {
  /** Without their prefix, which is `T_`. */
  variables?: Record<string, string>;
  credentials?: Record<string, Credential>;
}

export function clientFor(
  baseUrl: string,
  { variables, credentials = {}, store = createMemoryStore(), ...rest }: Setup = {},
) {
  const named = Object.entries({ RETRY_DELAY_MS: "1", ...variables }).map(([name, value]) => [
    `T_${name}`,
    value,
  ]);
  const environment = { prefix: "T", variables: Object.fromEntries(named), manifest: {} };
  const logs: string[] = [];
  const observer = createObserver(environment, (line) => logs.push(line()));
  const plan = { name: "t", prefix: "T", baseUrl, credentials };
  const client = createApiClient({ plan, environment, store, observer, ...rest });
  onTestFinished(client.close);

  const send = (target: Endpoint, values: Values = {}, scope = scopeOf(), options?: SendOptions) =>
    client.send(target, values, scope, options);
  /** The report of a call that must fail, with the API's refusal. */
  const fail = (...call: Parameters<typeof send>) =>
    send(...call).then(
      (answer) => Promise.reject(new Error(`It succeeded: ${JSON.stringify(answer)}`)),
      (error) =>
        error instanceof Failure ? { ...error.report, refusal: error.refusal } : Promise.reject(error),
    );
  return { client, observer, logs, send, fail };
}

/** An API and a client for it. */
export async function start(script?: Script, setup?: Setup) {
  const api = await listen(script);
  return { ...api, ...clientFor(api.url, setup) };
}

/** A URL on which nothing listens. */
export async function closedPort() {
  const { url, port, close } = await listen();
  await close();
  return { url, port };
}

/** A store that is down while `isDown()` says so. */
export function flakyStore(isDown: () => boolean) {
  const entries = Object.entries(createMemoryStore()).map(([name, method]) => [
    name,
    (...args: unknown[]) => (isDown() ? Promise.reject(new Error("down")) : method(...args)),
  ]);
  return Object.fromEntries(entries) as ReturnType<typeof createMemoryStore>;
}

/** A promise that the test resolves. */
export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

export const READ = endpoint("GET /items");
export const WRITE = endpoint("POST /items");

import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import * as current from "@modelcontextprotocol/client";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { ElicitRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { expect, onTestFinished } from "vitest";

export const LINES = ["2025-11-25", "2026-07-28"] as const;
export type Line = (typeof LINES)[number];

const INFO = { name: "test", version: "1.0.0" };

interface ClientOptions {
  line?: Line;
  headers?: Record<string, string>;
  /** The person's reply to a question. Without it the client cannot ask. */
  reply?: (message: string) => object;
}

/** A real client of that protocol line, closed with the test. */
export function createClient({ line = "2026-07-28", reply }: ClientOptions) {
  const capabilities = reply ? { elicitation: {} } : {};
  const isOld = line === "2025-11-25";
  const client = isOld
    ? new Client(INFO, { capabilities })
    : new current.Client(INFO, { capabilities, versionNegotiation: { mode: { pin: line } } });
  if (reply) {
    client.setRequestHandler(isOld ? ElicitRequestSchema : "elicitation/create", ({ params }) =>
      reply(params.message),
    );
  }
  onTestFinished(() => client.close());
  return Object.assign(client, {
    /** The result's text block, parsed. */
    async call(name: string, input = {}, options = {}) {
      const { _meta, ...rest } = options as { _meta?: object };
      const { content } = await client.callTool(
        { name, arguments: input, _meta },
        ...(isOld ? [undefined, rest] : [rest]),
      );
      return JSON.parse(content[0].text);
    },
    toolNames: async () => (await client.listTools()).tools.map(({ name }) => name),
  });
}

export async function connectHttp(url: string, options: ClientOptions = {}) {
  const client = createClient(options);
  const Transport =
    options.line === "2025-11-25" ? StreamableHTTPClientTransport : current.StreamableHTTPClientTransport;
  await client.connect(new Transport(new URL(url), { requestInit: { headers: options.headers } }));
  return client;
}

export const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
export const rpc = (method: string, params = {}) => ({ jsonrpc: "2.0", id: 1, method, params });

/** One bare request. Unlike `fetch`, it can set any header. */
export async function send(url: string, headers = {}, body: unknown = rpc("ping"), method = "POST") {
  const outgoing = request(url, {
    method,
    headers: {
      "content-type": "application/json",
      accept: "application/json, text/event-stream",
      ...headers,
    },
  });
  outgoing.end(method !== "POST" ? undefined : typeof body === "string" ? body : JSON.stringify(body));
  const [response] = await once(outgoing, "response");
  return { status: response.statusCode, headers: response.headers, text: await text(response) };
}

/** Cancels a call that the API is holding, and waits until the API sees its request dropped. */
export async function expectCancellation(client, desk) {
  const [held, stop] = [desk.hold(), new AbortController()];
  const call = client.call("get_ticket", { id: 1 }, { signal: stop.signal });
  const { closed } = await held;
  stop.abort();
  await expect(call).rejects.toThrow();
  await closed;
}

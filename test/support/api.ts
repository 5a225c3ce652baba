import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { stringifyExact } from "../../src/runtime/text/json.js";

export interface Received {
  method: string;
  path: string;
  query: Record<string, string>;
  headers: IncomingHttpHeaders;
  /** Parsed where it is JSON. */
  body: unknown;
  /** The body as it was sent. It is not enumerable, so tests can compare requests without it. */
  text?: string;
  /** Such as "GET /spaces/1". */
  route: string;
}

/** An answer with a status or headers of its own. Anything else that a handler returns is sent as JSON. */
export class Reply {
  constructor(
    readonly status: number,
    readonly json?: unknown,
    readonly headers: Record<string, string> = {},
  ) {}
}

export const DROP_CONNECTION = Symbol("drop the connection");

export type Answerer = (request: Received) => unknown;

/** An API on loopback that records what it receives. Where the handler returns nothing, it answers 404. */
export async function startApi(answer: Answerer) {
  const requests: Received[] = [];
  const server = createServer(async (incoming, response) => {
    const url = new URL(incoming.url ?? "/", "http://localhost");
    const text = (await buffer(incoming)).toString();
    const { method = "GET", headers } = incoming;
    const body = text && headers["content-type"]?.includes("json") ? JSON.parse(text) : text || undefined;
    const query = Object.fromEntries(url.searchParams);
    const request = { method, path: url.pathname, query, headers, body, route: `${method} ${url.pathname}` };
    requests.push(Object.defineProperty(request, "text", { value: text }));
    send(response, await answer(request));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    writes: () => requests.filter(({ method }) => method !== "GET"),
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

function send(response: ServerResponse, answer: unknown): void {
  if (answer === DROP_CONNECTION) {
    response.destroy();
    return;
  }
  const plain = answer === undefined ? new Reply(404, { message: "Not here." }) : new Reply(200, answer);
  const { status, json, headers } = answer instanceof Reply ? answer : plain;
  response.writeHead(status, {
    ...(json !== undefined && { "content-type": "application/json" }),
    ...headers,
  });
  response.end(json === undefined ? undefined : stringifyExact(json));
}

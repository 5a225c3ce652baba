import type { ServerResponse } from "node:http";
import { PARSE_ERROR } from "@modelcontextprotocol/server";

/** JSON-RPC's code for an error that the server defines. */
const SERVER_ERROR = -32_000;

/** A request that is turned away before it reaches the protocol. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }

  send(response: ServerResponse): void {
    const error = { code: this.status === 400 ? PARSE_ERROR : SERVER_ERROR, message: this.message };
    sendJson(response, this.status, { jsonrpc: "2.0", error, id: null }, this.headers);
  }
}

export function sendJson(
  response: ServerResponse,
  status: number,
  body: object,
  headers: Record<string, string> = {},
): void {
  response.writeHead(status, { "content-type": "application/json", "cache-control": "no-store", ...headers });
  response.end(JSON.stringify(body));
}

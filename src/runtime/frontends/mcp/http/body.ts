import type { IncomingMessage } from "node:http";
import { isJsonContentType } from "@modelcontextprotocol/server";
import type { ServeSettings } from "../settings.js";
import { HttpError } from "./http-error.js";

export async function readJsonBody(request: IncomingMessage, settings: ServeSettings): Promise<unknown> {
  if (!isJsonContentType(request.headers["content-type"])) {
    throw new HttpError(415, "Send the request as application/json.");
  }
  const bytes = await readUpTo(request, settings.mcpMaxBodyBytes || Number.POSITIVE_INFINITY);
  if (!bytes) {
    const variable = settings.variable("mcpMaxBodyBytes");
    throw new HttpError(
      413,
      `The request is over ${settings.mcpMaxBodyBytes} bytes, the limit in ${variable}.`,
    );
  }
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new HttpError(400, "The request's body is not JSON.");
  }
}

/** Returns undefined past the limit. The socket stays open, so that the client still gets the 413. */
function readUpTo(request: IncomingMessage, maxBytes: number): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const cutShort = (): void => reject(new HttpError(400, "The request's body was cut short."));
    if (request.destroyed) return cutShort();
    if (Number(request.headers["content-length"]) > maxBytes) return resolve(undefined);
    const chunks: Buffer[] = [];
    let length = 0;
    request.on("data", (chunk: Buffer) => {
      length += chunk.length;
      if (length > maxBytes) resolve(undefined);
      else chunks.push(chunk);
    });
    request.once("end", () => resolve(Buffer.concat(chunks))).once("error", cutShort);
  });
}

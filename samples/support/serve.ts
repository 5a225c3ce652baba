import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { ApiError, type Handlers, Reply } from "./handler.js";
import { readRoutes } from "./routes.js";

export interface RunningApi {
  url: string;
  /** The bearer token that it takes. */
  token: string;
  close(): Promise<void>;
}

/** Serves a spec on loopback. The spec gives routes, checks and status codes; `handlers` give the rest. */
export async function serve(spec: URL, handlers: Handlers, port: number): Promise<RunningApi> {
  const token = "sample-token";
  const route = await readRoutes(spec, handlers);

  async function answer(request: IncomingMessage): Promise<Reply> {
    if (request.headers.authorization !== `Bearer ${token}`) {
      throw new ApiError(401, "invalid_token", "The bearer token is missing or wrong.");
    }
    return route(request, await text(request));
  }

  const server = createServer(async (request, response) => {
    const { status, headers, body } = await answer(request).catch(errorReply);
    const type = body === undefined ? {} : { "content-type": "application/json" };
    response.writeHead(status ?? 200, { ...type, ...headers });
    response.end(typeof body === "string" ? body : JSON.stringify(body));
  });
  await new Promise<void>((resolve, reject) => server.on("error", reject).listen(port, "127.0.0.1", resolve));

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    token,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

function errorReply(error: unknown): Reply {
  const { status, code, message } =
    error instanceof ApiError ? error : new ApiError(500, "internal_error", String(error));
  return new Reply({ error: { code, message } }, {}, status);
}

/** Starts the API when `moduleUrl` is the script that Node was given. Its argument is the port. */
export async function serveFromShell(
  moduleUrl: string,
  start: (port: number) => Promise<RunningApi>,
  defaultPort: number,
): Promise<void> {
  const [, script = "", port = defaultPort] = process.argv;
  if (pathToFileURL(script).href !== moduleUrl) return;
  try {
    const { url, token } = await start(Number(port));
    console.log(`Listening on ${url}. The bearer token is ${token}.`);
  } catch (error) {
    console.error(`Cannot start on port ${port}: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}

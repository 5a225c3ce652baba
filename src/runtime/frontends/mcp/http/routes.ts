import type { RequestListener } from "node:http";
import { Failure } from "../../../failure.js";
import type { Store } from "../../../store/store.js";
import { createSignIn } from "../auth/sign-in.js";
import type { Service } from "../service.js";
import type { ServeSettings } from "../settings.js";
import { createEndpoint, type RequestHandler } from "./endpoint.js";
import { HttpError, sendJson } from "./http-error.js";
import { createOriginGuard } from "./origins.js";

export const MCP_PATH = "/mcp";
const HEALTH_PATH = "/health";
const METADATA_PATH = "/.well-known/oauth-protected-resource";

/** `url` is where clients reach the endpoint. */
export async function createListener(
  service: Service,
  settings: ServeSettings,
  url: URL,
): Promise<RequestListener> {
  const guard = createOriginGuard(settings, url);
  const signIn = await createSignIn(service, settings, url);
  const endpoint = createEndpoint(service, settings, signIn);
  // A proxy may pass the public path on, or rewrite it.
  const endpointPaths = [MCP_PATH, withoutEndSlash(url.pathname)];
  const routes = new Map<string, RequestHandler>(endpointPaths.map((path) => [path, endpoint]));
  routes.set(HEALTH_PATH, async (_, response) => sendJson(response, 200, await health(service.store)));
  const { metadata } = signIn;
  if (metadata) {
    const describe: RequestHandler = (_, response) => sendJson(response, 200, metadata);
    for (const path of ["", ...endpointPaths]) routes.set(METADATA_PATH + path, describe);
  }

  return async (request, response) => {
    try {
      const path = withoutEndSlash(request.url?.split("?")[0] ?? "");
      guard.checkOrigin(request, response);
      // A health probe uses the replica's own address, which cannot be listed in advance.
      if (path !== HEALTH_PATH) guard.checkHost(request);
      const route = routes.get(path);
      if (!route) throw new HttpError(404, `Nothing is here. The MCP endpoint is ${url.pathname}.`);
      if (request.method === "OPTIONS") response.writeHead(204).end();
      else await route(request, response);
    } catch (error) {
      const refusal = error instanceof HttpError ? error : new HttpError(500, "The server failed.");
      const { status } = refusal;
      const reason = Failure.from(error).message;
      service.observer.log(status >= 500 ? "error" : "debug", "A request was refused.", { status, reason });
      if (response.headersSent) response.destroy();
      else refusal.send(response);
    }
  };
}

const withoutEndSlash = (path: string): string => path.replace(/\/$/, "");

/** A replica without its store still serves reads, so it stays in service. */
function health(store: Store): Promise<object> {
  return store.get("health:server:probe").then(
    () => ({ status: "ok" }),
    (error) => ({ status: "degraded", reason: Failure.from(error).message }),
  );
}

import { type RunningApi, serve, serveFromShell } from "../support/serve.js";
import { Database } from "./api/database.js";
import { communityHandlers } from "./api/handlers.js";
import { seed } from "./api/seed.js";

/** Starts the Community API with fresh data, on a free port unless one is given. */
export function startCommunityApi(port = 0): Promise<RunningApi> {
  const database = new Database();
  seed(database);
  return serve(new URL("openapi.yaml", import.meta.url), communityHandlers(database), port);
}

await serveFromShell(import.meta.url, startCommunityApi, 4020);

import type { IncomingMessage, ServerResponse } from "node:http";
import { toNodeHandler } from "@modelcontextprotocol/node";
import { type AuthInfo, createMcpHandler } from "@modelcontextprotocol/server";
import { valueAt } from "../../../text/json.js";
import { createCallers } from "../auth/callers.js";
import type { Identity, SignIn } from "../auth/identity.js";
import { bearerToken } from "../auth/sign-in.js";
import { protocolLog } from "../protocol-log.js";
import { createMcpServer } from "../server.js";
import type { Service } from "../service.js";
import type { ServeSettings } from "../settings.js";
import { readJsonBody } from "./body.js";
import { followCancellations } from "./cancellation.js";
import { HttpError } from "./http-error.js";
import { createRateLimit } from "./rate-limit.js";
import { takeTurns } from "./turns.js";

export type RequestHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void> | void;

/** The SDK refuses a longer batch. */
const MAX_BATCH = 100;

/** The MCP endpoint. It identifies the caller, checks their limits and scopes, and then serves the protocol. */
export function createEndpoint(service: Service, settings: ServeSettings, signIn: SignIn): RequestHandler {
  const { runtime, store, observer } = service;
  const toCaller = createCallers(service, settings, signIn);
  const countRequest = createRateLimit(store, settings.mcpRequestsPerMinute);
  const follow = followCancellations(service.unfinished);
  const nextTurn = takeTurns();
  const onerror = protocolLog(observer);
  const serveMcp = toNodeHandler(
    createMcpHandler(({ era, authInfo }) => createMcpServer(runtime, { ...authInfo?.extra, era }), {
      onerror,
    }),
    { onerror },
  );

  const identify = async (request: IncomingMessage, address: string): Promise<Identity> => {
    try {
      return await signIn.identify(bearerToken(request.headers.authorization));
    } catch (error) {
      await countRequest(address);
      throw error;
    }
  };

  return async (request, response) => {
    const address = request.socket.remoteAddress ?? "unknown";
    await nextTurn();
    const identity = await identify(request, address);
    const caller = toCaller(identity, request.headers);
    // Requests are not counted by the caller's ID, which a caller can change by sending another API credential.
    const counted = identity.token === undefined ? address : identity.id;
    await countRequest(counted);
    if (request.method !== "POST") {
      throw new HttpError(405, "This server is stateless: it takes only POST.", { allow: "POST" });
    }

    const body = await readJsonBody(request, settings);
    // Revision 2025-03-26 allows a batch.
    for (const [index, message] of [body].flat().slice(0, MAX_BATCH).entries()) {
      if (index > 0) await countRequest(counted);
      const tool = valueAt(message, ["method"]) === "tools/call" && valueAt(message, ["params", "name"]);
      if (typeof tool === "string") signIn.checkTool?.(caller, tool);
    }
    if (response.closed) return;
    const followed = follow(caller.id, body, response);
    const auth: AuthInfo = { token: "", clientId: caller.id, scopes: [], extra: { caller, followed } };
    await serveMcp(Object.assign(request, { auth }), response, body);
  };
}

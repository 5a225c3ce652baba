import type { ServerResponse } from "node:http";
import { valueAt } from "../../../text/json.js";
import type { FollowedRequest } from "../server.js";

interface OpenRequest {
  response: ServerResponse;
  cancel: AbortController;
}

/**
 * A current client cancels by closing its request. An old one sends a notification in a request of its own,
 * which no session ties to the call, so the call is found by its caller and its ID.
 * `unfinished` collects the calls that may outlive their connection.
 */
export function followCancellations(
  unfinished: Set<Promise<unknown>>,
): (callerId: string, message: unknown, response: ServerResponse) => FollowedRequest {
  const open = new Map<string, Set<OpenRequest>>();
  return (callerId, message, response) => {
    const keyAt = (...path: string[]): string => JSON.stringify([callerId, valueAt(message, path)]);
    const method = valueAt(message, ["method"]);
    const request = { response, cancel: new AbortController() };
    let running: Promise<unknown> | undefined;
    if (method === "notifications/cancelled") {
      const [match, another] = open.get(keyAt("params", "requestId")) ?? [];
      // Two clients of one caller may use the same ID, and then neither call is stopped.
      if (match && !another) cancel(match);
    } else if (method === "tools/call" || method === "resources/read") {
      const key = keyAt("id");
      const requests = open.get(key) ?? new Set();
      open.set(key, requests.add(request));
      response.once("close", async () => {
        await running;
        requests.delete(request);
        if (requests.size === 0) open.delete(key);
      });
    }
    return {
      cancelled: request.cancel.signal,
      track(call) {
        running = call;
        unfinished.add(call);
        call.finally(() => unfinished.delete(call));
      },
    };
  };
}

function cancel({ response, cancel }: OpenRequest): void {
  cancel.abort();
  // The SDK may write once more before it sees the end.
  if (response.headersSent) response.on("error", () => {}).end();
}

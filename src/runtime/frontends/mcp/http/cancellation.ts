import type { ServerResponse } from "node:http";
import { valueAt } from "../../../text/json.js";

/**
 * A current client cancels by closing its request. An old one sends a notification in a request of its own,
 * which no session ties to the call; so the call is found by its caller and ID, and its response is closed.
 */
export function followCancellations(): (
  callerId: string,
  message: unknown,
  response: ServerResponse,
) => void {
  const open = new Map<string, Set<ServerResponse>>();
  return (callerId, message, response) => {
    const keyAt = (...path: string[]): string => JSON.stringify([callerId, valueAt(message, path)]);
    const method = valueAt(message, ["method"]);
    if (method === "notifications/cancelled") {
      const [match, another] = open.get(keyAt("params", "requestId")) ?? [];
      // Two clients of one caller may use the same ID, and then neither call is stopped.
      if (!match?.headersSent || another) return;
      // The SDK may write once more before it sees the end.
      match.on("error", () => {}).end();
    } else if (method === "tools/call" || method === "resources/read") {
      const key = keyAt("id");
      const responses = open.get(key) ?? new Set();
      open.set(key, responses.add(response));
      response.once("close", () => {
        responses.delete(response);
        if (responses.size === 0) open.delete(key);
      });
    }
  };
}

import { Failure } from "../../failure.js";
import type { ApiResponse } from "../client.js";
import type { Layer, Send } from "../send.js";
import { findInterruption, waitFor } from "../waiting.js";

/** Undefined if the request failed only because its own call had ended. The others then send their own. */
type SharedResult = ApiResponse | Failure | undefined;

/** Identical reads in flight share one request. */
export function share(): Layer {
  const flights = new Map<string, ((shared: SharedResult) => void)[]>();

  return (next) => {
    const send: Send = async (request) => {
      const { shareKey, scope } = request;
      if (!shareKey) return next(request);
      const joined = flights.get(shareKey);
      if (joined) {
        const shared = await waitFor(scope, new Promise<SharedResult>((resolve) => joined.push(resolve)));
        if (shared instanceof Failure) throw shared;
        return shared ?? send(request);
      }

      const followers: ((shared: SharedResult) => void)[] = [];
      flights.set(shareKey, followers);
      try {
        const response = await next(request);
        // Each call gets a copy, since a handler may change the response.
        for (const follow of followers) follow(structuredClone(response));
        return response;
      } catch (error) {
        const failure = Failure.from(error);
        for (const follow of followers) follow(findInterruption(scope) ? undefined : failure);
        throw failure;
      } finally {
        flights.delete(shareKey);
      }
    };
    return send;
  };
}

import { Failure } from "../../failure.js";
import type { Answer } from "../client.js";
import type { Layer, Send } from "../send.js";
import { interruption, waitFor } from "../waiting.js";

/** Nothing, where the request failed only because its own call had ended. */
type Shared = Answer | Failure | undefined;

/** Identical reads in flight share one request. */
export function share(): Layer {
  const flights = new Map<string, ((shared: Shared) => void)[]>();

  return (next) => {
    const send: Send = async (request) => {
      const { sameAs, scope } = request;
      if (!sameAs) return next(request);
      const joined = flights.get(sameAs);
      if (joined) {
        const shared = await waitFor(scope, new Promise<Shared>((resolve) => joined.push(resolve)));
        if (shared instanceof Failure) throw shared;
        return shared ?? send(request);
      }

      const followers: ((shared: Shared) => void)[] = [];
      flights.set(sameAs, followers);
      try {
        const answer = await next(request);
        // A copy each, since a handler may change what it gets.
        for (const follow of followers) follow(structuredClone(answer));
        return answer;
      } catch (error) {
        const failure = Failure.from(error);
        for (const follow of followers) follow(interruption(scope) ? undefined : failure);
        throw failure;
      } finally {
        flights.delete(sameAs);
      }
    };
    return send;
  };
}

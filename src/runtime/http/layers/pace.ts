import { LRUCache } from "lru-cache";
import { Failure } from "../../failure.js";
import type { Store } from "../../store/store.js";
import type { ApiRequest, Layer } from "../send.js";
import type { HttpSettings } from "../settings.js";
import { fitsDeadline, inSeconds, pause } from "../waiting.js";

const MAX_OWNERS = 10_000;

/** Spaces requests evenly at the operator's rate. Each takes a slot of time in the store, so replicas share it. */
export function pace(settings: HttpSettings, store: Store): Layer {
  if (!settings.rateLimit) return (next) => next;
  const gapMs = 1000 / settings.rateLimit;
  const nextTurn = new LRUCache<string, number>({ max: MAX_OWNERS });

  async function takeTurn({ authorization: { owner }, scope }: ApiRequest): Promise<number> {
    for (;;) {
      const turn = Math.max(Date.now(), nextTurn.get(owner) ?? 0);
      const waitMs = Math.ceil(turn - Date.now());
      if (waitMs > 0 && !fitsDeadline(scope, waitMs)) throw overLimit(waitMs, settings);
      nextTurn.set(owner, turn + gapMs);
      const slot = `rate:${owner}:${Math.floor(turn / gapMs)}`;
      // Without the store, each replica still keeps to the rate by itself.
      const takers = await store.increment(slot, Math.max(waitMs, 0) + 2 * gapMs).catch(() => 1);
      if (takers === 1) return turn;
    }
  }

  return (next) => async (request) => {
    const waitMs = (await takeTurn(request)) - Date.now();
    if (waitMs > 0) await pause(request.scope, waitMs);
    return next(request);
  };
}

function overLimit(retryAfterMs: number, { rateLimit, variable }: HttpSettings): Failure {
  const message = `This server sends the API at most ${rateLimit} requests a second (${variable("rateLimit")}).`;
  const suggestion = `Wait ${inSeconds(retryAfterMs)}, then call again.`;
  return new Failure("rate_limit", message, { isRetryable: true, retryAfterMs, suggestion });
}

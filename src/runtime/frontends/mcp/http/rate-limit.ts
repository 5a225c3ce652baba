import { createMemoryStore } from "../../../store/memory.js";
import type { Store } from "../../../store/store.js";
import { HttpError } from "./http-error.js";

const WINDOW_MS = 60_000;

/** Counts one request for `who`, and throws once that is more than a minute allows. */
export type RateLimit = (who: string) => Promise<void>;

export function createRateLimit(store: Store, perMinute: number): RateLimit {
  // While the shared store is down, each replica counts for itself.
  const fallback = createMemoryStore();
  return async (who) => {
    if (perMinute === 0) return;
    const key = `rate:${encodeURIComponent(who)}:requests`;
    const restMs = WINDOW_MS - (Date.now() % WINDOW_MS);
    const count = await store.increment(key, restMs).catch(() => fallback.increment(key, restMs));
    if (count <= perMinute) return;
    const seconds = Math.ceil(restMs / 1000);
    throw new HttpError(429, `More than ${perMinute} requests in a minute. Try again in ${seconds} s.`, {
      "retry-after": String(seconds),
    });
  };
}

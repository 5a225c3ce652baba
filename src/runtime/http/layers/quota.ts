import { LRUCache } from "lru-cache";
import { Failure } from "../../failure.js";
import { isSpent, readRetryAfter } from "../response/rate-limit.js";
import type { Layer } from "../send.js";
import { fitsDeadline, pause } from "../waiting.js";

const MAX_QUOTAS = 10_000;

/** Holds requests back while the API says that its quota is spent, so that they do not all run into it. */
export function quota(): Layer {
  const spentUntil = new LRUCache<string, number>({ max: MAX_QUOTAS });

  return (next) => async (request) => {
    // Quotas are tracked by operation, since many APIs keep several.
    const key = `${request.authorization.owner} ${request.endpoint.id}`;
    const holdFor = (ms?: number): void => {
      if (ms) spentUntil.set(key, Date.now() + ms);
    };
    const waitMs = (spentUntil.get(key) ?? 0) - Date.now();
    // A call that cannot wait that long sends the request anyway, since only the API knows whether the quota is still spent.
    if (waitMs > 0 && fitsDeadline(request.scope, waitMs)) await pause(request.scope, waitMs);
    try {
      const response = await next(request);
      if (isSpent(response.headers)) holdFor(readRetryAfter(response.headers));
      else if (waitMs > 0) spentUntil.delete(key);
      return response;
    } catch (error) {
      const { report, refusal } = Failure.from(error);
      if (refusal && report.errorCategory === "rate_limit") holdFor(report.retryAfterMs);
      throw error;
    }
  };
}

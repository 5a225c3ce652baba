import { Failure } from "../../failure.js";
import type { Layer } from "../send.js";
import type { HttpSettings } from "../settings.js";
import { inSeconds, interruption } from "../waiting.js";

/** Failures from one origin with no success among them. */
interface Streak {
  count: number;
  countedAt: number;
  operations: Set<string>;
  openUntil: number;
  cause: string;
}

const isOutage = ({ report, refusal }: Failure): boolean =>
  refusal
    ? refusal.status >= 500 && report.isRetryable && report.errorCategory !== "rate_limit"
    : report.isRetryable && report.retryAfterMs === undefined;

/** Fails at once while the API is down, and lets one request through now and then to see if it is back. */
export function breaker({ breakerFailures, breakerCooldownMs }: HttpSettings): Layer {
  const streaks = new Map<string, Streak>();

  function count(origin: string, operation: string, startedAt: number, cause: string): void {
    const now = performance.now();
    const streak = streaks.get(origin) ?? {
      count: 0,
      countedAt: 0,
      operations: new Set(),
      openUntil: 0,
      cause,
    };
    streaks.set(origin, Object.assign(streak, { cause }));
    streak.operations.add(operation);
    // Requests that overlap count once. Failures come back sooner than successes, and would look like a streak.
    if (startedAt < streak.countedAt) return;
    streak.countedAt = now;
    if (++streak.count >= breakerFailures) streak.openUntil = now + breakerCooldownMs;
  }

  return (next) => async (request) => {
    const { draft, endpoint, scope } = request;
    const startedAt = performance.now();
    const streak = streaks.get(draft.origin);
    // An operation that has not failed yet may try: one broken operation is no outage.
    if (streak?.openUntil && streak.operations.has(endpoint.id)) {
      if (startedAt < streak.openUntil) throw stillDown(streak, Math.ceil(streak.openUntil - startedAt));
      streak.openUntil = startedAt + breakerCooldownMs;
    }
    try {
      const answer = await next(request);
      streaks.delete(draft.origin);
      return answer;
    } catch (error) {
      const failure = Failure.from(error);
      if (breakerFailures && isOutage(failure) && !interruption(scope)) {
        // The API's own words stay out: they were meant for another caller.
        const cause = failure.refusal ? `It answered ${failure.refusal.status}.` : failure.message;
        count(draft.origin, endpoint.id, startedAt, cause);
      } else if (failure.refusal) streaks.delete(draft.origin);
      throw failure;
    }
  };
}

function stillDown({ count, cause }: Streak, retryAfterMs: number): Failure {
  return new Failure(
    "transient",
    `The API seems to be down: ${count} requests in a row failed, so none was sent now. ${cause}`,
    {
      isRetryable: true,
      retryAfterMs,
      suggestion: `Try again in ${inSeconds(retryAfterMs)}. If it is still down then, tell the user.`,
    },
  );
}

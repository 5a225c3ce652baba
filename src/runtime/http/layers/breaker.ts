import { Failure } from "../../failure.js";
import type { ApiRequest, Layer } from "../send.js";
import type { HttpSettings } from "../settings.js";
import { findInterruption, inSeconds } from "../waiting.js";

/** Consecutive failures from one origin. */
interface Streak {
  count: number;
  countedAt: number;
  calls: Set<string>;
  operations: Set<string>;
  cause: string;
  /** 0 while the breaker is closed. */
  openUntil: number;
}

/** An outage takes failures from this many calls, since the arguments of one or two may be to blame. */
const MIN_CALLS = 4;

const isOutage = ({ report, refusal }: Failure): boolean =>
  report.isRetryable && report.errorCategory !== "rate_limit" && (!refusal || refusal.status >= 500);

/** Fails at once while the API is down, and lets one request through now and then to see if it is back. */
export function breaker({ breakerFailures, breakerCooldownMs }: HttpSettings): Layer {
  if (!breakerFailures) return (next) => next;
  const minCalls = Math.min(MIN_CALLS, breakerFailures);
  const streaks = new Map<string, Streak>();

  function count({ unsigned, endpoint, scope }: ApiRequest, failure: Failure, startedAt: number): void {
    const streak = streaks.get(unsigned.origin) ?? newStreak();
    streaks.set(unsigned.origin, streak);
    streak.operations.add(endpoint.id);
    if (streak.calls.size < minCalls) streak.calls.add(scope.id);
    // The API's message is left out, because other callers will see this cause.
    streak.cause = failure.refusal ? `It answered ${failure.refusal.status}.` : failure.message;
    // Overlapping requests count once. Failures return sooner than successes, so they would look consecutive.
    if (startedAt < streak.countedAt) return;
    streak.countedAt = performance.now();
    if (++streak.count >= breakerFailures && streak.calls.size >= minCalls) {
      streak.openUntil = streak.countedAt + breakerCooldownMs;
    }
  }

  return (next) => async (request) => {
    const { unsigned, endpoint, scope } = request;
    const startedAt = performance.now();
    const streak = streaks.get(unsigned.origin);
    // An operation that has not failed yet is let through, because only some operations may be broken.
    if (streak?.openUntil && streak.operations.has(endpoint.id)) {
      if (startedAt < streak.openUntil) throw stillDown(streak, Math.ceil(streak.openUntil - startedAt));
      streak.openUntil = startedAt + breakerCooldownMs;
    }
    try {
      const response = await next(request);
      streaks.delete(unsigned.origin);
      return response;
    } catch (error) {
      const failure = Failure.from(error);
      if (isOutage(failure) && !findInterruption(scope)) count(request, failure, startedAt);
      else if (failure.refusal) streaks.delete(unsigned.origin);
      throw failure;
    }
  };
}

const newStreak = (): Streak => ({
  count: 0,
  countedAt: 0,
  calls: new Set(),
  operations: new Set(),
  cause: "",
  openUntil: 0,
});

function stillDown({ count, cause }: Streak, retryAfterMs: number): Failure {
  const message = `The API seems to be down: ${count} requests in a row failed, so none was sent now. ${cause}`;
  const suggestion = `Try again in ${inSeconds(retryAfterMs)}. If it is still down then, tell the user.`;
  return new Failure("transient", message, { isRetryable: true, retryAfterMs, suggestion });
}

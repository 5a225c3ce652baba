import { Failure } from "../../failure.js";
import { type ApiRequest, isSafeToRepeat, type Layer } from "../send.js";
import type { HttpSettings } from "../settings.js";
import { fitsDeadline, pause } from "../waiting.js";

const MAX_BACKOFF_MS = 10_000;

/** Repeats what is safe to repeat, and keeps `outcome` true across all attempts. */
export function retry({ maxRetries, retryDelayMs, retryLimitedWrites }: HttpSettings): Layer {
  /** How long to wait before another attempt; undefined where there must be none. */
  function waitAfter({ report, refusal }: Failure, request: ApiRequest, retries: number): number | undefined {
    if (!report.isRetryable || retries >= maxRetries) return undefined;
    // The breaker and our own rate limit mean "not within this call".
    if (report.retryAfterMs !== undefined && !refusal) return undefined;
    const neverLeft = report.outcome === "not_applied" && !refusal;
    const turnedAway = report.outcome === "not_applied" && report.errorCategory === "rate_limit";
    if (!isSafeToRepeat(request) && !neverLeft && !(turnedAway && retryLimitedWrites)) return undefined;
    const backoff = Math.min(retryDelayMs * 2 ** retries, MAX_BACKOFF_MS) * (0.5 + Math.random() / 2);
    // With jitter here too, so that those told to wait do not all come back at once.
    const waitMs = Math.max(backoff, (report.retryAfterMs ?? 0) + (Math.random() * retryDelayMs) / 2);
    return fitsDeadline(request.scope, waitMs) ? waitMs : undefined;
  }

  return (next) => async (request) => {
    let doubt: Failure | undefined;
    for (let retries = 0, waitMs: number | undefined = 0; ; retries++) {
      try {
        if (retries > 0) {
          await pause(request.scope, waitMs);
          request.scope.retries++;
        }
        return await next(request);
      } catch (error) {
        const failure = Failure.from(error);
        if (failure.report.outcome === "unknown") doubt ??= failure;
        waitMs = waitAfter(failure, request, retries);
        if (waitMs !== undefined) continue;
        const last = doubt ? inDoubt(failure, doubt, request) : failure;
        throw retries > 0 ? last.with({ attempted: `tried ${retries + 1} times` }) : last;
      }
    }
  };
}

/** Whatever a later attempt says, an earlier one may have been applied. */
function inDoubt(last: Failure, first: Failure, { endpoint }: ApiRequest): Failure {
  const { message, outcome, isRetryable } = last.report;
  // An idempotency key does not help here: the model's next call would get a new one.
  const canRepeat = isRetryable && endpoint.repeatable === true;
  return last.with({
    outcome: "unknown",
    isRetryable: canRepeat,
    message:
      outcome === "unknown"
        ? message
        : `${message} An earlier attempt may have been applied: ${first.message}`,
    suggestion: canRepeat
      ? "The change may or may not have been made. This call is safe to repeat."
      : "The change may or may not have been made. Check with a read first: repeating the call could make it twice.",
  });
}

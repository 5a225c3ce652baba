import { Failure } from "../../failure.js";
import { type ApiRequest, isSafeToRepeat, type Layer } from "../send.js";
import type { HttpSettings } from "../settings.js";
import { fitsDeadline, pause } from "../waiting.js";

const MAX_BACKOFF_MS = 10_000;

/** The breaker or our own rate limit kept the request back, and would for the rest of this call. */
const isHeldBack = ({ report, refusal }: Failure): boolean => report.retryAfterMs !== undefined && !refusal;

/** Repeats what is safe to repeat, and reports an `outcome` that is true of all attempts together. */
export function retry({ maxRetries, retryDelayMs, retryLimitedWrites }: HttpSettings): Layer {
  function mayRepeat(failure: Failure, request: ApiRequest): boolean {
    const { isRetryable, outcome, errorCategory, retryAfterMs } = failure.report;
    if (!isRetryable || isHeldBack(failure)) return false;
    if (isSafeToRepeat(request)) return true;
    if (outcome !== "not_applied") return false;
    const neverLeft = !failure.refusal;
    // The API refused the write for its rate limit, and said when to send it again.
    const hasRetryAfter = errorCategory === "rate_limit" && retryAfterMs !== undefined;
    return neverLeft || (hasRetryAfter && retryLimitedWrites);
  }

  function waitAfter({ report }: Failure, retries: number): number {
    const backoff = Math.min(retryDelayMs * 2 ** retries, MAX_BACKOFF_MS) * (0.5 + Math.random() / 2);
    // `Retry-After` gets jitter too, so that the waiting requests do not all return at once.
    return Math.max(backoff, (report.retryAfterMs ?? 0) + (Math.random() * retryDelayMs) / 2);
  }

  return (next) => async (request) => {
    const { scope } = request;
    const failures: Failure[] = [];
    for (let retries = 0, waitMs = 0; ; retries++) {
      try {
        if (retries > 0) {
          await pause(scope, waitMs);
          scope.retries++;
        }
        return await next(request);
      } catch (error) {
        const failure = Failure.from(error);
        waitMs = waitAfter(failure, retries);
        if (retries >= maxRetries || !mayRepeat(failure, request) || !fitsDeadline(scope, waitMs)) {
          throw summarizeAttempts(failure, failures, request);
        }
        failures.push(failure);
      }
    }
  };
}

/** The one failure to report for all attempts. */
function summarizeAttempts(last: Failure, earlier: Failure[], request: ApiRequest): Failure {
  const { retryAfterMs, suggestion } = last.report;
  // The API's last error is more useful than our own reason for not retrying.
  const said = isHeldBack(last) ? earlier.at(-1)?.with({ retryAfterMs, suggestion }) : undefined;
  const attempts = said ? earlier : [...earlier, last];
  const counted = (said ?? last).with({
    attempted: attempts.length > 1 ? `tried ${attempts.length} times` : undefined,
  });
  const unknownWrite = attempts.find(({ report }) => report.outcome === "unknown");
  return unknownWrite ? withUnknownOutcome(counted, unknownWrite, request) : counted;
}

/** Whatever a later attempt says, an earlier one may have been applied. */
function withUnknownOutcome(last: Failure, first: Failure, { endpoint }: ApiRequest): Failure {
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

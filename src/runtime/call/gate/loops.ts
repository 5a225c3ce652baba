import type { Failure } from "../../failure.js";
import type { Store } from "../../store/store.js";
import { fingerprint, stringifyShown } from "../../text/json.js";
import type { CallContext } from "../context/invocation.js";

const WINDOW_MS = 300_000;

/** The time until which each store may hold failure counts. After it, a successful call need not touch the store. */
const failingUntil = new WeakMap<Store, number>();

const buildKey = ({ scope }: CallContext, input: unknown): string =>
  `loop:${scope.caller.id}:${fingerprint([scope.tool, input ?? {}])}`;

/** Only failures count, so polling a status is never a loop. The call is still made each time. */
export async function noticeLoop(context: CallContext, input: unknown, failure: Failure): Promise<Failure> {
  const { store, settings, scope } = context;
  if (!settings.loopLimit) return failure;
  failingUntil.set(store, Date.now() + WINDOW_MS);
  const count = await Promise.resolve()
    .then(() => store.increment(buildKey(context, input), WINDOW_MS))
    .catch(() => 0);
  if (count < settings.loopLimit) return failure;

  const { message, suggestion, next = [], retryAfterMs } = failure.report;
  const others = next.filter(
    (hint) => hint.tool !== scope.tool || stringifyShown(hint.arguments) !== stringifyShown(input),
  );
  const instead = others.length > 0 ? "Try a call in next, or" : "Change the arguments, use another tool, or";
  return failure.with({
    isRetryable: retryAfterMs !== undefined,
    message: `Stop: this same call has now failed ${count} times. ${message}`,
    suggestion: `Do not repeat it. ${instead} tell the user what is in the way. ${suggestion ?? ""}`.trim(),
    next: others,
  });
}

export async function forgetFailures(context: CallContext, input: unknown): Promise<void> {
  if ((failingUntil.get(context.store) ?? 0) < Date.now()) return;
  await context.store.take(buildKey(context, input)).catch(() => undefined);
}

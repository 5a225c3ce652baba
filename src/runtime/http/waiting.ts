import { setMaxListeners } from "node:events";
import { Failure } from "../failure.js";
import type { CallScope } from "../types.js";

const MAX_TIMER_MS = 2 ** 31 - 1;
/** A timer set for the deadline may fire this much before it. */
const TIMER_SLACK_MS = 2;
/** The least time that a request needs. A wait that would leave less is skipped. */
const MARGIN_MS = 250;

const timeLeft = (scope: CallScope): number => scope.deadline - Date.now();

export const fitsDeadline = (scope: CallScope, waitMs: number): boolean =>
  waitMs + MARGIN_MS < timeLeft(scope);

/** The failure to report if the call was cancelled or has run out of time. */
export function findInterruption(scope: CallScope): Failure | undefined {
  if (scope.signal?.aborted) return new Failure("timeout", "The call was cancelled.");
  return timeLeft(scope) > TIMER_SLACK_MS ? undefined : outOfTime();
}

const outOfTime = (): Failure =>
  new Failure("timeout", "The call ran out of time while it waited for the API.", {
    isRetryable: true,
    suggestion: "Try again, asking for less at once.",
  });

/**
 * Calls `stop` when the call is cancelled or out of time, or without a failure after `limitMs`.
 * Returns the function that ends the watch.
 */
export function watch(scope: CallScope, limitMs: number, stop: (failure?: Failure) => void): () => void {
  const { signal } = scope;
  const left = timeLeft(scope);
  const onTime = (): void => stop(limitMs < left ? undefined : outOfTime());
  const onAbort = (): void => stop(findInterruption(scope));
  const timer = setTimeout(onTime, Math.max(0, Math.min(limitMs, left, MAX_TIMER_MS)));
  if (signal) {
    // All of a call's requests may wait on its one signal, and Node warns of more than ten.
    setMaxListeners(0, signal);
    signal.addEventListener("abort", onAbort);
    if (signal.aborted) queueMicrotask(onAbort);
  }
  return () => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  };
}

export function pause(scope: CallScope, ms: number): Promise<void> {
  return new Promise((resolve, reject) => {
    const end = watch(scope, ms, (failure) => {
      end();
      if (failure) reject(failure);
      else resolve();
    });
  });
}

/** Waits for shared work until this call ends. The work itself continues for the other calls. */
export function waitFor<T>(scope: CallScope, work: Promise<T>): Promise<T> {
  let end = (): void => {};
  return new Promise<T>((resolve, reject) => {
    end = watch(scope, Number.POSITIVE_INFINITY, reject);
    work.then(resolve, reject);
  }).finally(() => end());
}

export const inSeconds = (ms: number): string => `${ms < 1000 ? ms / 1000 : Math.ceil(ms / 1000)} s`;

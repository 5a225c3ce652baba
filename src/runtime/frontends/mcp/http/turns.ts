import { setImmediate } from "node:timers/promises";

/**
 * Lets one waiting request start in each turn of the event loop. Node accepts only one connection a turn,
 * so a busy server that started all ready requests at once would keep new clients waiting for many seconds.
 */
export function takeTurns(): () => Promise<void> {
  let last = Promise.resolve();
  return () => {
    last = last.then(() => setImmediate());
    return last;
  };
}

import type { Layer } from "../send.js";
import type { HttpSettings } from "../settings.js";
import { waitFor } from "../waiting.js";

interface Queue {
  running: number;
  /** Each function starts one waiting request. The oldest comes first. */
  waiting: Set<() => void>;
}

/** Lets a few requests of each caller run at once. The rest wait in order, for as long as their call lasts. */
export function concurrency({ maxConcurrency }: HttpSettings): Layer {
  const queues = new Map<string, Queue>();
  if (!maxConcurrency) return (next) => next;

  return (next) => async (request) => {
    const { scope } = request;
    const queue = queues.get(scope.caller.id) ?? { running: 0, waiting: new Set() };
    queues.set(scope.caller.id, queue);
    let start = (): void => {};
    try {
      if (queue.running < maxConcurrency) queue.running++;
      else {
        const turn = new Promise<void>((resolve) => {
          start = resolve;
        });
        queue.waiting.add(start);
        await waitFor(scope, turn);
      }
      return await next(request);
    } finally {
      // A request that is still queued gave up before its turn, so it has no slot to release.
      if (!queue.waiting.delete(start)) release(queue, scope.caller.id);
    }
  };

  function release(queue: Queue, caller: string): void {
    const [first] = queue.waiting;
    if (first) {
      queue.waiting.delete(first);
      first();
    } else if (--queue.running === 0) queues.delete(caller);
  }
}

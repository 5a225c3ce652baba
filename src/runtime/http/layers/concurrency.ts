import type { Layer } from "../send.js";
import type { HttpSettings } from "../settings.js";
import { waitFor } from "../waiting.js";

interface Line {
  running: number;
  /** Each starts one waiting request; oldest first. */
  waiting: Set<() => void>;
}

/** Lets a few requests of each caller run at once. The rest wait in order, for as long as their call lasts. */
export function concurrency({ maxConcurrency }: HttpSettings): Layer {
  const lines = new Map<string, Line>();
  if (!maxConcurrency) return (next) => next;

  return (next) => async (request) => {
    const { scope } = request;
    const line = lines.get(scope.caller.id) ?? { running: 0, waiting: new Set() };
    lines.set(scope.caller.id, line);
    let start = (): void => {};
    try {
      if (line.running < maxConcurrency) line.running++;
      else {
        const turn = new Promise<void>((resolve) => {
          start = resolve;
        });
        line.waiting.add(start);
        await waitFor(scope, turn);
      }
      return await next(request);
    } finally {
      // One that is still in the line gave up before its turn, and so has no place to hand on.
      if (!line.waiting.delete(start)) handOn(line, scope.caller.id);
    }
  };

  function handOn(line: Line, caller: string): void {
    const [first] = line.waiting;
    if (first) {
      line.waiting.delete(first);
      first();
    } else if (--line.running === 0) lines.delete(caller);
  }
}

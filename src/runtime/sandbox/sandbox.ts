import pLimit, { type LimitFunction } from "p-limit";
import type { ScriptEnd, ScriptRequest, ScriptStart, Settlement, Turn } from "./protocol.js";
import type { ScriptSettings } from "./settings.js";
import { SandboxThread } from "./thread.js";

export interface ScriptJob extends Pick<ScriptStart, "source" | "now" | "seed" | "timeZone"> {
  /** Ends the run, which then throws. */
  signal: AbortSignal;
  /** Answers one of the script's requests. A rejection ends the run, and the script cannot catch it. */
  respond(request: ScriptRequest): Promise<Omit<Settlement, "id">>;
  log(line: string): void;
}

/** An idle thread is kept this long, so that the next script starts at once. */
const IDLE_MS = 120_000;
/** The most that a timer or a 32-bit WebAssembly allocator takes. It stands in for a limit of 0. */
const UNLIMITED = 2 ** 31 - 1000;

const orUnlimited = (limit: number): number => Math.min(Math.ceil(limit) || UNLIMITED, UNLIMITED);

/** Runs scripts within their limits, a few at a time. */
export class Sandbox {
  private readonly inTurn: LimitFunction;
  private readonly idle = new Map<SandboxThread, NodeJS.Timeout>();

  constructor(private readonly settings: ScriptSettings) {
    this.inTurn = pLimit(orUnlimited(settings.scriptConcurrency));
  }

  async run(job: ScriptJob): Promise<ScriptEnd> {
    if (Buffer.byteLength(job.source) > orUnlimited(this.settings.scriptSourceBytes)) {
      return { error: { name: "Error", message: "", limit: "source" } };
    }
    const running = this.inTurn(async () => {
      job.signal.throwIfAborted();
      const thread = this.takeThread();
      try {
        const end = await this.drive(thread, job);
        // A thread that met a limit may hold much memory, which only its end gives back.
        if (end.error?.limit) thread.end();
        return end;
      } catch (error) {
        thread.end();
        throw error;
      } finally {
        this.keepThread(thread);
      }
    });
    return unlessAborted(running, job.signal);
  }

  close(): void {
    for (const thread of this.idle.keys()) this.removeIdle(thread).end();
  }

  private async drive(thread: SandboxThread, job: ScriptJob): Promise<ScriptEnd> {
    const { source, now, seed, timeZone, signal } = job;
    const memoryBytes = orUnlimited(this.settings.scriptMemoryBytes);
    const outputBytes = orUnlimited(this.settings.scriptOutputBytes);
    const start = { source, now, seed, timeZone, memoryBytes, outputBytes };
    let turn: Turn = { start, settlements: [], timeLeftMs: orUnlimited(this.settings.scriptTimeoutMs) };
    const settled: Settlement[] = [];
    const failed = new AbortController();
    const stop = AbortSignal.any([signal, failed.signal]);
    let wake = (): void => {};
    for (;;) {
      const { requests, logs, computeMs, end } = await thread.takeTurn(turn, signal);
      for (const line of logs) job.log(line);
      if (end) return end;
      stop.throwIfAborted();
      for (const request of requests) {
        job.respond(request).then(
          (response) => {
            settled.push({ ...response, id: request.id });
            wake();
          },
          (error) => failed.abort(error),
        );
      }
      if (settled.length === 0) await unlessAborted(new Promise<void>((resolve) => (wake = resolve)), stop);
      turn = { settlements: settled.splice(0), timeLeftMs: turn.timeLeftMs - computeMs };
    }
  }

  private takeThread(): SandboxThread {
    const thread = [...this.idle.keys()].findLast(({ isAlive }) => isAlive);
    return thread ? this.removeIdle(thread) : new SandboxThread();
  }

  private keepThread(thread: SandboxThread): void {
    if (thread.isAlive)
      this.idle.set(thread, setTimeout(() => this.removeIdle(thread).end(), IDLE_MS).unref());
  }

  private removeIdle(thread: SandboxThread): SandboxThread {
    clearTimeout(this.idle.get(thread));
    this.idle.delete(thread);
    return thread;
  }
}

function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

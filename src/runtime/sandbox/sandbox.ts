import pLimit, { type LimitFunction } from "p-limit";
import type { ScriptEnd, ScriptRequest, ScriptStart, Settlement, Turn } from "./protocol.js";
import type { ScriptSettings } from "./settings.js";
import { type SandboxThread, takeThread } from "./thread.js";

export interface ScriptJob extends Pick<ScriptStart, "source" | "now" | "seed" | "timeZone"> {
  /** Ends the run, which then throws. */
  signal: AbortSignal;
  /** Answers one of the script's requests. A rejection ends the run, and the script cannot catch it. */
  respond(request: ScriptRequest): Promise<Omit<Settlement, "id">>;
  log(line: string): void;
}

/** The most that a timer or a 32-bit WebAssembly allocator takes. It stands in for a limit of 0. */
const UNLIMITED = 2 ** 31 - 1000;

const orUnlimited = (limit: number): number => Math.min(Math.ceil(limit) || UNLIMITED, UNLIMITED);

/** Each server has its own settings, and so its own queue. */
const queues = new WeakMap<ScriptSettings, LimitFunction>();

/** Runs a script within its limits, once fewer than `scriptConcurrency` others are running. */
export async function runInSandbox(job: ScriptJob, settings: ScriptSettings): Promise<ScriptEnd> {
  if (Buffer.byteLength(job.source) > orUnlimited(settings.scriptSourceBytes)) {
    return { error: { name: "Error", message: "", limit: "source" } };
  }
  const inTurn = queues.get(settings) ?? pLimit(orUnlimited(settings.scriptConcurrency));
  queues.set(settings, inTurn);
  const running = inTurn(async () => {
    job.signal.throwIfAborted();
    const thread = takeThread();
    try {
      const end = await drive(thread, job, settings);
      // A thread that met a limit may hold much memory, which only its end gives back.
      if (end.error?.limit) thread.end();
      return end;
    } finally {
      thread.release();
    }
  });
  return unlessAborted(running, job.signal);
}

async function drive(thread: SandboxThread, job: ScriptJob, settings: ScriptSettings): Promise<ScriptEnd> {
  const { source, now, seed, timeZone, signal } = job;
  const memoryBytes = orUnlimited(settings.scriptMemoryBytes);
  const outputBytes = orUnlimited(settings.scriptOutputBytes);
  const start = { source, now, seed, timeZone, memoryBytes, outputBytes };
  let turn: Turn = { start, settlements: [], timeLeftMs: orUnlimited(settings.scriptTimeoutMs) };
  const settled: Settlement[] = [];
  const failed = new AbortController();
  const stop = AbortSignal.any([signal, failed.signal]);
  let wake = (): void => {};
  for (;;) {
    const { requests, logs, computeMs, end } = await thread.takeTurn(turn, signal);
    for (const line of logs) job.log(line);
    stop.throwIfAborted();
    if (end) return end;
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

function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

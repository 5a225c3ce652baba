import { once } from "node:events";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Worker, type WorkerOptions } from "node:worker_threads";
import type { Turn, TurnResult } from "./protocol.js";

/** QuickJS cannot interrupt a built-in such as `sort`. This long after the limit, the whole thread is ended. */
const GRACE_MS = 500;
/** An idle thread is kept this long, so that the next script starts at once. */
const IDLE_MS = 120_000;

const idle = new Map<SandboxThread, NodeJS.Timeout>();

/** An idle thread, or else a new one. The caller must release it. */
export function takeThread(): SandboxThread {
  const thread = [...idle.keys()].at(-1) ?? new SandboxThread();
  clearTimeout(idle.get(thread));
  idle.delete(thread);
  return thread;
}

/** A worker thread that runs scripts, so that the server goes on answering while one computes. */
export class SandboxThread {
  private readonly worker = startWorker();
  private readonly ready = once(this.worker, "message");
  private isAlive = true;

  constructor() {
    // `takeTurn` reports a failure of the thread.
    this.worker.on("error", () => {}).on("exit", () => this.end());
  }

  /** Throws, and ends the thread, if the signal aborts while the script computes or the thread fails. */
  async takeTurn(turn: Turn, signal: AbortSignal): Promise<TurnResult> {
    this.worker.ref();
    await this.ready;
    const overrun = new AbortController();
    const timer = setTimeout(() => overrun.abort(), turn.timeLeftMs + GRACE_MS);
    try {
      this.worker.postMessage(turn);
      const [result] = await once(this.worker, "message", {
        signal: AbortSignal.any([signal, overrun.signal]),
      });
      return result;
    } catch (error) {
      this.end();
      if (!overrun.signal.aborted) throw error;
      const end = { error: { name: "Error", message: "", limit: "time" as const } };
      return { requests: [], logs: [], computeMs: turn.timeLeftMs, end };
    } finally {
      clearTimeout(timer);
    }
  }

  /** An idle thread does not keep the process alive. */
  release(): void {
    this.worker.unref();
    if (this.isAlive) idle.set(this, setTimeout(() => this.end(), IDLE_MS).unref());
  }

  end(): void {
    this.isAlive = false;
    idle.delete(this);
    void this.worker.terminate();
  }
}

/** A build puts the worker's code and the engine beside this file. From the sources, tsx loads the worker. */
function startWorker(): Worker {
  const { url } = import.meta;
  const options: WorkerOptions = { env: {}, execArgv: [], resourceLimits: { stackSizeMb: 8 } };
  if (!url.endsWith(".ts")) {
    const wasmFile = fileURLToPath(new URL("quickjs.wasm", url));
    return new Worker(new URL("sandbox-worker.js", url), { ...options, workerData: { wasmFile } });
  }
  const { resolve } = createRequire(url);
  const tsx = pathToFileURL(resolve("tsx/esm/api").replace(/cjs$/, "mjs")).href;
  const workerData = { wasmFile: resolve("quickjs-wasi/quickjs.wasm"), tsx, url };
  const load = `const { tsx, url } = require("node:worker_threads").workerData;
    import(tsx).then(({ tsImport }) => tsImport("./sandbox-worker.ts", url));`;
  return new Worker(load, { ...options, eval: true, workerData });
}

import { once } from "node:events";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Worker, type WorkerOptions } from "node:worker_threads";
import type { Turn, TurnResult } from "./protocol.js";

/** QuickJS cannot interrupt a built-in such as `sort`. This long after the limit, the whole thread is ended. */
const GRACE_MS = 500;

/** A worker thread that runs scripts, so that the server goes on answering while one computes. */
export class SandboxThread {
  private readonly worker = startWorker();
  private readonly ready = once(this.worker, "message");
  isAlive = true;

  constructor() {
    this.ready.catch(() => {});
    this.worker.on("error", () => {}).on("exit", () => this.end());
  }

  /** Throws if the signal aborts or the thread fails. The thread must then be ended. */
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
      if (!overrun.signal.aborted) throw error;
      this.end();
      const end = { error: { name: "Error", message: "", limit: "time" as const } };
      return { requests: [], logs: [], computeMs: turn.timeLeftMs, end };
    } finally {
      clearTimeout(timer);
      this.worker.unref();
    }
  }

  end(): void {
    this.isAlive = false;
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

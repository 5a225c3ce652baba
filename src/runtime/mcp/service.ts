import type { Program, Runtime } from "../call.js";
import type { Observer } from "../observe/observer.js";
import type { Environment } from "../settings.js";
import type { Store } from "../store/store.js";

/** A runtime, and the parts that a transport shares with it. */
export interface Service {
  program: Program;
  environment: Environment;
  runtime: Runtime;
  store: Store;
  observer: Observer;
}

/** A transport at work. */
export interface Serving {
  /** Takes no more calls, and gives those under way time to finish. */
  stop(): void;
  stopped: Promise<void>;
}

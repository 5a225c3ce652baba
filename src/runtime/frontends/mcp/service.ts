import type { Program } from "../../plan/program.js";
import { createEnvironment } from "../../plan/program.js";
import { createRuntime } from "../../runtime.js";
import type { Environment } from "../../settings.js";
import { openStore } from "../../store/open.js";
import type { Store } from "../../store/store.js";
import { createObserver, type Observer } from "../../telemetry/observer.js";
import type { Runtime } from "../../types.js";

/** A runtime, and the parts that a transport shares with it. */
export interface Service {
  program: Program;
  environment: Environment;
  runtime: Runtime;
  store: Store;
  observer: Observer;
  /** The calls under way over HTTP, some of which may have lost their connection. */
  unfinished: Set<Promise<unknown>>;
}

/** A running transport. */
export interface Serving {
  /** Takes no more calls, and gives those under way time to finish. */
  stop(): void;
  stopped: Promise<void>;
}

export function openService(program: Program, variables: Environment["variables"]): Service {
  const environment = createEnvironment(program, variables);
  const store = openStore(environment);
  const observer = createObserver(environment);
  return {
    program,
    environment,
    store,
    observer,
    unfinished: new Set(),
    runtime: createRuntime(program, { variables, store, observer }),
  };
}

import { randomUUID } from "node:crypto";
import type { Services } from "./call/context/invocation.js";
import { createPermissionTable } from "./call/context/permissions.js";
import { CALL_SETTINGS } from "./call/context/settings.js";
import { createApiClient } from "./http/create-client.js";
import { applyDefaultVariables } from "./plan/defaults.js";
import { OperationRegistry } from "./plan/operation-registry.js";
import { createEnvironment, type Program } from "./plan/program.js";
import { fillPrompt, readResource } from "./prompts-and-resources.js";
import { SCRIPT_SETTINGS } from "./sandbox/settings.js";
import { type Environment, isPlaceholder, readSettings, SettingError, variableName } from "./settings.js";
import { openStore } from "./store/open.js";
import type { Store } from "./store/store.js";
import { createObserver, type Observer } from "./telemetry/observer.js";
import { type CallScope, LOCAL_CALLER, type Runtime } from "./types.js";

export interface RuntimeOptions {
  variables?: Environment["variables"];
  store?: Store;
  observer?: Observer;
}

/** Throws a `SettingError` if a setting is invalid. */
export function createRuntime(planned: Program, options: RuntimeOptions = {}): Runtime {
  const environment = createEnvironment(planned, options.variables);
  const program = applyDefaultVariables(planned, environment);
  const settings = readSettings({ ...CALL_SETTINGS, ...SCRIPT_SETTINGS }, environment);
  checkZone(settings.timeZone, program.prefix);
  const accesses = createPermissionTable(program, settings);
  const { store = openStore(environment), observer = createObserver(environment) } = options;
  warnOfPlaceholders(environment, observer);
  const registry = new OperationRegistry(program);
  const client = createApiClient({
    plan: program,
    environment,
    store,
    observer,
    schemas: () => registry.schemas,
  });
  const services: Services = { program, registry, settings, client, store, observer };
  // Listing tools needs none of the executor, so it is loaded by the first call.
  let executor: typeof import("./call/dispatch.js") | undefined;

  const callTool: Runtime["callTool"] = async (name, input, callOptions = {}) => {
    const { caller = LOCAL_CALLER, signal, trace } = callOptions;
    const deadline = Date.now() + (settings.callTimeoutMs || CALL_SETTINGS.callTimeoutMs.default);
    const scope: CallScope = {
      id: randomUUID(),
      tool: name,
      caller,
      signal,
      deadline,
      trace,
      retries: 0,
      warnings: [],
    };
    executor ??= await import("./call/dispatch.js");
    return executor.handleCall(
      { ...services, permissions: accesses.forCaller(caller), scope, options: callOptions },
      input,
    );
  };

  return {
    name: program.name,
    instructions: accesses.instructions,
    listTools: (caller = LOCAL_CALLER) =>
      accesses.forCaller(caller).tools.map(({ definition }) => definition),
    callTool,
    prompts: program.prompts,
    getPrompt: (name, input) => fillPrompt(program.prompts, name, input),
    listResources: (caller = LOCAL_CALLER) =>
      program.resources.filter(({ tool }) => accesses.forCaller(caller).tool(tool)),
    readResource: (uri, callOptions = {}) =>
      readResource(
        program.resources,
        accesses.forCaller(callOptions.caller ?? LOCAL_CALLER),
        uri,
        (name, input) => callTool(name, input, callOptions),
      ),
    async close() {
      await client.close();
      await Promise.all([store.close(), observer.close()]);
    },
  };
}

function warnOfPlaceholders({ prefix, variables }: Environment, observer: Observer): void {
  const names = Object.keys(variables).filter(
    (name) => name.startsWith(`${prefix}_`) && isPlaceholder(name, variables[name]),
  );
  if (names.length > 0)
    observer.log("warn", "These variables hold an unexpanded placeholder, and count as unset.", { names });
}

function checkZone(timeZone: string, prefix: string): void {
  try {
    if (timeZone) new Intl.DateTimeFormat("en", { timeZone });
  } catch {
    const variable = variableName(prefix, "timeZone");
    throw new SettingError(
      `${variable} is ${JSON.stringify(timeZone)}. Set it to a zone such as Europe/Paris.`,
    );
  }
}

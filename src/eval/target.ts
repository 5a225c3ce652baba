import type { Project } from "../project.js";
import { Failure } from "../runtime/failure.js";
import { isLoopback } from "../runtime/frontends/mcp/http/urls.js";
import { createBaseUrlResolver } from "../runtime/http/request/base-url.js";
import type { Program } from "../runtime/plan/program.js";
import { createEnvironment } from "../runtime/plan/program.js";
import { createRuntime } from "../runtime/runtime.js";
import { type Environment, variableName } from "../runtime/settings.js";
import { createMemoryStore } from "../runtime/store/memory.js";
import type { Runtime } from "../runtime/types.js";
import { UsageError } from "../usage-error.js";

/** The API that an evaluation runs against. */
export interface EvalTarget {
  variables: Environment["variables"];
  /** Set where writes are not allowed: an origin of the API that is not on loopback. */
  guardedOrigin?: string;
}

export function resolveTarget(
  { api, plan }: Project,
  variables: EvalTarget["variables"],
  allowRemoteWrites: boolean,
): EvalTarget {
  const resolveBase = createBaseUrlResolver(plan.baseUrl, createEnvironment(plan, variables));
  try {
    const origins = api.operations.map(({ baseUrl }) => resolveBase(baseUrl).origin);
    return {
      variables,
      guardedOrigin: allowRemoteWrites
        ? undefined
        : origins.find((one) => !isLoopback(new URL(one).hostname)),
    };
  } catch (error) {
    throw error instanceof Failure ? new UsageError(error.message) : error;
  }
}

export const describeRefusedWrite = (origin: string): string =>
  `would write to ${origin}, which is not on loopback. Add --allow-remote-writes if that is a test system.`;

/** Runs `use` with a new runtime, so that no cache, token or breaker carries over from one run to the next. */
export async function withRuntime<T>(
  target: EvalTarget,
  program: Program,
  settings: Record<string, string>,
  use: (runtime: Runtime) => Promise<T>,
): Promise<T> {
  const named = (values: Record<string, string>): Record<string, string> =>
    Object.fromEntries(
      Object.entries(values).map(([key, value]) => [variableName(program.prefix, key), value]),
    );
  const variables = { ...named({ logLevel: "silent" }), ...target.variables, ...named(settings) };
  const runtime = createRuntime(
    { ...program, loginCommand: "intentgen login" },
    { variables, store: createMemoryStore() },
  );
  try {
    return await use(runtime);
  } finally {
    await runtime.close();
  }
}

import type { Handler, Program } from "./call.js";
import type { Plan } from "./plan/plan.js";
import type { Environment } from "./settings.js";

/** Runs a plan that is already in memory. */
export function programOf({ catalog, ...plan }: Plan, handlers?: Record<string, Handler>): Program {
  return { ...plan, handlers, catalog: catalog && (async () => catalog) };
}

export function environmentOf(
  { prefix, settings }: Pick<Plan, "prefix" | "settings">,
  variables: Environment["variables"] = process.env,
): Environment {
  return { prefix, variables, manifest: settings };
}

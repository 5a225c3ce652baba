import type { Environment } from "../settings.js";
import type { Catalog, Plan } from "./plan.js";

/** Runs a plan that is already in memory. */
export function toProgram({ catalog, ...plan }: Plan, handlers?: Record<string, Handler>): Program {
  return { ...plan, handlers, catalog: catalog && (async () => catalog) };
}

export function createEnvironment(
  { prefix, settings }: Pick<Plan, "prefix" | "settings">,
  variables: Environment["variables"] = process.env,
): Environment {
  return { prefix, variables, manifest: settings };
}

/** The user's own code behind a tool. What it returns becomes the result's `data`. */
export type Handler = (inputs: never, context: never) => unknown;

/** A plan as a server holds it: the catalog is read on first use, and handlers are code. */
export interface Program extends Omit<Plan, "catalog"> {
  catalog?: () => Promise<Catalog>;
  handlers?: Record<string, Handler>;
  /** The command that signs in to the API, which a call without a token names. */
  loginCommand?: string;
}

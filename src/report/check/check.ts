import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../../compile/compile.js";
import { locateHandlerFile } from "../../emit/handlers/locate.js";
import { LOCK_FILE, readLock } from "../../emit/lock.js";
import { type Problem, Problems } from "../../problem.js";
import { loadInputs, type ProjectInputs, type ProjectOptions } from "../../project.js";
import { findReach } from "../reach.js";
import type { RuleInput } from "./rule.js";
import { type Advice, collectAdvice, unknownRules } from "./rules.js";

export interface Checked {
  errors: Problem[];
  advice: Advice[];
  /** Whether there was no manifest, so that a draft was checked. */
  isDraft: boolean;
}

/**
 * Collects every error and all advice for a spec and a manifest. `server` is the generated folder, whose lock
 * records the spec's earlier operations. Throws `Problems` only if a file cannot be read at all.
 */
export async function checkProject(options: ProjectOptions, server: string): Promise<Checked> {
  const inputs = await loadInputs({ ...options, validate: true });
  const { api, source, warnings } = inputs;
  const { errors, compiled } = tryToCompile(inputs);
  const { operations = {} } = (await readLock(server)) ?? {};
  const lock = Object.keys(operations).length > 0 ? { file: join(server, LOCK_FILE), operations } : undefined;
  const handlerSources = readHandlers(source, server);
  return {
    errors: [...errors, ...unknownRules(source)],
    advice: collectAdvice({ api, source, specFaults: warnings, lock, compiled, handlerSources }),
    isDraft: inputs.drafted !== undefined,
  };
}

function readHandlers({ manifest }: ProjectInputs["source"], server: string): Record<string, string> {
  const entries = Object.values(manifest.tools ?? {}).flatMap(({ handler }) => {
    const file = handler && join(server, locateHandlerFile(handler));
    return file && existsSync(file) ? [[handler, readFileSync(file, "utf8")]] : [];
  });
  return Object.fromEntries(entries);
}

function tryToCompile({ api, source }: ProjectInputs): {
  errors: Problem[];
  compiled?: RuleInput["compiled"];
} {
  try {
    const { plan, warnings, excluded } = compile(api, source);
    return { errors: [], compiled: { plan, warnings, reach: findReach({ api, plan, excluded }) } };
  } catch (error) {
    if (error instanceof Problems) return { errors: error.problems };
    throw error;
  }
}

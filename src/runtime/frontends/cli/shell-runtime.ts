import { createEnvironment, type Program } from "../../plan/program.js";
import { createRuntime } from "../../runtime.js";
import { createFileStore } from "../../store/file-store.js";
import { openStore } from "../../store/open.js";
import { fingerprint, pickBy } from "../../text/json.js";
import type { Runtime } from "../../types.js";

/** A runtime for one command. A `confirm` or `resume` token that it issues works in a later command. */
export function openShellRuntime(program: Program): Runtime {
  // A token previewed against one API, key or version of a tool must not be honoured for another.
  const variables = pickBy(process.env, (_, name) => name.startsWith(`${program.prefix}_`));
  const scope = fingerprint([program.baseUrl, program.tools, program.endpoints, variables]);
  // The result says all that the log would.
  const quiet = { ...program, settings: { logLevel: "error", ...program.settings } };
  return createRuntime(quiet, { store: createFileStore(scope, openStore(createEnvironment(program))) });
}

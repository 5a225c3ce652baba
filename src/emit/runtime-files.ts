import { ownPackage } from "../own-package.js";
import { loadBuiltFile } from "./own-files.js";
import type { Files } from "./templates.js";

/** What bin/build-runtime.js makes: each file of the runtime by name. */
type BuiltRuntime = Record<string, { text: string; packages: string[] }>;

export const RUNTIME_FOLDER = "src/runtime";
const SANDBOX_FILE = "sandbox-worker.js";

/** The runtime's files by path in a server, and the packages that they import. */
export function emitRuntime({ hasScripts }: { hasScripts: boolean }): { files: Files; packages: string[] } {
  const built = loadBuiltFile<BuiltRuntime>("runtime.json");
  const needed = Object.entries(built).filter(([name]) => hasScripts || name !== SANDBOX_FILE);
  return {
    files: new Map(needed.map(([name, { text }]) => [`${RUNTIME_FOLDER}/${name}`, text])),
    packages: needed.flatMap(([, { packages }]) => packages),
  };
}

/** The versions of these packages that intentgen itself is tested with, sorted by name. */
export function pickVersions(names: string[]): Record<string, string> {
  const known = Object.entries({ ...ownPackage.devDependencies, ...ownPackage.dependencies });
  return Object.fromEntries(
    known.filter(([name]) => names.includes(name)).sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}

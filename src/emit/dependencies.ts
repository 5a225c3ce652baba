import { ownPackage } from "../own-package.js";
import type { Files } from "./templates.js";

export type Versions = Record<string, string>;

const PACKAGE_IMPORT = /(?:\bfrom |\bimport\(\s*|^import )"((?:@[\w.-]+\/)?\w[\w.-]*)(?:\/[^"]*)?"/gm;
const BUILD_TOOLS = ["@types/node", "esbuild", "typescript"];

/** The packages that the runtime imports and those that build it, at the versions intentgen is tested with. */
export function listDependencies(runtime: Files): { dependencies: Versions; devDependencies: Versions } {
  const imported = [...runtime.values()].flatMap((source) =>
    [...source.matchAll(PACKAGE_IMPORT)].map(([, name = ""]) => name),
  );
  return {
    dependencies: pickVersions(imported),
    devDependencies: pickVersions([...BUILD_TOOLS, ...imported.map((name) => `@types/${name}`)]),
  };
}

function pickVersions(names: string[]): Versions {
  const known = Object.entries({ ...ownPackage.devDependencies, ...ownPackage.dependencies });
  return Object.fromEntries(
    known.filter(([name]) => names.includes(name)).sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}

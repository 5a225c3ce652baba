import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative, sep } from "node:path";
import { PACKAGE_ROOT } from "../own-package.js";

/** The files under one of intentgen's own folders, in the same order and bytes on every machine. */
export function readOwnFolder(folder: string, extension: string): Map<string, string> {
  const root = join(PACKAGE_ROOT, folder);
  const walk = (directory: string): string[] =>
    readdirSync(directory, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? walk(join(directory, entry.name)) : [join(directory, entry.name)],
    );
  const paths = walk(root)
    .filter((file) => file.endsWith(extension))
    .map((file) => relative(root, file).replaceAll(sep, "/"))
    .sort();
  return new Map(
    paths.map((path) => [path, readFileSync(join(root, path), "utf8").replaceAll("\r\n", "\n")]),
  );
}

let isBuildCurrent = !import.meta.url.endsWith(".ts");

/** Loads a file that bin/build.js made. */
export function loadBuiltFile<Content>(name: string): Content {
  // Tests and benchmarks run the generator from its sources, which may be newer than the build.
  if (!isBuildCurrent) execFileSync(process.execPath, [join(PACKAGE_ROOT, "bin", "build.js"), "--if-stale"]);
  isBuildCurrent = true;
  return createRequire(import.meta.url)(join(PACKAGE_ROOT, "dist", name));
}

import { readdirSync, readFileSync } from "node:fs";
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

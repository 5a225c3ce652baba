import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** intentgen's own folder. This file sits one level below it, as source and as part of the bundle. */
export const PACKAGE_ROOT = fileURLToPath(new URL("..", import.meta.url));

export const ownPackage: {
  version: string;
  dependencies: Record<string, string>;
  devDependencies: Record<string, string>;
} = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));

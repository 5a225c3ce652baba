import { existsSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../src/own-package.js";
import { type RunOptions, run } from "../support/generated.js";

/** Holds other parties' tools; `npm ci` in it installs them. */
export const TOOLS = join(PACKAGE_ROOT, "test", "tools");

/** Some of them need Node 22. This is the binary behind the npm package `node`, which needs no install script. */
const NODE_22 = join(TOOLS, "node_modules", `node-${process.platform}-${process.arch}`, "bin", "node");

export function runTool(script: string, args: string[], options?: RunOptions) {
  const node = existsSync(NODE_22) ? NODE_22 : process.execPath;
  return run(node, [join(TOOLS, "node_modules", script), ...args], options);
}

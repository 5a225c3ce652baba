#!/usr/bin/env node
import { existsSync } from "node:fs";
import module from "node:module";
import v8 from "node:v8";

const cli = new URL("../dist/cli.js", import.meta.url);

if (existsSync(cli)) {
  if (process.versions.node.startsWith("20.")) {
    // Node 20 would spend as long again optimising code that runs once. With this, only hot code is.
    v8.setFlagsFromString("--interrupt-budget=400000");
    // A parsed spec outlives the young generation, so growing that in small steps only copies it more often.
    v8.setFlagsFromString("--semi-space-growth-factor=16");
  }
  // V8 would let the heap grow to four times what is in use, which for the largest specs is mostly garbage.
  v8.setFlagsFromString("--heap-growing-percent=40");
  // Node 22 and later then skip most of the parsing from the second run on.
  module.enableCompileCache?.();
  await import(cli.href);
} else {
  console.error("intentgen has not been built. Run `npm install` or `npm run build` in its folder.");
  process.exitCode = 1;
}

// The entry point of a sandbox's thread. It runs one script at a time, each in a new QuickJS instance.
import { readFileSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { Machine } from "./machine.js";
import type { Turn } from "./protocol.js";

// TypeScript declares this global only for browsers.
declare const WebAssembly: { Module: new (bytes: Uint8Array) => object };

const wasm = new WebAssembly.Module(readFileSync(workerData.wasmFile));
let machine: Machine | undefined;

parentPort?.on("message", async (turn: Turn) => {
  if (turn.start) machine = await Machine.create(wasm, turn.start);
  const result = machine?.takeTurn(turn);
  if (result?.end) machine = undefined;
  parentPort?.postMessage(result);
});

// The engine's first run is slow, which must not count against a script's time limit.
const start = {
  source: "return [0 as number]",
  now: 0,
  seed: 0,
  timeZone: "",
  memoryBytes: 1e7,
  outputBytes: 100,
};
(await Machine.create(wasm, start)).takeTurn({ start, settlements: [], timeLeftMs: Infinity });
parentPort?.postMessage("ready");

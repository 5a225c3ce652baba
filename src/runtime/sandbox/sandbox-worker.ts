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
parentPort?.postMessage("ready");

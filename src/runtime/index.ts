// What a generated server imports. bin/build-runtime.js builds the runtime from this file.
import type { Program } from "./plan/program.js";

export { Failure, type FailureReport, type Hint, type Issue, type Refusal } from "./failure.js";
export { createAgent } from "./frontends/agent/agent.js";
export { readCatalog } from "./plan/catalog-files.js";
export type { Tool } from "./plan/tool.js";
export type {
  Caller,
  CallOptions,
  CallScope,
  ContentBlock,
  HandlerContext,
  Runtime,
  ToolResult,
} from "./types.js";
export type { Program };

/** Serves MCP over stdio or HTTP, as the command line says. */
export async function serveMcp(program: Program): Promise<void> {
  await (await import("./frontends/mcp/main.js")).main(program);
}

/** Runs the one tool that the command line names. */
export async function runCli(program: Program): Promise<void> {
  await (await import("./frontends/cli/main.js")).runCli(program);
}

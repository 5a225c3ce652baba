import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { json } from "../../emit/literal.js";
import { connect, NO_TIMEOUT } from "../../eval/connect.js";
import { openShellRuntime } from "../../runtime/frontends/cli/shell-runtime.js";
import type { Program } from "../../runtime/plan/program.js";

export interface CallOutput {
  text: string;
  isError?: boolean;
}

/** A real MCP client on a program's server. Its tokens outlive the process. */
export interface CallSession {
  list(): Promise<CallOutput>;
  call(tool: string, input: Record<string, unknown>): Promise<CallOutput>;
  close(): Promise<void>;
}

export async function openSession(
  program: Program,
  ask?: (question: string) => Promise<boolean>,
): Promise<CallSession> {
  const runtime = openShellRuntime(program);
  const client = await connect(runtime, ask);

  return {
    async list() {
      const { tools } = await client.listTools();
      return { text: json({ instructions: client.getInstructions() || undefined, tools }) };
    },
    async call(name, input) {
      const result = await client.callTool({ name, arguments: input }, undefined, { timeout: NO_TIMEOUT });
      const { content, isError } = result as CallToolResult;
      return {
        text: content.map((block) => (block.type === "text" ? block.text : JSON.stringify(block))).join("\n"),
        isError,
      };
    },
    async close() {
      await client.close();
      await runtime.close();
    },
  };
}

import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { json } from "../../emit/literal.js";
import { connect, NO_TIMEOUT } from "../../eval/connect.js";
import type { Program } from "../../runtime/plan/program.js";
import { createRuntime } from "../../runtime/runtime.js";
import { fingerprint, pickBy } from "../../runtime/text/json.js";
import { fileStore } from "./file-store.js";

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
  // A token previewed against one API, key or version of a tool must not be honoured for another.
  const variables = pickBy(process.env, (_, name) => name.startsWith(`${program.prefix}_`));
  const scope = fingerprint([program.baseUrl, program.tools, program.endpoints, variables]);
  // The result says all that the log would.
  const runtime = createRuntime(
    { ...program, settings: { logLevel: "error", ...program.settings } },
    { store: fileStore(scope) },
  );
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

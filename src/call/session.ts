import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import { type CallToolResult, ElicitRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { json } from "../emit/literal.js";
import { ownPackage } from "../own-package.js";
import type { Program } from "../runtime/call.js";
import { fingerprint, pickBy } from "../runtime/json.js";
import { createServer } from "../runtime/mcp/server.js";
import { createRuntime } from "../runtime/runtime.js";
import { fileStore } from "./file-store.js";

/** The runtime has its own deadline, and a person may take long to approve. */
const NO_TIMEOUT = 2 ** 31 - 1;

export interface Shown {
  text: string;
  isError?: boolean;
}

/** A real MCP client on a program's server. Its tokens outlive the process. */
export interface Session {
  list(): Promise<Shown>;
  call(tool: string, input: Record<string, unknown>): Promise<Shown>;
  close(): Promise<void>;
}

export async function openSession(
  program: Program,
  ask?: (question: string) => Promise<boolean>,
): Promise<Session> {
  // A token previewed against one API, key or version of a tool must not be honoured for another.
  const variables = pickBy(process.env, (_, name) => name.startsWith(`${program.prefix}_`));
  const scope = fingerprint([program.baseUrl, program.tools, program.endpoints, variables]);
  const runtime = createRuntime(
    { ...program, settings: { logLevel: "warn", ...program.settings } },
    { store: fileStore(scope) },
  );

  const client = new Client({ name: "intentgen", version: ownPackage.version });
  if (ask) {
    client.registerCapabilities({ elicitation: {} });
    client.setRequestHandler(ElicitRequestSchema, async ({ params }) =>
      (await ask(params.message)) ? { action: "accept", content: { approve: true } } : { action: "decline" },
    );
  }
  const [clientEnd, serverEnd] = InMemoryTransport.createLinkedPair();
  await createServer(runtime, { era: "legacy" }).connect(serverEnd);
  await client.connect(clientEnd);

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

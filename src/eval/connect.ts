import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import { ElicitRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { ownPackage } from "../own-package.js";
import type { Runtime } from "../runtime/call.js";
import { createServer } from "../runtime/mcp/server.js";

/** A real MCP client for a runtime in this process. With `approve`, it has a person who always says that. */
export async function connect(runtime: Runtime, approve?: boolean): Promise<Client> {
  const capabilities = approve === undefined ? {} : { elicitation: {} };
  const client = new Client({ name: "intentgen", version: ownPackage.version }, { capabilities });
  if (approve !== undefined) {
    client.setRequestHandler(ElicitRequestSchema, () => ({ action: "accept", content: { approve } }));
  }
  const [clientEnd, serverEnd] = InMemoryTransport.createLinkedPair();
  await createServer(runtime, { era: "legacy" }).connect(serverEnd);
  await client.connect(clientEnd);
  return client;
}

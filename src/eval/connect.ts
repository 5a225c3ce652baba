import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import { ElicitRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { ownPackage } from "../own-package.js";
import { createMcpServer } from "../runtime/frontends/mcp/server.js";
import type { Runtime } from "../runtime/types.js";

/** The longest delay that a timer accepts. The runtime has its own deadline, and a person may take long to approve. */
export const NO_TIMEOUT = 2 ** 31 - 1;

/** A real MCP client for a runtime in this process. `ask` puts a request for approval to the user. */
export async function connect(
  runtime: Runtime,
  ask?: (question: string) => Promise<boolean>,
): Promise<Client> {
  const client = new Client({ name: "intentgen", version: ownPackage.version });
  if (ask) {
    client.registerCapabilities({ elicitation: {} });
    client.setRequestHandler(ElicitRequestSchema, async ({ params }) =>
      (await ask(params.message)) ? { action: "accept", content: { approve: true } } : { action: "decline" },
    );
  }
  const [clientEnd, serverEnd] = InMemoryTransport.createLinkedPair();
  await createMcpServer(runtime, { era: "legacy" }).connect(serverEnd);
  await client.connect(clientEnd);
  return client;
}

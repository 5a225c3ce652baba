// Generates the community server, builds it, and plays two stories through a real MCP client.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { startCommunityApi } from "./community/api.js";
import { activeButAbsent, type CallTool, welcomeNewcomers } from "./community/stories.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SERVER = "samples/community/server";

function node(...args: string[]): void {
  console.log(`$ node ${args.join(" ")}`);
  execFileSync(process.execPath, args, { cwd: ROOT, stdio: "inherit" });
}

/** The result's own JSON, with a line for each key and for each item of a list. */
function laidOut(result: object): string {
  const lines = Object.entries(result).map(([key, value]) => {
    const items = Array.isArray(value) ? value.map((item) => `\n      ${JSON.stringify(item)}`) : [];
    return `    "${key}": ${items.length > 0 ? `[${items.join(",")}\n    ]` : JSON.stringify(value)}`;
  });
  return `{\n${lines.join(",\n")}\n  }`;
}

const printing =
  (client: Client): CallTool =>
  async (name, input) => {
    console.log(`\n  → ${name} ${JSON.stringify(input)}`);
    const { content, isError } = (await client.callTool({ name, arguments: input })) as CallToolResult;
    const result = JSON.parse(content.find((block) => block.type === "text")?.text ?? "{}");
    console.log(`  ← ${laidOut(result)}`);
    if (isError) throw new Error(`${name} failed.`);
    return result;
  };

node("bin/intentgen.js", "generate", "-m", "samples/community/intentgen.yaml", "-o", SERVER);
// The build finds its packages in this checkout, so the server needs no install of its own.
node(`${SERVER}/build.js`);

const api = await startCommunityApi();
const client = new Client({ name: "demo", version: "1.0.0" });
try {
  const env = { COMMUNITY_BASE_URL: api.url, COMMUNITY_TOKEN: api.token, COMMUNITY_LOG_LEVEL: "error" };
  const args = [join(ROOT, SERVER, "dist", "index.js")];
  await client.connect(new StdioClientTransport({ command: process.execPath, args, env }));
  const { tools } = await client.listTools();
  console.log(`\nThe server lists ${tools.length} tools: ${tools.map(({ name }) => name).join(", ")}.`);

  for (const [index, { request, play }] of [activeButAbsent, welcomeNewcomers].entries()) {
    console.log(`\nStory ${index + 1}: ${request}`);
    const people = await play(printing(client));
    console.log(`\n  Done: ${people.join(", ")}.`);
  }
  console.log(`\nThe generated server is in ${SERVER}.`);
} finally {
  await client.close();
  await api.close();
}

import type { Client } from "@modelcontextprotocol/sdk/client/index.js";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { type JSONSchema7, jsonSchema, type Tool, type ToolSet } from "ai";
import { NO_TIMEOUT } from "./connect.js";

type ModelOutput = Awaited<ReturnType<NonNullable<Tool["toModelOutput"]>>>;

/** A server's tools as the AI SDK takes them. `beforeWrite` can stop a call that is not a read by throwing. */
export async function loadToolSet(client: Client, beforeWrite: (tool: string) => void): Promise<ToolSet> {
  const { tools } = await client.listTools();
  return Object.fromEntries(
    tools.map(({ name, description, inputSchema, annotations }): [string, Tool] => [
      name,
      {
        description,
        // With no validator here, bad arguments reach the server, and its errors are part of what is measured.
        inputSchema: jsonSchema(inputSchema as JSONSchema7),
        strict: false,
        async execute(input, { abortSignal: signal }) {
          if (!annotations?.readOnlyHint) beforeWrite(name);
          return client.callTool({ name, arguments: input }, undefined, { signal, timeout: NO_TIMEOUT });
        },
        toModelOutput: ({ output }) => modelOutput(output),
      },
    ]),
  );
}

export const joinTextBlocks = ({ content }: CallToolResult): string =>
  content.flatMap((block) => (block.type === "text" ? [block.text] : [])).join("\n");

function modelOutput(result: CallToolResult): ModelOutput {
  const text = joinTextBlocks(result);
  const images = result.content
    .filter((block) => block.type === "image")
    .map(({ data, mimeType }) => ({ type: "image-data" as const, data, mediaType: mimeType }));
  if (images.length > 0) return { type: "content", value: [{ type: "text", text }, ...images] };
  return { type: result.isError ? "error-text" : "text", value: text };
}

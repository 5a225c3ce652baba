import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** A final answer, a tool call, an HTTP failure, or silence. */
export type Move = string | [tool: string, input: unknown] | { status: number; message: string } | null;

/** A request as the model sees it, whichever protocol brought it. */
export interface Seen {
  prompt: string;
  tools: string[];
  /** The text of each tool result so far. */
  results: string[];
}

export const USAGE = { input: 100, output: 10 };

type Reply = Exclude<Move, null | { status: number }>;
type Body = ReturnType<typeof JSON.parse>;

const joined = (content: Body) =>
  typeof content === "string" ? content : content.map((part) => part.text).join("");
const asked = (messages: Body) => joined(messages.find(({ role }) => role === "user").content);
const asJson = (input: unknown) => (typeof input === "string" ? input : JSON.stringify(input));

/** By path: how to read a request, and how to word a reply. */
const PROTOCOLS: Record<string, { read(body: Body): Seen; write(reply: Reply, id: string): object }> = {
  "/v1/messages": {
    read: ({ messages, tools }) => ({
      prompt: asked(messages),
      tools: tools.map(({ name }) => name),
      results: messages
        .flatMap(({ content }) => content)
        .filter(({ type }) => type === "tool_result")
        .map(({ content }) => joined(content)),
    }),
    write: (reply, id) => ({
      type: "message",
      content: [
        typeof reply === "string"
          ? { type: "text", text: reply }
          : { type: "tool_use", id, name: reply[0], input: reply[1] },
      ],
      stop_reason: typeof reply === "string" ? "end_turn" : "tool_use",
      usage: { input_tokens: USAGE.input, output_tokens: USAGE.output },
    }),
  },
  "/v1/chat/completions": {
    read: ({ messages, tools }) => ({
      prompt: asked(messages),
      tools: tools.map((tool) => tool.function.name),
      results: messages.filter(({ role }) => role === "tool").map(({ content }) => content),
    }),
    write(reply, id) {
      const isAnswer = typeof reply === "string";
      const call = { id, type: "function", function: { name: reply[0], arguments: asJson(reply[1]) } };
      const message = { role: "assistant", ...(isAnswer ? { content: reply } : { tool_calls: [call] }) };
      return {
        choices: [{ index: 0, message, finish_reason: isAnswer ? "stop" : "tool_calls" }],
        usage: { prompt_tokens: USAGE.input, completion_tokens: USAGE.output },
      };
    },
  },
  "/v1/responses": {
    read: ({ input, tools }) => ({
      prompt: asked(input),
      tools: tools.map(({ name }) => name),
      results: input.filter(({ type }) => type === "function_call_output").map(({ output }) => output),
    }),
    write: (reply, id) => ({
      id,
      created_at: 0,
      output: [
        typeof reply === "string"
          ? {
              type: "message",
              role: "assistant",
              id,
              content: [{ type: "output_text", text: reply, annotations: [] }],
            }
          : { type: "function_call", id, call_id: id, name: reply[0], arguments: asJson(reply[1]) },
      ],
      usage: { input_tokens: USAGE.input, output_tokens: USAGE.output },
    }),
  },
};

/** A model's endpoint on loopback that plays a script. It stops when the test ends. */
export async function startScriptedModel(script: (seen: Seen) => Move) {
  const requests: (Seen & { path: string; headers: Record<string, unknown>; raw: string })[] = [];
  const server = createServer(async (request, response) => {
    const { url: path = "", headers } = request;
    const [raw, protocol] = [await text(request), PROTOCOLS[path]];
    if (!protocol) return response.writeHead(404).end();
    const seen = protocol.read(JSON.parse(raw));
    requests.push({ ...seen, path, headers, raw });
    const move = script(seen);
    if (move === null) return;
    const isFailure = typeof move === "object" && "status" in move;
    const body = isFailure
      ? { type: "error", error: { type: "error", message: move.message } }
      : protocol.write(move, `id_${requests.length}`);
    response.writeHead(isFailure ? move.status : 200, { "content-type": "application/json" });
    response.end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`, requests };
}

/** Plays these moves in order in every run. A function makes its move from the last result. */
export const inOrder =
  (...moves: (Move | ((last: Body) => Move))[]) =>
  ({ results }: Seen): Move => {
    const move = moves[Math.min(results.length, moves.length - 1)] ?? null;
    return typeof move === "function" ? move(JSON.parse(results.at(-1) ?? "null")) : move;
  };

import { Failure } from "../../failure.js";
import type { Program } from "../../plan/program.js";
import { createRuntime } from "../../runtime.js";
import { isRecord, own } from "../../text/json.js";
import { listed } from "../../text/words.js";
import type { CallOptions, ContentBlock, Runtime } from "../../types.js";
import { type AgentCallOptions, callWithApproval } from "../approval.js";
import { type Format, PROVIDERS, type ProviderTools } from "./formats.js";
import { restoreArguments } from "./strict-form.js";
import { parseArguments } from "./strict-values.js";

export type { AgentCallOptions, Format, ProviderTools };

export interface AgentResult {
  /** What to hand back to the model. */
  text: string;
  isError: boolean;
  /** The same text, and any image or file beside it. */
  content: ContentBlock[];
}

/** The tools without MCP, for any agent loop. Its functions need no `this`. */
export interface Agent {
  /** For the system prompt. */
  getInstructions(): string;
  /** The `tools` of a request to that provider. */
  listTools<F extends Format>(format: F, caller?: CallOptions["caller"]): ProviderTools[F][];
  /** Runs a call that a model made for tools in that format. `input` is an object or JSON text. */
  callTool(format: Format, name: string, input: unknown, options?: AgentCallOptions): Promise<AgentResult>;
  close(): Promise<void>;
}

/** Nothing starts, and no variable is read, until the first use. */
export function createAgent(program: Program, options?: Parameters<typeof createRuntime>[1]): Agent {
  let started: Runtime | undefined;
  const runtime = (): Runtime => {
    started ??= createRuntime(program, options);
    return started;
  };
  return {
    getInstructions: () => runtime().instructions,
    listTools: (format, caller) => getProvider(format).tools(runtime().listTools(caller)),
    async callTool(format, name, input, callOptions = {}) {
      const { rules } = getProvider(format);
      const tool = runtime()
        .listTools(callOptions.caller)
        .find((definition) => definition.name === name);
      let values = parseArguments(input);
      try {
        if (rules && tool && isRecord(values)) values = restoreArguments(values, tool.inputSchema, rules);
      } catch (error) {
        const text = JSON.stringify({ isError: true, ...Failure.from(error).report });
        return { text, isError: true, content: [{ type: "text", text }] };
      }
      const { content, isError = false } = await callWithApproval(runtime(), name, values, callOptions);
      const text = content.flatMap((block) => (block.type === "text" ? [block.text] : [])).join("\n");
      return { text, isError, content };
    },
    async close() {
      const closing = started?.close();
      started = undefined;
      await closing;
    },
  };
}

function getProvider<F extends Format>(format: F): (typeof PROVIDERS)[F] {
  if (own<unknown>(PROVIDERS, format)) return PROVIDERS[format];
  throw new TypeError(
    `The format is ${JSON.stringify(format)}. Give ${listed(Object.keys(PROVIDERS), "or")}.`,
  );
}

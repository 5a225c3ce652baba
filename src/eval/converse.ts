import type { Client } from "@modelcontextprotocol/sdk/client/index.js";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { generateText, type StepResult, stepCountIs, type ToolSet } from "ai";
import { NO_TIMEOUT } from "./connect.js";
import type { Verdict } from "./judge.js";
import type { Model } from "./model.js";
import { describeRefusedWrite } from "./target.js";
import { joinTextBlocks, loadToolSet } from "./tool-set.js";

/** One reply of the model, and what its calls returned. */
export interface Turn {
  text: string;
  calls: { tool: string; arguments: unknown; result: string; isError: boolean }[];
  inputTokens: number;
  outputTokens: number;
}

export interface Conversation {
  system: string;
  turns: Turn[];
  seconds: number;
  /** Set where it ended before the model gave an answer. */
  cutShort?: Verdict;
  /** Set where the model's provider was the cause. */
  providerError?: string;
}

export interface Limits {
  maxTurns: number;
  timeoutSeconds: number;
}

/** What the model is given. A task's check is not in it. */
export interface Prompts {
  system?: string;
  prompt: string;
}

// The SDK would print its warnings on stdout, which holds our output.
globalThis.AI_SDK_LOG_WARNINGS = false;

/** Lets the model call a server's tools until it answers. */
export async function converse(
  { system: preface, prompt }: Prompts,
  client: Client,
  { model, limits, guardedOrigin }: { model: Model; limits: Limits; guardedOrigin?: string },
): Promise<Conversation> {
  const system = [preface, client.getInstructions()].filter(Boolean).join("\n\n");
  const turns: Turn[] = [];
  let refusal: string | undefined;
  const tools = await loadToolSet(client, (tool) => {
    if (guardedOrigin === undefined) return;
    refusal = `${tool} ${describeRefusedWrite(guardedOrigin)}`;
    throw new Error(refusal);
  });

  const started = performance.now();
  const timeout = AbortSignal.timeout(Math.min(limits.timeoutSeconds * 1000, NO_TIMEOUT));
  const ended = (outcome?: Verdict["outcome"], reason = ""): Conversation => ({
    system,
    turns,
    seconds: (performance.now() - started) / 1000,
    cutShort: outcome && { outcome, reasons: [reason] },
  });
  try {
    await generateText({
      model: model.languageModel,
      system: system || undefined,
      prompt,
      tools,
      abortSignal: timeout,
      stopWhen: [stepCountIs(limits.maxTurns), () => refusal !== undefined],
      onStepFinish: (step) => void turns.push(toTurn(step)),
    });
  } catch (error) {
    if (timeout.aborted) return ended("failed", `No answer within ${limits.timeoutSeconds} s.`);
    const providerError = model.redact(error instanceof Error ? error.message : String(error));
    return { ...ended("unscored", `The model could not be asked: ${providerError}`), providerError };
  }
  if (refusal !== undefined) return ended("unscored", refusal);
  return turns.at(-1)?.calls.length ? ended("failed", `No answer within ${turns.length} turn(s).`) : ended();
}

function toTurn({ text, content, usage }: StepResult<ToolSet>): Turn {
  const calls = content.flatMap((part): Turn["calls"] => {
    if (part.type !== "tool-result" && part.type !== "tool-error") return [];
    const call = { tool: part.toolName, arguments: part.input };
    if (part.type === "tool-error") return [{ ...call, result: String(part.error), isError: true }];
    const result = part.output as CallToolResult;
    return [{ ...call, result: joinTextBlocks(result), isError: result.isError === true }];
  });
  return { text, calls, inputTokens: usage.inputTokens ?? 0, outputTokens: usage.outputTokens ?? 0 };
}

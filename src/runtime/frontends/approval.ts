import type { CallOptions, Runtime, ToolResult } from "../types.js";

export interface AgentCallOptions extends Pick<CallOptions, "caller" | "signal" | "onProgress" | "trace"> {
  /** Puts a question to a person. Without it, a call that needs their approval is refused. */
  approve?: (question: string) => boolean | Promise<boolean>;
}

/** Makes a call, and passes each question that it asks to `approve`, until the call has a result. */
export async function callWithApproval(
  runtime: Runtime,
  name: string,
  values: unknown,
  { approve, ...rest }: AgentCallOptions,
): Promise<ToolResult> {
  const options = { ...rest, canAsk: approve !== undefined };
  let result = await runtime.callTool(name, values, options);
  while (result.ask && approve) {
    const approval = { token: result.ask.token, granted: (await approve(result.ask.message)) === true };
    result = await runtime.callTool(name, values, { ...options, approval });
  }
  return result;
}

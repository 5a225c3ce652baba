import { findTool } from "./access.js";
import { chooseRoute } from "./arguments/choose-route.js";
import { splitControls } from "./arguments/split-controls.js";
import type { ToolResult } from "./call.js";
import { catalogInvocation } from "./catalog/run-tool.js";
import { searchOperations } from "./catalog/search-tool.js";
import { execute } from "./execute.js";
import { Failure } from "./failure.js";
import { forgetFailures, noticeLoop } from "./guards/loops.js";
import type { Context, Reply } from "./invocation.js";
import type { Tool } from "./plan/tool.js";
import { writeFailure, writeReply } from "./results/write-out.js";

/** The boundary: whatever happens inside becomes a result here. */
export async function answerCall(context: Context, input: unknown): Promise<ToolResult> {
  const { scope, observer, access } = context;
  try {
    return await observer.call(scope, input, async () => {
      const tool = findTool(access, scope.tool);
      const reply = await dispatch(context, tool, input);
      await forgetFailures(context, input);
      return writeReply(context, tool, reply);
    });
  } catch (error) {
    return writeFailure(context, await noticeLoop(context, input, Failure.from(error)));
  }
}

async function dispatch(context: Context, tool: Tool, input: unknown): Promise<Reply> {
  const { values, controls } = splitControls(input);
  if (tool.catalog === "search") return searchOperations(context, values, controls);
  if (tool.catalog === "run") return execute(await catalogInvocation(context, tool, values, controls));
  const { route, values: given } = chooseRoute(tool.routes, values);
  return execute({ ...context, tool, route, given, controls });
}

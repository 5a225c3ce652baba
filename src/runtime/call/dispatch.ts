import { Failure } from "../failure.js";
import type { Tool } from "../plan/tool.js";
import type { ToolResult } from "../types.js";
import { chooseRoute } from "./arguments/choose-route.js";
import { coerceType } from "./arguments/coerce.js";
import { splitControls } from "./arguments/split-controls.js";
import { buildCatalogInvocation } from "./catalog-tools/run-tool.js";
import { searchOperations } from "./catalog-tools/search-tool.js";
import type { CallContext, Reply } from "./context/invocation.js";
import { findTool } from "./context/permissions.js";
import { execute } from "./execute.js";
import { forgetFailures, noticeLoop } from "./gate/loops.js";
import { writeFailure, writeReply } from "./results/write-out.js";

/** Runs one tool call. Every outcome, failures included, becomes a result here. */
export async function handleCall(context: CallContext, input: unknown): Promise<ToolResult> {
  const { scope, observer, permissions } = context;
  try {
    return await observer.call(scope, input, async () => {
      const tool = findTool(permissions, scope.tool);
      const reply = await dispatch(context, tool, input);
      await forgetFailures(context, input);
      return writeReply(context, tool, reply);
    });
  } catch (error) {
    return writeFailure(context, await noticeLoop(context, input, Failure.from(error)));
  }
}

async function dispatch(context: CallContext, tool: Tool, input: unknown): Promise<Reply> {
  const { values, controls } = splitControls(input);
  if (tool.catalog === "search") return searchOperations(context, values, controls);
  if (tool.withoutScripts && values.script)
    return (await import("./scripts/run-script.js")).runScript(context, tool, values, controls, execute);
  if (tool.catalog === "run") return execute(await buildCatalogInvocation(context, tool, values, controls));
  const { route, values: given } = chooseRoute(tool.routes, values);
  if (route.handler) await context.registry.openCatalog();
  // A list of items may arrive as JSON text.
  const items = route.many === undefined ? undefined : coerceType(given[route.many], ["array"]);
  const withItems = Array.isArray(items) ? { ...given, [route.many ?? ""]: items } : given;
  return execute({ ...context, tool, route, given: withItems, controls });
}

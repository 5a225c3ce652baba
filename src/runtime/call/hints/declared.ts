import { Failure, type Hint } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { holds, render, renderText, type Scope } from "../../plan/expression.js";
import type { HintTemplate, Tool } from "../../plan/tool.js";
import { isRecord } from "../../text/json.js";
import {
  buildRunnerCall,
  findRunner,
  getReach,
  type ToolCall,
  validateCall,
} from "../arguments/build-call.js";
import { chooseRoute } from "../arguments/choose-route.js";
import { splitControls } from "../arguments/split-controls.js";
import { type CallContext, warn } from "../context/invocation.js";

/** A hint from the manifest, filled in. None where it does not apply, or would not be a valid call. */
export async function declaredHint(
  context: CallContext,
  template: HintTemplate,
  scope: Scope,
  mayDestroy = false,
): Promise<Hint[]> {
  const tool = context.permissions.tool(template.tool);
  try {
    if (!tool || !holds(template.if, scope)) return [];
    if (tool.catalog) await context.registry.openCatalog();
    const { values, controls } = splitControls(render(template.arguments ?? {}, scope));
    const call = callTo(context, tool, values, mayDestroy);
    // An argument that the manifest meant to fill, and could not, is not the model's to supply.
    const written = tool.catalog === "run" ? template.arguments?.arguments : template.arguments;
    if (!call || call.needs?.some((name) => isRecord(written) && name in written)) return [];
    return [{ ...call, arguments: { ...call.arguments, ...controls }, why: renderText(template.why, scope) }];
  } catch (error) {
    if (!(error instanceof Failure)) warn(context, Failure.from(error).message);
    return [];
  }
}

function callTo(context: CallContext, tool: Tool, values: Values, mayDestroy: boolean): ToolCall | undefined {
  const { registry } = context;
  const { name } = tool.definition;
  if (tool.catalog === "search")
    return { tool: name, arguments: values, ...(!values.query && { needs: ["query"] }) };
  if (tool.catalog === "run") {
    const endpoint = registry.find(String(values.operation));
    const given = isRecord(values.arguments) ? values.arguments : {};
    const mayRun =
      endpoint && findRunner(getReach(context), endpoint) && (mayDestroy || endpoint.risk !== "destructive");
    return mayRun ? buildRunnerCall(registry, tool, endpoint, given) : undefined;
  }
  const { route, values: routed } = chooseRoute(tool.routes, values);
  const checked =
    mayDestroy || route.risk !== "destructive" ? validateCall(registry, route, routed) : undefined;
  return checked && { tool: name, ...checked };
}

import { Failure } from "../../failure.js";
import { type Endpoint, exceeds, lowestRisk, type Values } from "../../plan/endpoint.js";
import { buildRoute } from "../../plan/route.js";
import type { Tool } from "../../plan/tool.js";
import { findRunner, getReach } from "../arguments/build-call.js";
import { checkArguments, invalidArguments } from "../arguments/check.js";
import { splitControls } from "../arguments/split-controls.js";
import type { Controls } from "../context/controls.js";
import type { CallContext, Invocation } from "../context/invocation.js";
import { assessCall } from "../gate/value-risk.js";
import { refuseIfRuledOut, requireOperation } from "./admit.js";

const PARAMETERS = {
  operation: { schema: { type: "string" }, required: true },
  arguments: { schema: { type: "object" } },
} as const;

/** Makes a catalog call into an ordinary one, or refuses what the manifest and the caller's role rule out. */
export async function buildCatalogInvocation(
  context: CallContext,
  tool: Tool,
  input: Values,
  outer: Controls,
): Promise<Invocation> {
  const { values, issues } = checkArguments(
    tool.withoutScripts ? { ...input, script: undefined } : input,
    PARAMETERS,
    {},
  );
  if (issues.length > 0) {
    const lead = tool.withoutScripts
      ? "Give script, or else operation"
      : "script" in input
        ? "Scripts are off on this server. Give operation"
        : "Give operation";
    throw invalidArguments(issues, {
      suggestion: `${lead}, and put the operation's own arguments inside arguments.`,
    });
  }
  const inner = splitControls(values.arguments);
  const endpoint = await requireOperation(context, String(values.operation));
  refuseIfRuledOut(context, endpoint, inner.values);
  const sameCall = { operation: endpoint.id, arguments: inner.values };
  if (exceeds(lowestRisk(endpoint), tool.risk)) throw refuseWrongTool(context, tool, endpoint, sameCall);
  // A read with a command, such as `?action=create`, belongs in the tool that people have allowed to write.
  const { endpoint: assessed } = assessCall({ endpoint, values: inner.values }, context.registry.schemas);
  if (tool.risk === "read" && assessed.risk !== "read" && findRunner(getReach(context), assessed))
    throw refuseWrongTool(context, tool, assessed, sameCall);
  const controls = { ...inner.controls, ...outer };
  return {
    ...context,
    tool,
    route: buildRoute(endpoint),
    given: inner.values,
    controls,
    operation: endpoint.id,
  };
}

/** Names the run tool of the operation's risk. With `values`, it also offers that tool's call. */
export function refuseWrongTool(
  context: CallContext,
  tool: Tool,
  endpoint: Endpoint,
  values?: Values,
): Failure {
  const runner = findRunner(getReach(context), endpoint)?.definition.name;
  const message = `${endpoint.id} is a ${endpoint.risk} operation, which ${tool.definition.name} does not run.`;
  return new Failure("permission", message, {
    suggestion: runner ? `Use ${runner}.` : "You have no tool that runs it.",
    next:
      runner && values ? [{ tool: runner, arguments: values, why: "The same call, in the right tool." }] : [],
  });
}

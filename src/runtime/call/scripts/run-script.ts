import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import type { Route, Tool } from "../../plan/tool.js";
import { isNothing } from "../../text/json.js";
import type { Controls } from "../context/controls.js";
import type { CallContext, Invocation, Reply } from "../context/invocation.js";
import type { Script } from "../steps/host.js";
import { presentScriptFailure } from "./present.js";
import { CatalogScript } from "./script.js";

/** Runs a run tool's `script` through `execute`, as a route whose one input is that script. */
export async function runScript(
  context: CallContext,
  tool: Tool,
  { operation, arguments: values, ...given }: Values,
  controls: Controls,
  execute: (call: Invocation, script: Script) => Promise<Reply>,
): Promise<Reply> {
  if (!isNothing(operation) || !isNothing(values)) {
    throw new Failure("validation", "Give script, or else operation and arguments, but not both.", {
      suggestion: "In a script, write the call as await api.<operation>({ … }).",
    });
  }
  const route: Route = {
    risk: tool.risk,
    inputs: { script: { schema: { type: "string" }, required: true } },
    steps: [],
  };
  const call = { ...context, tool, route, given, controls };
  const script = new CatalogScript(call, String(given.script));
  await context.registry.openCatalog();
  return execute(call, script).catch(async (error) => {
    throw await presentScriptFailure(call, Failure.from(error), script.transcript);
  });
}

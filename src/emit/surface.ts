import type { Risk } from "../runtime/plan/endpoint.js";
import type { Plan } from "../runtime/plan/plan.js";
import { findBoundArgument, listRouteOperations } from "../runtime/plan/route.js";
import type { Guard, Input, Route } from "../runtime/plan/tool.js";
import { defined, mapValues } from "../runtime/text/json.js";

/**
 * What callers rely on and `tools.json` does not show. A server's lock holds it, so that `diff` can compare
 * two servers without running their code.
 */
export interface Surface {
  tools: Record<string, { risk: Risk; guards?: Guard[]; routes: SurfaceRoute[] }>;
  toolsets: Record<string, string[]>;
  /** Whether each argument is required. */
  prompts: Record<string, Record<string, boolean>>;
  resources: string[];
}

export interface SurfaceRoute {
  action?: string;
  risk: Risk;
  operations: string[];
  /** `from` names the operation and field whose schema an input has; the server's data files hold that. */
  inputs: Record<string, Input & { from?: [string, string] }>;
}

export function buildSurface({ tools, toolsets, prompts, resources }: Plan): Surface {
  return {
    tools: Object.fromEntries(
      tools.map(({ definition, risk, guards, routes }) => [
        definition.name,
        defined({ risk, guards, routes: routes.map(buildSurfaceRoute) }),
      ]),
    ),
    toolsets,
    prompts: Object.fromEntries(
      prompts.map((prompt) => [
        prompt.name,
        Object.fromEntries(prompt.arguments.map(({ name, required }) => [name, required === true])),
      ]),
    ),
    resources: resources.map(({ uri }) => uri),
  };
}

function buildSurfaceRoute(route: Route): SurfaceRoute {
  const findSource = (input: string): [string, string] | undefined => {
    for (const step of route.steps) {
      const argument = findBoundArgument(step, input);
      if (step.operation !== undefined && argument !== undefined) return [step.operation, argument];
    }
    return undefined;
  };
  return defined({
    action: route.action,
    risk: route.risk,
    operations: [...new Set(listRouteOperations(route))],
    inputs: mapValues(route.inputs, ({ description: _, ...input }, name) =>
      defined({ ...input, from: input.schema ? undefined : findSource(name) }),
    ),
  });
}

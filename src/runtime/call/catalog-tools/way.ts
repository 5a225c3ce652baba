import type { Endpoint, Values } from "../../plan/endpoint.js";
import type { InputParameter } from "../../plan/operation-registry.js";
import { buildRoute } from "../../plan/route.js";
import type { Route } from "../../plan/tool.js";
import { defined, pickBy } from "../../text/json.js";
import { findRunner, findUses, getReach } from "../arguments/build-call.js";
import type { CallContext } from "../context/invocation.js";

/** How a caller runs an operation. */
export interface Way {
  tool: string;
  /** The route whose arguments the tool takes. Absent for a run tool, which takes the operation's own. */
  route?: Route;
  /** The arguments that select that route. */
  with?: Values;
}

/** A listed tool that does just this operation, or else the catalog. A workflow does more, so it is never the way. */
export function findWay(context: CallContext, endpoint: Endpoint): Way | undefined {
  const uses = findUses(context.permissions.tools, endpoint.id).filter(
    ({ route, step }) =>
      step.part || route.steps.filter(({ part, operation }) => operation && !part).length === 1,
  );
  const use =
    uses.find(({ route, step }) => step.forEach === undefined && route.risk === endpoint.risk) ?? uses[0];
  if (!use) return findCatalogWay(context, endpoint);
  const selector = defined({ action: use.route.action, include: use.step.part ? [use.step.id] : undefined });
  return {
    tool: use.tool.definition.name,
    route: use.route,
    with: Object.keys(selector).length > 0 ? selector : undefined,
  };
}

export function findCatalogWay(context: CallContext, endpoint: Endpoint): Way | undefined {
  const runner = findRunner(getReach(context), endpoint);
  return runner && { tool: runner.definition.name };
}

/** The arguments that a caller may give to an operation by this way. */
export function listWayParameters(
  { registry }: CallContext,
  endpoint: Endpoint,
  way: Way,
): Record<string, InputParameter> {
  const withheld = registry
    .getRestrictions(endpoint.id)
    .flatMap((restriction) => restriction.arguments ?? []);
  return pickBy(
    registry.getParameters(way.route ?? buildRoute(endpoint)),
    ({ field }, name) =>
      !withheld.includes(name) &&
      (!field || field.name !== endpoint.idempotencyHeader) &&
      !(way.with && name in way.with),
  );
}

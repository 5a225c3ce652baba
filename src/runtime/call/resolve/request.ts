import type { Endpoint, Values } from "../../plan/endpoint.js";
import { buildRoute } from "../../plan/route.js";
import { defined, mapValues } from "../../text/json.js";
import { invalidArguments } from "../arguments/check.js";
import { checkRouteArguments } from "../arguments/check-route.js";
import type { Resolution } from "../context/resolution.js";
import type { Session } from "../requests/session.js";
import { resolveInputs } from "./resolve.js";

/**
 * Makes one operation's arguments, as the catalog takes them, into the values to send: with defaults and fixed
 * values, IDs for names, and dates for phrases. The arguments in `deferred` hold placeholders, and are not checked.
 */
export async function resolveRequest(
  session: Session,
  endpoint: Endpoint,
  given: Values,
  deferred: Values = {},
): Promise<{ values: Values; resolution: Resolution }> {
  const { registry } = session.call;
  const route = buildRoute(endpoint);
  const unchecked = Object.keys(deferred);
  const { values, issues } = checkRouteArguments(registry, route, given, unchecked);
  if (issues.length > 0) throw invalidArguments(issues, { attempted: `Did not send ${endpoint.id}.` });
  const defaults = mapValues(registry.getParameters(route), (parameter) => parameter.default);
  const resolution = await resolveInputs(
    session,
    { ...defined(defaults), ...values, ...deferred },
    undefined,
    route,
  );
  return { values: await session.prepare(endpoint, resolution.inputs, unchecked), resolution };
}

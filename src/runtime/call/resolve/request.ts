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
 * values, IDs for names, and dates for phrases. The arguments named in `deferred` count as given.
 */
export async function resolveRequest(
  session: Session,
  endpoint: Endpoint,
  given: Values,
  deferred: string[] = [],
): Promise<{ values: Values; resolution: Resolution }> {
  const { registry } = session.call;
  const route = buildRoute(endpoint);
  const { values, issues } = checkRouteArguments(registry, route, given, deferred);
  if (issues.length > 0) throw invalidArguments(issues, { attempted: `Did not send ${endpoint.id}.` });
  const defaults = mapValues(registry.getParameters(route), (parameter, name) =>
    deferred.includes(name) ? undefined : parameter.default,
  );
  const resolution = await resolveInputs(session, { ...defined(defaults), ...values }, undefined, route);
  return { values: await session.prepare(endpoint, resolution.inputs, deferred), resolution };
}

import type { Hint } from "../../failure.js";
import { joinCompounds, splitCompounds, toListedNames } from "../../plan/compounds.js";
import type { Values } from "../../plan/endpoint.js";
import { flatten, getItemSchema, type Schema, type Schemas } from "../../plan/schema.js";
import { defined, mapValues, own } from "../../text/json.js";
import { listed, nearest } from "../../text/words.js";
import { hintSameCall, type Invocation } from "../context/invocation.js";
import { invalidArguments, meantArgument } from "./check.js";
import { checkRouteArguments } from "./check-route.js";
import { requiredInputs } from "./choose-route.js";
import { getRouteExample } from "./examples/arguments.js";
import { conform } from "./validate.js";

/** The call's arguments, coerced, with the manifest's defaults. Throws with every problem. */
export function readInputs(call: Invocation): Values {
  const { registry, route, given } = call;
  const parameters = registry.getParameters(route);
  const { values, issues } = checkRouteArguments(registry, route, given);
  if (issues.length === 0)
    return {
      ...defined({ action: route.action, ...mapValues(parameters, (input) => input.default) }),
      ...values,
    };

  const elsewhere = (name: string): string[] =>
    call.tool.routes.flatMap(({ action, inputs }) => (action && own(inputs, name) ? [action] : []));
  const worded = issues.map((issue) => {
    const actions = own(parameters, issue.argument) ? [] : elsewhere(issue.argument);
    const problem = `Not an argument of the action ${route.action}, only of ${listed(actions)}.`;
    return actions.length > 0 ? { ...issue, problem } : issue;
  });
  throw invalidArguments(worded, { example: buildCallExample(call), next: suggestCorrection(call) });
}

export function buildCallExample({ route, operation, registry }: Invocation): Values {
  const example = getRouteExample(route, registry);
  return operation === undefined ? example : { operation, arguments: example };
}

/** The call with misspelt names and values put right, where that is all that was wrong. */
function suggestCorrection(call: Invocation): Hint[] {
  const { registry, route, given } = call;
  const parameters = registry.getParameters(route);
  const split = splitCompounds(route, given);
  const corrected: Values = {};
  for (const [name, value] of Object.entries(split)) {
    const meant = own(parameters, name) ? name : meantArgument(name, parameters);
    if (meant === undefined || (meant !== name && meant in split)) return [];
    corrected[meant] = meantValue(value, parameters[meant]?.schema ?? {}, registry.schemas);
  }
  const missing = requiredInputs(route).filter((name) => corrected[name] === undefined);
  if (checkRouteArguments(registry, route, corrected, missing).issues.length > 0) return [];
  const needs = toListedNames(route, missing);
  const why = needs.length > 0 ? `The same call; add ${listed(needs)}.` : "The same call, corrected.";
  const same = hintSameCall({ ...call, given: joinCompounds(route, corrected) }, why);
  return [{ ...same, ...(needs.length > 0 && { needs }) }];
}

/** The allowed value nearest to a typo, or the list that a lone value was meant to be. */
function meantValue(value: unknown, schema: Schema, schemas: Schemas): unknown {
  if (value === null || conform(value, schema, schemas, true).violations.length === 0) return value;
  const items = getItemSchema(schema, schemas);
  if (items) return [value].flat().map((item) => nearestAllowed(item, items, schemas));
  return nearestAllowed(value, schema, schemas);
}

function nearestAllowed(value: unknown, schema: Schema, schemas: Schemas): unknown {
  const allowed = flatten(schema, schemas).enum?.map(String) ?? [];
  return typeof value === "string" ? (nearest(value, allowed, 1)[0] ?? value) : value;
}

import type { Hint, Issue } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { findBoundInput } from "../../plan/route.js";
import { flatten, getItemSchema, type Schema, type Schemas } from "../../plan/schema.js";
import { defined, isRecord, mapValues, own } from "../../text/json.js";
import { listed, nearest } from "../../text/words.js";
import { hintSameCall, type Invocation } from "../context/invocation.js";
import { checkArguments, invalidArguments, meantArgument } from "./check.js";
import { getRouteExample } from "./examples/arguments.js";
import { conform } from "./validate.js";

/** The call's arguments, coerced, with the manifest's defaults. Throws with every problem. */
export function readInputs(call: Invocation): Values {
  const { registry, route, given } = call;
  const parameters = registry.getParameters(route);
  const { values, issues } = checkArguments(given, parameters, registry.schemas);
  issues.push(...findSmuggledFields(call, values));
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

/** A named field inside the free `body` would get past the guards and overrides that go by its argument. */
function findSmuggledFields({ registry, route }: Invocation, values: Values): Issue[] {
  return route.steps.flatMap((step) => {
    const fields = Object.entries(registry.find(step.operation ?? "")?.fields ?? {});
    const input = findBoundInput(
      own(step.with, fields.find(([, field]) => field.in === "payload")?.[0] ?? ""),
    );
    const body = own(values, input ?? "");
    if (!isRecord(body) || !registry.getParameters(route)[input ?? ""]?.field) return [];
    return fields
      .filter(([, field]) => field.in === "body" && Object.hasOwn(body, field.name))
      .map(([, { name }]) => ({
        argument: `${input}.${name}`,
        problem: `${input} takes only fields that are no argument. Give this one by itself, where the tool takes it.`,
      }));
  });
}

export function buildCallExample({ route, operation, registry }: Invocation): Values {
  const example = getRouteExample(route, registry);
  return operation === undefined ? example : { operation, arguments: example };
}

/** The call with misspelt names and values put right, where that is all that was wrong. */
function suggestCorrection(call: Invocation): Hint[] {
  const { registry, route, given } = call;
  const parameters = registry.getParameters(route);
  const changes: Values = {};
  for (const [name, value] of Object.entries(given)) {
    const meant = own(parameters, name) ? name : meantArgument(name, parameters);
    if (meant === undefined || (meant !== name && meant in given)) return [];

    changes[name] = undefined;
    changes[meant] = meantValue(value, parameters[meant]?.schema ?? {}, registry.schemas);
  }
  const needs = Object.keys(parameters).filter(
    (name) => parameters[name]?.required && changes[name] === undefined,
  );
  const { issues } = checkArguments(changes, parameters, registry.schemas);
  if (issues.length > needs.length || findSmuggledFields(call, changes).length > 0) return [];
  const why = needs.length > 0 ? `The same call; add ${listed(needs)}.` : "The same call, corrected.";
  return [{ ...hintSameCall(call, why, changes), ...(needs.length > 0 && { needs }) }];
}

/** The allowed value nearest to a typo, or the list that a lone value was meant to be. */
function meantValue(value: unknown, schema: Schema, schemas: Schemas): unknown {
  if (value === null || conform(value, schema, schemas).violations.length === 0) return value;
  const items = getItemSchema(schema, schemas);
  if (items) return [value].flat().map((item) => nearestAllowed(item, items, schemas));
  return nearestAllowed(value, schema, schemas);
}

function nearestAllowed(value: unknown, schema: Schema, schemas: Schemas): unknown {
  const allowed = flatten(schema, schemas).enum?.map(String) ?? [];
  return typeof value === "string" ? (nearest(value, allowed, 1)[0] ?? value) : value;
}

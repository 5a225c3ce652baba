import type { Issue } from "../../failure.js";
import { findCompound, showForm, splitCompounds } from "../../plan/compounds.js";
import type { Values } from "../../plan/endpoint.js";
import type { OperationRegistry } from "../../plan/operation-registry.js";
import { findBoundInput } from "../../plan/route.js";
import type { Route } from "../../plan/tool.js";
import { isRecord, own, pickBy, stringifyShown } from "../../text/json.js";
import { type CheckedArguments, checkArguments } from "./check.js";

/** Checks a call's arguments against its route. The inputs named in `deferred` may be missing. */
export function checkRouteArguments(
  registry: OperationRegistry,
  route: Route,
  given: Values,
  deferred: string[] = [],
): CheckedArguments {
  const items = own(given, route.many ?? "");
  if (Array.isArray(items)) return checkEachItem(registry, route, given, items, deferred);
  const all = registry.getParameters(route);
  const parameters = deferred.length > 0 ? pickBy(all, (_, name) => !deferred.includes(name)) : all;
  const findFixed = (name: string): unknown =>
    own(all, name) ? undefined : own(registry.find(route.steps[0]?.operation ?? "")?.fields, name)?.fixed;
  // Repeating a fixed value does no harm.
  const open = pickBy(splitCompounds(route, given), (value, name) => {
    const fixed = findFixed(name);
    return fixed === undefined || stringifyShown(fixed) !== stringifyShown(value);
  });
  const { values, issues } = checkArguments(open, parameters, registry.schemas);
  const worded = issues.map((issue): Issue => {
    const fixed = findFixed(issue.argument);
    if (fixed !== undefined)
      return { ...issue, problem: `It is always ${stringifyShown(fixed)}. Leave it out.` };
    return rewordForCompound(route, open, issue);
  });
  const distinct = [
    ...new Map(worded.map((issue) => [`${issue.argument} ${issue.problem}`, issue])).values(),
  ];
  return {
    values,
    issues: [
      ...distinct,
      ...findContradictions(route, given, open),
      ...findSmuggledFields(registry, route, values),
    ],
  };
}

/** Where the `many` argument has a list, the call must be valid with each of its items. */
function checkEachItem(
  registry: OperationRegistry,
  { many = "", ...rest }: Route,
  given: Values,
  items: unknown[],
  deferred: string[],
): CheckedArguments {
  const checked = items.map((item) =>
    checkRouteArguments(registry, rest, { ...given, [many]: item }, deferred),
  );
  const issues = checked.flatMap(({ issues }, index) =>
    issues.flatMap((issue) =>
      issue.argument === many ? { ...issue, argument: `${many}[${index}]` } : index === 0 ? issue : [],
    ),
  );
  if (items.length === 0)
    issues.push({ argument: many, problem: "Must be one value, or a list of at least one." });
  return { values: { ...checked[0]?.values, [many]: items }, issues };
}

/** The model knows a missing part only by the compound that the tool lists. */
function rewordForCompound(route: Route, given: Values, issue: Issue): Issue {
  const compound = findCompound(route, issue.argument);
  if (compound === undefined || own(given, issue.argument) !== undefined) return issue;
  return {
    argument: compound,
    problem: `Required, in the form ${showForm(route.compounds?.[compound] ?? "")}.`,
  };
}

/** Reports a part that is given beside its compound with another value. */
function findContradictions(route: Route, given: Values, split: Values): Issue[] {
  return Object.entries(given).flatMap(([argument, value]) => {
    const compound = findCompound(route, argument) ?? argument;
    const problem = `It differs from the ${argument} in ${compound}. Leave it out.`;
    return compound !== argument && value && String(value) !== String(split[argument])
      ? [{ argument, problem }]
      : [];
  });
}

/** A named field inside the free `body` would get past the guards and overrides that go by its argument. */
function findSmuggledFields(registry: OperationRegistry, route: Route, values: Values): Issue[] {
  return route.steps.flatMap((step) => {
    const fields = Object.entries(registry.find(step.operation ?? "")?.fields ?? {});
    const payload = fields.find(([, field]) => field.in === "payload");
    const input = findBoundInput(own(step.with, payload?.[0] ?? ""));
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

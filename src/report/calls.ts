import {
  buildCall,
  type OperationUse,
  type ToolCall,
  validateCall,
} from "../runtime/call/arguments/build-call.js";
import { chooseRoute } from "../runtime/call/arguments/choose-route.js";
import { exampleArgument } from "../runtime/call/arguments/examples/arguments.js";
import { exampleValue, exampleValues } from "../runtime/call/arguments/examples/value.js";
import { type Endpoint, exceeds, type Values } from "../runtime/plan/endpoint.js";
import type { OperationRegistry } from "../runtime/plan/operation-registry.js";
import { findBoundInput, listRouteOperations, MAIN_STEP } from "../runtime/plan/route.js";
import { getItemSchema, listTypes } from "../runtime/plan/schema.js";
import type { Route, Step, Tool } from "../runtime/plan/tool.js";
import { mapValues, own, pickBy } from "../runtime/text/json.js";
import { createPlanRegistry, type Reported } from "./reach.js";

/** Creates a function that builds a valid tool call for an operation, given the listed tools that use it. */
export function createCaller({ api, plan }: Reported): (id: string, tools: Tool[]) => ToolCall | undefined {
  const registry = createPlanRegistry(plan);
  const catalog = { tools: plan.tools.filter((tool) => tool.catalog), registry: registry };
  const literals = new Set(api.operations.flatMap(({ path }) => path.split("/")));
  return (id, tools) => {
    const endpoint = registry.get(id);
    const values = buildUnambiguousValues(endpoint, registry, literals);
    const uses = listStepUses(tools, id);
    const throughAny = (candidates: OperationUse[]): ToolCall | undefined =>
      candidates.map((use) => buildToolCall(use, endpoint, values, registry)).find(Boolean);
    return (
      throughAny(uses.filter((use) => isDirect(use, endpoint))) ??
      buildCall(catalog, endpoint, values) ??
      throughAny(uses)
    );
  };
}

/**
 * Lists the steps that call an operation, shortest route first. Unlike hints, it includes fallbacks and
 * `forEach` steps.
 */
function listStepUses(tools: Tool[], id: string): OperationUse[] {
  const calls = (route: Route, step: Step): boolean =>
    listRouteOperations({ ...route, steps: [step] }).includes(id);
  const length = ({ route }: OperationUse): number => route.steps.filter(({ part }) => !part).length;
  return tools
    .flatMap((tool) =>
      tool.routes.flatMap((route) =>
        route.steps.filter((step) => calls(route, step)).map((step) => ({ tool, route, step })),
      ),
    )
    .sort((a, b) => length(a) - length(b) || Number(a.step.part ?? false) - Number(b.step.part ?? false));
}

/** Whether the step always runs, in a route that is no riskier than the operation itself. */
const isDirect = ({ route, step }: OperationUse, { id, risk }: Endpoint): boolean =>
  step.operation === id && step.if === undefined && step.forEach === undefined && !exceeds(route.risk, risk);

/**
 * Builds example values for the required fields. Path values are chosen so that the URL matches no other
 * operation.
 */
function buildUnambiguousValues(
  { fields, body }: Endpoint,
  { schemas }: OperationRegistry,
  literals: Set<string>,
): Values {
  // A value such as `me` in `/users/{id}`, or `a.diff` in `/pulls/{id}`, would select another operation.
  const keepsRoute = (value: unknown): boolean =>
    /^[\w,-]+$/.test(String(value)) && !literals.has(String(value));
  const needed = pickBy(fields, ({ required }, name) =>
    Boolean(required || body?.anyOf?.[0]?.includes(name)),
  );
  return mapValues(needed, (field, name) => {
    const example = exampleArgument({ schema: field.schema, field }, schemas, name);
    if (field.in !== "path" || field.date || keepsRoute(example)) return example;
    return [...exampleValues(field.schema, schemas, name)].find(keepsRoute) ?? example;
  });
}

function buildToolCall(
  { tool, route, step }: OperationUse,
  endpoint: Endpoint,
  values: Values,
  registry: OperationRegistry,
): ToolCall | undefined {
  const passed = Object.entries(step.operation === endpoint.id ? values : {}).flatMap(([name, value]) => {
    const input = findBoundInput(own(step.with, name));
    return input === undefined || own(route.inputs, input)?.default !== undefined ? [] : [[input, value]];
  });
  const base = {
    ...buildRouteValues(route, step, registry),
    ...(step.merge && buildChange(route, registry)),
    ...(step.part && { include: [step.id] }),
  };
  // A workflow's input may be narrower than the argument that it is passed to.
  const call =
    validateCall(registry, route, { ...base, ...Object.fromEntries(passed) }) ??
    validateCall(registry, route, base);
  if (!call || call.needs || chooseRoute(tool.routes, call.arguments).route !== route) return undefined;
  return { tool: tool.definition.name, arguments: call.arguments };
}

/** A merged update writes nothing unless the call changes something, so this sets its first plain text field. */
function buildChange(route: Route, registry: OperationRegistry): Values {
  const [name, parameter] =
    Object.entries(registry.getParameters(route)).find(
      ([, { field, entity, schema }]) =>
        field?.in === "body" &&
        !entity &&
        !field.date &&
        listTypes(schema, registry.schemas).join() === "string",
    ) ?? [];
  return name && parameter ? { [name]: exampleArgument(parameter, registry.schemas, name) } : {};
}

/**
 * Builds values for a route's required inputs, the inputs that the step's conditions read, and a workflow's
 * example. It uses IDs, not names.
 */
function buildRouteValues(route: Route, step: Step, registry: OperationRegistry): Values {
  const conditions = JSON.stringify([step.if, step.forEach]);
  const isWorkflow = step.id !== MAIN_STEP && !step.part;
  const read = [...conditions.matchAll(/inputs\.(\w+)/g)].map(([, name]) => name);
  const parameters = pickBy(
    registry.getParameters(route),
    ({ required }, name) =>
      required === true || read.includes(name) || (isWorkflow && own(route.example, name) !== undefined),
  );
  return mapValues(parameters, (parameter, name) => {
    if (!parameter.entity)
      return own(route.example, name) ?? exampleArgument(parameter, registry.schemas, name);
    const id = registry.findField(route, name)?.schema;
    const numeric = getItemSchema(parameter.schema, registry.schemas) ? [1] : 1;
    return id ? exampleValue(id, registry.schemas, name) : numeric;
  });
}

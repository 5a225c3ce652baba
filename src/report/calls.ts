import { callFor, type ToolCall, type Use, validCall } from "../runtime/call/arguments/call-for.js";
import { chooseRoute } from "../runtime/call/arguments/choose-route.js";
import { exampleArgument } from "../runtime/call/arguments/examples/arguments.js";
import { exampleValue, exampleValues } from "../runtime/call/arguments/examples/value.js";
import { type Endpoint, exceeds, type Values } from "../runtime/plan/endpoint.js";
import type { Directory } from "../runtime/plan/operation-registry.js";
import { boundInput, MAIN_STEP, operationsOf } from "../runtime/plan/route.js";
import { itemsOf } from "../runtime/plan/schema.js";
import type { Route, Step, Tool } from "../runtime/plan/tool.js";
import { mapValues, own, pickBy } from "../runtime/text/json.js";
import { directoryOf, type Reported } from "./reach.js";

/** Makes a valid tool call that reaches an operation, given the listed tools that call it. */
export function createCaller({ api, plan }: Reported): (id: string, tools: Tool[]) => ToolCall | undefined {
  const directory = directoryOf(plan);
  const catalog = { tools: plan.tools.filter((tool) => tool.catalog), directory };
  const literals = new Set(api.operations.flatMap(({ path }) => path.split("/")));
  return (id, tools) => {
    const endpoint = directory.get(id);
    const values = distinctValues(endpoint, directory, literals);
    const uses = usesIn(tools, id);
    const throughAny = (candidates: Use[]): ToolCall | undefined =>
      candidates.map((use) => throughTool(use, endpoint, values, directory)).find(Boolean);
    return (
      throughAny(uses.filter((use) => isDirect(use, endpoint))) ??
      callFor(catalog, endpoint, values) ??
      throughAny(uses)
    );
  };
}

/** The shortest route first. Unlike a hint, this may aim at a fallback or at the items of a `forEach`. */
function usesIn(tools: Tool[], id: string): Use[] {
  const calls = (route: Route, step: Step): boolean => operationsOf({ ...route, steps: [step] }).includes(id);
  const length = ({ route }: Use): number => route.steps.filter(({ part }) => !part).length;
  return tools
    .flatMap((tool) =>
      tool.routes.flatMap((route) =>
        route.steps.filter((step) => calls(route, step)).map((step) => ({ tool, route, step })),
      ),
    )
    .sort((a, b) => length(a) - length(b) || Number(a.step.part ?? false) - Number(b.step.part ?? false));
}

/** Whether the step runs whatever the API answers, in a call that risks no more than the operation does. */
const isDirect = ({ route, step }: Use, { id, risk }: Endpoint): boolean =>
  step.operation === id && step.if === undefined && step.forEach === undefined && !exceeds(route.risk, risk);

/** What the operation needs, with path values that could not be taken for another operation's path. */
function distinctValues({ fields, body }: Endpoint, { schemas }: Directory, literals: Set<string>): Values {
  // Such as `me` in `/users/{id}`, or `a.diff` in `/pulls/{id}`.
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

function throughTool(
  { tool, route, step }: Use,
  endpoint: Endpoint,
  values: Values,
  directory: Directory,
): ToolCall | undefined {
  const passed = Object.entries(step.operation === endpoint.id ? values : {}).flatMap(([name, value]) => {
    const input = boundInput(own(step.with, name));
    return input === undefined || own(route.inputs, input)?.default !== undefined ? [] : [[input, value]];
  });
  const base = {
    ...routeValues(route, step, directory),
    ...(step.part && { include: [step.id] }),
  };
  // A workflow's input may be narrower than the argument that it is passed to.
  const call =
    validCall(directory, route, { ...base, ...Object.fromEntries(passed) }) ??
    validCall(directory, route, base);
  if (!call || call.needs || chooseRoute(tool.routes, call.arguments).route !== route) return undefined;
  return { tool: tool.definition.name, arguments: call.arguments };
}

/** The required inputs, those that the step's conditions read, and a workflow's example; IDs in place of names. */
function routeValues(route: Route, step: Step, directory: Directory): Values {
  const conditions = JSON.stringify([step.if, step.forEach]);
  const isWorkflow = step.id !== MAIN_STEP && !step.part;
  const read = [...conditions.matchAll(/inputs\.(\w+)/g)].map(([, name]) => name);
  const parameters = pickBy(
    directory.parametersOf(route),
    ({ required }, name) =>
      required === true || read.includes(name) || (isWorkflow && own(route.example, name) !== undefined),
  );
  return mapValues(parameters, (parameter, name) => {
    if (!parameter.entity)
      return own(route.example, name) ?? exampleArgument(parameter, directory.schemas, name);
    const id = directory.fieldFor(route, name)?.schema;
    const numeric = itemsOf(parameter.schema, directory.schemas) ? [1] : 1;
    return id ? exampleValue(id, directory.schemas, name) : numeric;
  });
}

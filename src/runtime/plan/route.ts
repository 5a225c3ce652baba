import { defined, mapValues } from "../text/json.js";
import { words } from "../text/words.js";
import type { Endpoint, Field } from "./endpoint.js";
import type { Input, Route, Step, Template, Tool } from "./tool.js";

/** The step that calls a plain tool's operation. */
export const MAIN_STEP = "main";

export const quoteKey = (name: string): string => (/^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name));

export const inputReference = (name: string): string => `\${{ inputs.${quoteKey(name)} }}`;

/** The input that a template passes on unchanged, if that is all it does. */
export function findBoundInput(template: Template): string | undefined {
  if (typeof template !== "string") return undefined;
  const match = /^\$\{\{\s*inputs\.(?:(\w+)|"([\w.-]+)")\s*\}\}$/.exec(template);
  return match?.[1] ?? match?.[2];
}

export const requiredNames = (named: Record<string, { required?: boolean }>): string[] =>
  Object.keys(named).filter((name) => named[name]?.required);

/** The argument of a step's operation that an input is passed to. */
export const findBoundArgument = (step: Pick<Step, "with">, input: string): string | undefined =>
  Object.entries(step.with ?? {}).find(([, template]) => findBoundInput(template) === input)?.[0];

/** "until: yesterday" means the end of that day; "since" and "before" mean its start. */
export const periodEdge = (name: string): "start" | "end" =>
  words(name).some((word) => /^(until|end|ends|to|through|max|latest|lte|due|deadline)$/.test(word))
    ? "end"
    : "start";

export const buildInput = (field: Field, name: string): Input =>
  defined({ required: field.required, entity: field.entity, date: field.date && periodEdge(name) });

const routes = new WeakMap<Endpoint, Route>();

/** The route that calls one operation with its own arguments. */
export function buildRoute(endpoint: Endpoint): Route {
  const route = routes.get(endpoint) ?? {
    risk: endpoint.risk,
    inputs: mapValues(endpoint.fields, buildInput),
    steps: [
      {
        id: MAIN_STEP,
        operation: endpoint.id,
        with: mapValues(endpoint.fields, (_, name) => inputReference(name)),
      },
    ],
  };
  routes.set(endpoint, route);
  return route;
}

/** Every operation that a route's steps may call. */
export const listRouteOperations = ({ steps }: Pick<Route, "steps">): string[] =>
  steps.flatMap(({ operation, fallback }) => [
    ...(operation === undefined ? [] : [operation]),
    ...(fallback && "operation" in fallback ? [fallback.operation] : []),
  ]);

export const listToolOperations = (tool: Tool): string[] => [
  ...new Set(tool.routes.flatMap(listRouteOperations)),
];

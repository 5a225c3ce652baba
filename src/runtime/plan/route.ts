import { defined, isRecord, mapValues, pickBy } from "../text/json.js";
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

/** Each input that a template passes on unchanged, with its path. In a step's `with`, an argument leads the path. */
export function listBindings(template: Template, path: string[] = []): { input: string; path: string[] }[] {
  if (isRecord(template))
    return Object.entries(template).flatMap(([key, part]) => listBindings(part, [...path, key]));
  const input = findBoundInput(template);
  return input === undefined ? [] : [{ input, path }];
}

/** The inputs that a template reads. Undefined where it needs a step's value, which is not known at a call's start. */
export function listEarlyInputs(template: Template, inputs: string[]): string[] | undefined {
  const text =
    JSON.stringify(template ?? null)
      .match(/\$\{\{.*?\}\}/g)
      ?.join(" ") ?? "";
  if (/(?<![\w.])(steps|item|names)\b/.test(text)) return undefined;
  const read = [...text.matchAll(/\binputs\.(?:(\w+)|\\"([^"]*)\\")/g)].map((match) => match[1] ?? match[2]);
  return inputs.filter((name) => read.includes(name));
}

/** "until: yesterday" means the end of that day; "since" and "before" mean its start. */
export const periodEdge = (name: string): "start" | "end" =>
  words(name).some((word) => /^(until|end|ends|to|through|max|latest|lte|due|deadline)$/.test(word))
    ? "end"
    : "start";

/** The API's name for a field, where that has letters which an argument's name cannot keep, as `状态` does. */
export const findLostName = (field?: Field): string | undefined =>
  field && /(?![A-Za-z])\p{L}/u.test(field.name) ? field.name : undefined;

/** Whether the API requires a field and the manifest has no default for it. */
export const mustBeGiven = (field?: Field): boolean =>
  Boolean(field?.required) && field?.defaultName === undefined;

export const buildInput = (field: Field, name: string): Input =>
  defined({
    required: mustBeGiven(field) || undefined,
    defaultName: field.defaultName,
    entity: field.entity,
    key: field.key,
    search: field.search,
    date: field.date && periodEdge(name),
  });

const routes = new WeakMap<Endpoint, Route>();

/** The route that calls one operation with its own arguments. */
export function buildRoute(endpoint: Endpoint): Route {
  const known = routes.get(endpoint);
  if (known) return known;
  const fields = pickBy(endpoint.fields, ({ fixed }) => fixed === undefined);
  const route = {
    risk: endpoint.risk,
    inputs: mapValues(fields, buildInput),
    steps: [
      { id: MAIN_STEP, operation: endpoint.id, with: mapValues(fields, (_, name) => inputReference(name)) },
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

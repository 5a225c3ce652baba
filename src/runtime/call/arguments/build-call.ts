import type { Hint } from "../../failure.js";
import { joinCompounds, splitCompounds, toListedNames } from "../../plan/compounds.js";
import { type Endpoint, exceeds, type Values } from "../../plan/endpoint.js";
import type { OperationRegistry } from "../../plan/operation-registry.js";
import { buildRoute, findBoundInput, MAIN_STEP } from "../../plan/route.js";
import type { Route, Step, Template, Tool, ToolDefinition } from "../../plan/tool.js";
import { defined, fingerprint, isRecord, mapValues, own } from "../../text/json.js";
import { shorten } from "../../text/words.js";
import type { CallContext } from "../context/invocation.js";
import { checkRouteArguments } from "./check-route.js";
import { requiredInputs } from "./choose-route.js";

/** The tools that a caller has. The registry's catalog must be open before its operations can be reached. */
export interface ToolReach {
  tools: Tool[];
  registry: OperationRegistry;
  hidden?: ReadonlySet<string>;
}

/** A call has its own `why` where the tool does more than the operation, whose summary would then mislead. */
export type ToolCall = Omit<Hint, "why"> & { why?: string };

/** A step of a listed tool that calls some operation. */
export interface OperationUse {
  tool: Tool;
  route: Route;
  step: Step;
}

export const getReach = ({ permissions: { tools, hidden }, registry }: CallContext): ToolReach => ({
  tools,
  hidden,
  registry,
});

/** The best valid call that sends these values to this operation: a listed tool, or else the catalog. */
export function buildCall(reach: ToolReach, endpoint: Endpoint, values: Values): ToolCall | undefined {
  for (const use of findUses(reach.tools, endpoint.id)) {
    const call = exceeds(use.route.risk, endpoint.risk) ? undefined : buildToolCall(reach, use, values);
    if (call) return call;
  }
  const runner = findRunner(reach, endpoint, Object.keys(values));
  return runner && buildRunnerCall(reach.registry, runner, endpoint, values);
}

/** The call of a catalog tool that runs this operation, where the values are valid for it. */
export function buildRunnerCall(
  registry: OperationRegistry,
  runner: Tool,
  endpoint: Endpoint,
  values: Values,
): ToolCall | undefined {
  const checked = validateCall(registry, buildRoute(endpoint), values);
  return (
    checked && {
      tool: runner.definition.name,
      ...checked,
      arguments: { operation: endpoint.id, arguments: checked.arguments },
    }
  );
}

/** The catalog tool that would run this operation with these arguments. */
export function findRunner(
  { tools, registry, hidden }: ToolReach,
  { id, risk }: Endpoint,
  names: string[] = [],
): Tool | undefined {
  const isRestricted = registry
    .getRestrictions(id)
    .some((restriction) => restriction.arguments?.some((name) => names.includes(name)) ?? true);
  return isRestricted || hidden?.has(id)
    ? undefined
    : tools.find((tool) => tool.catalog === "run" && tool.risk === risk);
}

const indexes = new WeakMap<Tool[], Map<string, OperationUse[]>>();

/** The most direct first: a tool that does only this, then one of which it is a part, then a workflow. */
export function findUses(tools: Tool[], operation: string): OperationUse[] {
  let index = indexes.get(tools);
  if (!index) {
    index = new Map();
    const uses = tools.flatMap((tool) =>
      tool.routes.flatMap((route) => route.steps.map((step) => ({ tool, route, step }))),
    );
    const detour = ({ route, step }: OperationUse): number =>
      route.steps.filter(({ part }) => !part).length + (step.part ? 0.5 : 0);
    for (const use of uses.sort((a, b) => detour(a) - detour(b))) {
      const id = use.step.operation ?? "";
      index.set(id, [...(index.get(id) ?? []), use]);
    }
    indexes.set(tools, index);
  }
  return index.get(operation) ?? [];
}

function buildToolCall(
  { registry }: ToolReach,
  { tool, route, step }: OperationUse,
  values: Values,
): ToolCall | undefined {
  if (step.forEach !== undefined) return undefined;
  const inputs: Values = step.part ? { include: [step.id] } : {};
  const { fields } = registry.get(step.operation ?? "");
  const templates = { ...mapValues(fields, ({ fixed }) => fixed), ...step.with };
  if (!collectInputs(templates, values, inputs)) return undefined;
  const isPlain = route.steps[0]?.id === MAIN_STEP;
  if (
    !isPlain &&
    Object.keys(values).length > 0 &&
    Object.keys(inputs).length === 0 &&
    requiredInputs(route).length > 0
  )
    return undefined;
  const checked = validateCall(registry, route, inputs);
  return (
    checked && {
      tool: tool.definition.name,
      ...checked,
      ...(!isPlain && { why: readUsecase(tool.definition) }),
    }
  );
}

/** Adds to `inputs` those from which `template` would give `value`. Returns false where none would. */
function collectInputs(template: Template, value: unknown, inputs: Values): boolean {
  const input = findBoundInput(template);
  if (input !== undefined) {
    inputs[input] = value;
    return true;
  }
  if (isRecord(template) && isRecord(value))
    return Object.entries(value).every(([key, part]) => collectInputs(own(template, key), part, inputs));
  return template !== undefined && fingerprint(template) === fingerprint(value);
}

export const readUsecase = ({ description }: ToolDefinition): string =>
  shorten(description.replace("<usecase>", "").split(/(?<=[.?!])\s|<\/usecase>/)[0] ?? "", 120);

/** Arguments that a route would take once `needs` are added, or undefined where it would not. */
export function validateCall(
  registry: OperationRegistry,
  route: Route,
  given: Values,
): Omit<ToolCall, "tool"> | undefined {
  const split = splitCompounds(route, given);
  const needs = requiredInputs(route).filter((name) => own(split, name) === undefined);
  const { values, issues } = checkRouteArguments(registry, route, given, needs);
  if (issues.length > 0) return undefined;
  return defined({
    arguments: { ...defined({ action: route.action }), ...joinCompounds(route, values) },
    needs: needs.length > 0 ? toListedNames(route, needs) : undefined,
  });
}

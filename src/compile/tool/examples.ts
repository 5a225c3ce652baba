import type { Path } from "../../manifest/location.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import { checkRouteArguments } from "../../runtime/call/arguments/check-route.js";
import { chooseRoute, requiredInputs } from "../../runtime/call/arguments/choose-route.js";
import { exampleArguments } from "../../runtime/call/arguments/examples/arguments.js";
import { splitControls } from "../../runtime/call/arguments/split-controls.js";
import { Failure, type Issue } from "../../runtime/failure.js";
import { joinCompounds } from "../../runtime/plan/compounds.js";
import type { Values } from "../../runtime/plan/endpoint.js";
import type { InputParameter, OperationRegistry } from "../../runtime/plan/operation-registry.js";
import { findBoundInput } from "../../runtime/plan/route.js";
import { flatten, type Schemas } from "../../runtime/plan/schema.js";
import type { Route } from "../../runtime/plan/tool.js";
import { defined, pickBy } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";

/** Checks the manifest's examples, and gives each route one: the manifest's first for it, or one made up. */
export function withExamples(
  { diagnostics }: Compilation,
  registry: OperationRegistry,
  tool: ManifestTool,
  routes: Route[],
  path: Path,
): Route[] {
  const chosen = new Map<Route, Values>();
  for (const [index, example] of (tool.examples ?? []).entries()) {
    const { route, issues } = tryExample(registry, routes, example);
    if (route && !chosen.has(route)) chosen.set(route, example);
    for (const { argument, problem } of issues) {
      const at = [...path, "examples", index, argument.replace(/[.[].*/, "")];
      diagnostics.error(at, `this example would fail on ${argument}.`, problem);
    }
  }
  return routes.map((route) => {
    const [step] = route.steps;
    const oneOf = registry.find(step?.operation ?? "")?.body?.anyOf?.[0] ?? [];
    const inputs = oneOf.flatMap((argument) => findBoundInput(step?.with?.[argument]) ?? []);
    const parameters = registry.getParameters(route);
    const isBare = routes.length === 1 && inputs.length === 0 && requiredInputs(route).length === 0;
    const needed = isBare ? chooseExampleInput(parameters, registry.schemas) : inputs;
    const made = (): Values => joinCompounds(route, exampleArguments(parameters, registry.schemas, needed));
    return { ...route, example: chosen.get(route) ?? { ...defined({ action: route.action }), ...made() } };
  });
}

/** An optional input whose example is a real value, since `{}` shows nothing. */
function chooseExampleInput(parameters: Record<string, InputParameter>, schemas: Schemas): string[] {
  const isTelling = ({ schema, field, entity }: InputParameter): boolean =>
    !entity &&
    field?.in !== "header" &&
    Boolean(flatten(schema, schemas).enum ?? flatten(schema, schemas).examples);
  return Object.keys(pickBy(parameters, isTelling)).slice(0, 1);
}

function tryExample(
  registry: OperationRegistry,
  routes: Route[],
  example: Values,
): { route?: Route; issues: Issue[] } {
  try {
    const { route, values } = chooseRoute(routes, splitControls(example).values);
    return {
      route,
      issues: checkRouteArguments(registry, route, values).issues,
    };
  } catch (error) {
    return { issues: Failure.from(error).report.issues ?? [] };
  }
}

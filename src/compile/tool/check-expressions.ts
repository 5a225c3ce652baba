import type { Path } from "../../manifest/location.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import { getItemSchema, type Schema, toUnion } from "../../runtime/plan/schema.js";
import type { Route, Step, Tool } from "../../runtime/plan/tool.js";
import { mapValues } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";
import { declaredNames, ExpressionTracer, type Shapes } from "../expressions.js";
import { getListItemSchema, getResponseSchema } from "../responses.js";

/** Checks every expression of a tool against what it will be able to read. */
export function checkExpressions(
  compilation: Compilation,
  tool: Tool,
  written: ManifestTool,
  path: Path,
): void {
  const tracer = new ExpressionTracer(compilation.api.schemas, compilation.diagnostics);
  const inputs: Route["inputs"] = Object.assign(
    written.actions ? { action: {} } : {},
    ...tool.routes.map((route) => route.inputs),
  );
  const steps: Record<string, Schema> = Object.fromEntries(
    tool.routes.flatMap((route) => route.steps.map(({ id }) => [id, {}])),
  );
  const given = {
    inputs: declaredNames(
      "input",
      mapValues(inputs, () => ({})),
    ),
    names: declaredNames(
      "entity input",
      Object.fromEntries(Object.keys(inputs).flatMap((name) => (inputs[name]?.entity ? [[name, {}]] : []))),
    ),
  };
  const shapes = { ...given, steps: declaredNames("step", steps) };

  const results = tool.routes.map((route) => {
    for (const step of route.steps) {
      const index = written.steps?.findIndex(({ id }) => id === step.id);
      steps[step.id] = traceStep(
        compilation,
        tracer,
        step,
        shapes,
        index === undefined ? [...path, "arguments"] : [...path, "steps", index],
      );
    }
    if (route.result !== undefined) return tracer.trace(route.result, shapes, [...path, "result"]);
    if (route.steps.some(({ part }) => part)) return {};
    const last = route.steps.at(-1);
    const shape = steps[last?.id ?? ""] ?? {};
    const endpoint = compilation.endpoints.get(last?.operation ?? "");
    // `result` is the list, and a field of it is the envelope's.
    return endpoint?.items?.length
      ? toUnion([shape, { type: "array", items: getListItemSchema(compilation, endpoint) }])
      : shape;
  });
  const isKnown = results.every((result) => Object.keys(result).length > 0);
  const afterwards = { ...shapes, result: isKnown ? toUnion(results) : {} };
  for (const key of ["summary", "next", "undo"] as const) tracer.trace(tool[key], afterwards, [...path, key]);
  tracer.trace(
    tool.errors?.map((wording) => ({ arguments: wording.arguments })),
    given,
    [...path, "errors"],
  );

  tracer.trace(tool.preview, shapes, [...path, "preview"]);
  const caps = tool.guards?.filter((guard) => guard.kind === "cap") ?? [];
  for (const guard of tool.guards ?? []) {
    if (guard.kind === "cap")
      tracer.trace(guard.of, shapes, [...path, "caps", caps.indexOf(guard), guard.measure]);
    else tracer.trace(guard.if, shapes, [...path, guard.kind]);
  }
}

/** Returns the shape of the step's value. */
function traceStep(
  compilation: Compilation,
  tracer: ExpressionTracer,
  step: Step,
  outer: Shapes,
  path: Path,
): Schema {
  const { api, endpoints } = compilation;
  const list =
    step.forEach === undefined ? undefined : tracer.trace(step.forEach, outer, [...path, "forEach"]);
  const shapes = list ? { ...outer, item: getItemSchema(list, api.schemas) ?? {} } : outer;
  for (const key of ["if", "with", "fallback"] as const) tracer.trace(step[key], shapes, [...path, key]);

  const endpoint = endpoints.get(step.operation ?? "");
  const response =
    endpoint &&
    (step.paginate
      ? { type: "array" as const, items: getListItemSchema(compilation, endpoint) }
      : getResponseSchema(compilation, endpoint));
  const seen = { ...shapes, answer: response ?? {} };
  const value =
    step.result === undefined ? seen.answer : tracer.trace(step.result, seen, [...path, "result"]);
  tracer.trace(step.check, seen, [...path, "check"]);
  const each = step.fallback && step.result === undefined ? {} : value;
  return list ? { type: "array", items: each } : each;
}

import type { Path } from "../../manifest/location.js";
import type { ManifestStep, ManifestTool } from "../../manifest/tool-schema.js";
import { highestRisk } from "../../runtime/plan/endpoint.js";
import { listRouteOperations, mustBeGiven } from "../../runtime/plan/route.js";
import type { Route, Step, StepRequest, Template } from "../../runtime/plan/tool.js";
import { defined, own } from "../../runtime/text/json.js";
import { listed } from "../../runtime/text/words.js";
import { type Compilation, requireArgument, requireEndpoint } from "../compilation.js";
import { asExpression } from "../expressions.js";
import { checkValue, compileInputs } from "./inputs.js";
import { orderSteps } from "./step-order.js";

/** The one route of a tool with `steps` or a `handler`. */
export function compileWorkflow(compilation: Compilation, tool: ManifestTool, path: Path): Route {
  const { diagnostics, endpoints } = compilation;
  const written = (tool.steps ?? []).map((step, index) =>
    compileStep(compilation, step, [...path, "steps", index]),
  );
  for (const [index, { id }] of written.entries()) {
    if (written.findIndex((step) => step.id === id) === index) continue;
    diagnostics.error([...path, "steps", index, "id"], `two steps are called "${id}".`, "Rename one.");
  }
  if (tool.handler !== undefined && !/^[A-Za-z_$][\w$]*$/.test(tool.handler)) {
    diagnostics.error(
      [...path, "handler"],
      `${JSON.stringify(tool.handler)} is no function name.`,
      "Write one such as scoreMember.",
    );
  }
  const inputs = compileInputs(compilation, tool.inputs ?? {}, written, [...path, "inputs"]);
  const steps = orderSteps(compilation, written, [...path, "steps"]);
  const route: Route = defined({ risk: "read", inputs, steps, handler: tool.handler });
  const last = written.at(-1);
  return defined({
    ...route,
    risk: highestRisk(listRouteOperations(route).map((id) => endpoints.get(id)?.risk ?? "read")),
    // Ordering may have moved the step that was listed last.
    result: last && last.id !== steps.at(-1)?.id ? `\${{ steps.${JSON.stringify(last.id)} }}` : undefined,
  });
}

function compileStep(compilation: Compilation, step: ManifestStep, path: Path): Step {
  const { diagnostics, endpoints } = compilation;
  const { id, after, forEach, check, fallback, paginate, result } = step;
  const request = compileRequest(compilation, step, path);
  if (step.operation === undefined && result === undefined) {
    diagnostics.error(path, `the step ${id} does nothing.`, "Give it an `operation` or a `result`.");
  }
  if (paginate && (endpoints.get(request?.operation ?? "")?.risk ?? "read") !== "read") {
    const remedy = "If it only searches, set its `risk: read` under `operations`.";
    diagnostics.error(
      [...path, "paginate"],
      `${request?.operation} is a write, so it cannot be paged.`,
      remedy,
    );
  }
  if (fallback && (fallback.operation === undefined) === (fallback.value === undefined)) {
    diagnostics.error(
      [...path, "fallback"],
      "a fallback is either an `operation` or a `value`.",
      "Give exactly one.",
    );
  }
  const worded = typeof check === "string" ? { that: check } : check;
  return defined({
    id,
    ...request,
    after: after === undefined ? undefined : [after].flat(),
    if: step.if && asExpression(step.if),
    forEach: typeof forEach === "string" ? asExpression(forEach) : forEach,
    paginate: paginate || undefined,
    optional: step.optional || undefined,
    fallback:
      fallback &&
      (compileRequest(compilation, fallback, [...path, "fallback"]) ?? { value: fallback.value ?? null }),
    check: worded && { ...worded, that: asExpression(worded.that) },
    result,
  });
}

function compileRequest(
  compilation: Compilation,
  written: Pick<ManifestStep, "operation" | "with">,
  path: Path,
): StepRequest | undefined {
  const { diagnostics } = compilation;
  if (written.operation === undefined) {
    if (written.with) diagnostics.error([...path, "with"], "`with` has no `operation` to go to.", "Add one.");
    return undefined;
  }
  const endpoint = requireEndpoint(compilation, written.operation, [...path, "operation"]);
  if (!endpoint) return { operation: written.operation, with: written.with };

  const bound: Record<string, Template> = {};
  let isMisspelt = false;
  for (const [name, template] of Object.entries(written.with ?? {})) {
    const argument = requireArgument(compilation, endpoint, name, [...path, "with", name], "key");
    const field = own(endpoint.fields, argument ?? "");
    if (field) checkValue(compilation, template, field, [...path, "with", name]);
    isMisspelt ||= !field;
    bound[argument ?? name] = template;
  }
  const missing = Object.keys(endpoint.fields).filter(
    (name) => mustBeGiven(endpoint.fields[name]) && !(name in bound),
  );
  if (missing.length > 0) {
    const remedy = isMisspelt ? "Check the names under `with`." : "Add it under `with`.";
    diagnostics.error(
      [...path, written.with ? "with" : "operation"],
      `${endpoint.id} requires ${listed(missing)}.`,
      remedy,
    );
  }
  return defined({ operation: endpoint.id, with: written.with && bound });
}

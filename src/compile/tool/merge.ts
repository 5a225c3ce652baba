import type { Path } from "../../manifest/location.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import type { Api } from "../../openapi/api.js";
import { findIfMatchArgument } from "../../runtime/http/etag.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { findBoundInput, inputReference } from "../../runtime/plan/route.js";
import { getItemSchema } from "../../runtime/plan/schema.js";
import type { Input, MergedField, Route, Step } from "../../runtime/plan/tool.js";
import { defined, own, valueAt } from "../../runtime/text/json.js";
import { listed } from "../../runtime/text/words.js";
import type { Compilation } from "../compilation.js";
import { findMergeSources, type MergeSources } from "./merge-sources.js";

const MAX_NAME_LENGTH = 64;

/** Whether `merge: true` compiles for this operation with its arguments as they are. */
export function canMerge(api: Api, endpoints: Endpoint[], write: Endpoint): boolean {
  const { sources = [] } = findMergeSources(api, endpoints, write) ?? {};
  return sources.some(({ from }) => from) && (write.method !== "PUT" || sources.every(({ from }) => from));
}

/** Makes each update among the routes read its resource first. The other routes stay as they are. */
export function withMerge(
  compilation: Compilation,
  tool: ManifestTool,
  routes: Route[],
  path: Path,
): Route[] {
  if (!tool.merge || routes.length === 0) return routes;
  const { api, endpoints, diagnostics } = compilation;
  const merged = routes.map((route) => {
    const [step] = route.steps;
    const write = endpoints.get(step?.operation ?? "");
    const found = write && findMergeSources(api, [...endpoints.values()], write);
    if (!step || !found) return route;
    // A PUT such as `/pulls/{id}/merge` is an action, and the GET of its path has nothing to do with its body.
    const replaces = found.write.method === "PUT" && found.write.role === "update";
    if (!replaces && !found.sources.some(({ from }) => from)) return route;
    reportLostFields(compilation, tool, step, found, [...path, "merge"]);
    return mergeRoute(compilation, tool, route, step, found);
  });
  if (merged.every((route, index) => route === routes[index])) {
    const remedy =
      "It needs a PUT or PATCH, and a GET of the same path whose response has the body's fields.";
    diagnostics.error(
      [...path, "merge"],
      `${path[1]} has no update that \`merge\` can read the resource for.`,
      remedy,
      "key",
    );
  }
  return merged;
}

/** The input that gives the value at `path`, or the object that holds it. */
function findBinding({ with: templates }: Step, path: string[]): string | undefined {
  const inputs = path.map((_, index) => findBoundInput(valueAt(templates, path.slice(0, index + 1))));
  return inputs.find((input) => input !== undefined);
}

function reportLostFields(
  { diagnostics }: Compilation,
  tool: ManifestTool,
  step: Step,
  { write, read, sources }: MergeSources,
  path: Path,
): void {
  // A field that the manifest fixes, hides or requires is one that its owner has thought of.
  const lost = sources.filter((source) => {
    const input = findBinding(step, source.path);
    return !source.from && input !== undefined && !own(tool.arguments, input)?.required;
  });
  if (write.method !== "PUT" || lost.length === 0) return;
  const names = listed(lost.map((source) => source.path.join(".")));
  diagnostics.error(
    path,
    `${write.id} replaces the whole ${write.resource}, and ${read.id} does not give its ${names}.`,
    "A merge would lose that. Under `arguments`, make it `required` or `fixed`, or `hidden` if it may be lost.",
    "key",
  );
}

/** A default would overwrite the present value in every call that leaves its argument out. */
const makeOptional = ({ required, default: _, defaultName, ...input }: Input): Input => ({
  ...input,
  isMerged: true,
});

function mergeRoute(
  { api }: Compilation,
  tool: ManifestTool,
  route: Route,
  step: Step,
  { write, read, sources }: MergeSources,
): Route {
  const inputs = { ...route.inputs };
  /** What the read supplies, the caller need not. */
  const supply = (path: string[]): void => {
    const name = findBinding(step, path) ?? "";
    const input = own(inputs, name);
    if (input && !own(tool.arguments, name)?.required) inputs[name] = makeOptional(input);
  };
  supply([findIfMatchArgument(write) ?? ""]);

  const fields = sources.map(
    ({ path, from, pick, isUntyped, omit, schema, required, isNested }): MergedField => {
      const keep = write.method === "PUT" || required ? "always" : isNested ? "withSiblings" : undefined;
      const field: MergedField = defined({ path, from, pick, isUntyped, omit, keep });
      if (!from) return field;
      supply(path);
      const name = findBoundInput(valueAt(step.with, path)) ?? "";
      const input = own(inputs, name);
      if (!input || !getItemSchema(schema, api.schemas)) return field;
      for (const verb of ["add", "remove"] as const) {
        const editor = `${verb}_${name}`;
        if (own(inputs, editor) || editor.length > MAX_NAME_LENGTH) continue;
        const description = verb === "add" ? `Add to ${name}.` : `Remove from ${name}.`;
        inputs[editor] = {
          ...makeOptional(input),
          field: input.field ?? own(write.fields, path[0] ?? ""),
          description,
        };
        field[verb] = inputReference(editor);
      }
      return field;
    },
  );
  return {
    ...route,
    inputs,
    steps: [{ ...step, merge: { read: read.id, fields } }, ...route.steps.slice(1)],
  };
}

import { requiredInputs } from "../runtime/call/arguments/choose-route.js";
import { splitCompounds } from "../runtime/plan/compounds.js";
import type { McpResource, Prompt } from "../runtime/plan/plan.js";
import { templateNames } from "../runtime/plan/uri-template.js";
import { defined, mapValues } from "../runtime/text/json.js";
import { listed } from "../runtime/text/words.js";
import type { Compilation } from "./compilation.js";
import { declaredNames, ExpressionTracer, type Shapes } from "./expressions.js";
import type { ToolReferences } from "./references.js";

export function compileToolsets(
  { manifest }: Compilation,
  references: ToolReferences,
): Record<string, string[]> {
  const catalog = references.tools.filter((tool) => tool.catalog).map(({ definition }) => definition.name);
  return mapValues(manifest.toolsets ?? {}, (names, toolset) =>
    names.flatMap((name, index) => {
      if (name === "catalog" && catalog.length > 0) return catalog;
      references.find(name, ["toolsets", toolset, index]);
      return [name];
    }),
  );
}

const inputShapes = (names: string[]): Shapes => ({
  inputs: declaredNames("input", Object.fromEntries(names.map((name) => [name, {}]))),
});

export function compilePrompts({ manifest, diagnostics }: Compilation): Prompt[] {
  return Object.entries(manifest.prompts ?? {}).map(
    ([name, { description, arguments: inputs = {}, text }]) => {
      new ExpressionTracer({}, diagnostics).trace(text, inputShapes(Object.keys(inputs)), [
        "prompts",
        name,
        "text",
      ]);
      return {
        name,
        description,
        arguments: Object.entries(inputs).map(([key, input]) => ({ name: key, ...input })),
        text,
      };
    },
  );
}

export function compileResources(
  { manifest, diagnostics }: Compilation,
  references: ToolReferences,
): McpResource[] {
  return Object.entries(manifest.resources ?? {}).map(([name, resource]) => {
    const path = ["resources", name];
    const variables = [...templateNames(resource.uri)];
    if (!/^[a-z][a-z\d+.-]*:\S+$/i.test(resource.uri)) {
      diagnostics.error(
        [...path, "uri"],
        `${JSON.stringify(resource.uri)} is no URI.`,
        "Write one such as notes://notes/{id}.",
      );
    }
    new ExpressionTracer({}, diagnostics).trace(resource.arguments, inputShapes(variables), [
      ...path,
      "arguments",
    ]);
    const values = { ...Object.fromEntries(variables.map((key) => [key, "${{ }}"])), ...resource.arguments };
    references.checkCall({ tool: resource.tool, arguments: values }, path, true);

    const tool = references.tools.find(({ definition }) => definition.name === resource.tool);
    if (tool && tool.risk !== "read") {
      diagnostics.error(
        [...path, "tool"],
        `${resource.tool} is not a read.`,
        "Back a resource with a tool that only reads.",
      );
    }
    const routes =
      tool?.routes.filter(({ action }) => action === undefined || action === values.action) ?? [];
    const lacking = routes.map((route) =>
      requiredInputs(route).filter((input) => !(input in splitCompounds(route, values))),
    );
    if (lacking[0] && lacking.every((names) => names.length > 0)) {
      diagnostics.error(
        [...path, "uri"],
        `${resource.tool} requires ${listed(lacking[0])}.`,
        "Put it in the URI as {name}, or under `arguments`.",
      );
    }
    return defined({ name, ...resource });
  });
}

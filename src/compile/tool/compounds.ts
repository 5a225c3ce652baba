import type { Path } from "../../manifest/location.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import { findCompound, showForm } from "../../runtime/plan/compounds.js";
import type { OperationRegistry } from "../../runtime/plan/operation-registry.js";
import type { Input, Route } from "../../runtime/plan/tool.js";
import { templateNames } from "../../runtime/plan/uri-template.js";
import { defined, own } from "../../runtime/text/json.js";
import { listed } from "../../runtime/text/words.js";
import type { Compilation } from "../compilation.js";
import { checkInputName } from "./inputs.js";

/** Gives each route the `split` arguments, its tool's or the manifest's, whose parts are all among its inputs. */
export function withCompounds(
  compilation: Compilation,
  tool: ManifestTool,
  routes: Route[],
  path: Path,
): Route[] {
  const { manifest, diagnostics } = compilation;
  const written: Record<string, { split?: string }> = { ...manifest.arguments, ...tool.arguments };
  let compounded = routes;
  for (const name of Object.keys(written)) {
    const ownTemplate = own(tool.arguments, name)?.split;
    const template = ownTemplate ?? own(manifest.arguments, name)?.split;
    if (template === undefined) continue;
    const at = [...(ownTemplate === undefined ? [] : path), "arguments", name];
    const parts = templateNames(template);
    const fits = (route: Route): boolean =>
      parts.every((part) => own(route.inputs, part) && findCompound(route, part) === undefined) &&
      (parts.includes(name) || !own(route.inputs, name));
    checkInputName(compilation, name, [], at, "key");
    if (ownTemplate !== undefined && !compounded.some(fits)) {
      const message = `this tool does not take ${listed(parts)} together, or has another argument called ${name}.`;
      diagnostics.error([...at, "split"], message, "Name its arguments in the braces.");
    }
    compounded = compounded.map((route) =>
      fits(route) ? { ...route, compounds: { ...route.compounds, [name]: template } } : route,
    );
  }
  return compounded;
}

/** The route as its tool's definition shows it, with each compound in place of its parts. */
export function showCompounds(route: Route, tool: ManifestTool, registry: OperationRegistry): Route {
  if (!route.compounds) return route;
  const parameters = registry.getParameters(route);
  const inputs = Object.entries(route.inputs).map(([input, value]): [string, Input] => {
    const name = findCompound(route, input);
    if (name === undefined) return [input, value];
    const template = route.compounds?.[name] ?? "";
    const parts = templateNames(template);
    const optional = parts.slice(0, -1).filter((part) => parameters[part]?.default !== undefined);
    const note = optional.length > 0 ? ` The ${listed(optional)} may be left out.` : "";
    const description = own(tool.arguments, name)?.description ?? `In the form ${showForm(template)}.${note}`;
    const required = parts.some((part) => parameters[part]?.required) || undefined;
    return [name, defined({ schema: { type: "string" as const }, description, required })];
  });
  return { ...route, inputs: Object.fromEntries(inputs) };
}

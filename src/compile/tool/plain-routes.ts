import type { Path } from "../../manifest/location.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import { requiredInputs } from "../../runtime/call/arguments/choose-route.js";
import { MAIN_STEP } from "../../runtime/plan/route.js";
import type { Route } from "../../runtime/plan/tool.js";
import { defined, own } from "../../runtime/text/json.js";
import { didYouMean, listed } from "../../runtime/text/words.js";
import { type Compilation, requireEndpoint } from "../compilation.js";
import { Binder } from "./binder.js";
import { selectParts, withParts } from "./parts.js";
import { bindUnwrapped } from "./unwrap.js";

/** The routes of `operation`, `lookup` and `actions`. */
export function compilePlainRoutes(compilation: Compilation, tool: ManifestTool, path: Path): Route[] {
  const { operation, lookup = [], actions = {}, include, unwrap } = tool;
  const named = [
    ...(operation === undefined ? [] : [{ name: operation, at: ["operation"], action: undefined }]),
    ...lookup.map((name, index) => ({ name, at: ["lookup", index], action: undefined })),
    ...Object.entries(actions).map(([action, name]) => ({ name, at: ["actions", action], action })),
  ];
  const binder = new Binder(compilation, tool, path);
  let isUnwrapped = false;
  const routes = named.flatMap(({ name, at, action }): Route[] => {
    const endpoint = requireEndpoint(compilation, name, [...path, ...at]);
    if (!endpoint) return [];
    const inputs: Route["inputs"] = {};
    const unwrapped =
      unwrap === undefined ? undefined : bindUnwrapped(compilation, binder, endpoint, unwrap, inputs);
    isUnwrapped ||= unwrapped !== undefined;
    const step = {
      id: MAIN_STEP,
      operation: endpoint.id,
      with: unwrapped ?? binder.bind(endpoint, endpoint.fields, inputs),
    };
    const route = defined({ action, risk: endpoint.risk, inputs, steps: [step] });
    const parts = include && lookup.length > 0 ? selectParts(compilation, include, endpoint) : include;
    return [parts ? withParts(compilation, route, endpoint, parts, binder, [...path, "include"]) : route];
  });
  if (routes.length < named.length) return [];
  if (unwrap !== undefined && !isUnwrapped) {
    const message = `no request body of this tool has an object ${JSON.stringify(unwrap)} with named fields.`;
    const known = routes.flatMap(({ inputs }) => Object.keys(inputs));
    compilation.diagnostics.error(
      [...path, "unwrap"],
      message,
      didYouMean(
        unwrap,
        known.filter((name) => name !== unwrap),
        "Remove `unwrap`.",
      ),
    );
    return [];
  }
  binder.reportUnused();
  if (lookup.length > 0) checkLookup(compilation, routes, [...path, "lookup"]);
  return routes;
}

function checkLookup({ diagnostics }: Compilation, routes: Route[], path: Path): void {
  for (const [index, route] of routes.entries()) {
    const twin = routes.slice(0, index).find((other) => isShadowed(route, other));
    if (!twin) continue;
    const pair = listed([twin, route].map(({ steps }) => steps[0]?.operation ?? ""));
    diagnostics.error(
      [...path, index],
      `no argument tells ${pair} apart.`,
      "Use `actions` to choose between them.",
    );
  }
}

const isShadowed = (route: Route, earlier: Route): boolean =>
  String(requiredInputs(route).sort()) === String(requiredInputs(earlier).sort()) &&
  Object.keys(route.inputs).every((name) => own(earlier.inputs, name));

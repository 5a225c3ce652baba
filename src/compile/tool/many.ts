import type { Path } from "../../manifest/location.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import type { OperationRegistry } from "../../runtime/plan/operation-registry.js";
import { listTypes, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import type { Route } from "../../runtime/plan/tool.js";
import { own } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";

/** An argument that takes a list already cannot take many, since one item could not be told from several. */
export const canTakeMany = ({ schema }: { schema: Schema }, schemas: Schemas): boolean =>
  !listTypes(schema, schemas).includes("array");

/** Lets the argument that `many` names take a list, in each route that has it. The other routes stay as they are. */
export function withMany(
  { api, diagnostics }: Compilation,
  registry: OperationRegistry,
  { many }: ManifestTool,
  routes: Route[],
  path: Path,
): Route[] {
  if (many === undefined) return routes;
  const fits = (route: Route): boolean => {
    const parameter = own(registry.getParameters(route), many);
    return (
      own(route.compounds, many) !== undefined ||
      (parameter !== undefined && canTakeMany(parameter, api.schemas))
    );
  };
  if (routes.some(fits)) return routes.map((route) => (fits(route) ? { ...route, many } : route));

  const known = routes.flatMap(({ inputs }) => Object.keys(inputs));
  if (known.includes(many))
    diagnostics.error(
      [...path, "many"],
      `${many} takes a list already.`,
      "Name an argument that takes one value.",
    );
  else diagnostics.unknown([...path, "many"], "this tool has no argument", many, known);
  return routes;
}

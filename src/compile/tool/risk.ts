import type { Path } from "../../manifest/location.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import { findDestructiveArgument } from "../../runtime/call/gate/value-risk.js";
import { exceeds, highestRisk, type Risk } from "../../runtime/plan/endpoint.js";
import { listRouteOperations } from "../../runtime/plan/route.js";
import type { Route } from "../../runtime/plan/tool.js";
import type { Compilation } from "../compilation.js";

interface SettledRisk {
  risk: Risk;
  routes: Route[];
}

/**
 * Gives a tool its risk, and each of its routes theirs. Whether a tool may hold an operation is decided by the
 * operation's apparent risk, so a tool of plain writes may hold one that cannot be undone. That one gets a preview.
 */
export function settleRisk(
  compilation: Compilation,
  tool: ManifestTool,
  found: Route[],
  path: Path,
): SettledRisk {
  const actual = found.map((route) => raiseByValues(route));
  if (!mixesRisks(actual) && tool.risk === undefined)
    return applyDeclaredRisk(compilation, tool, actual, path);

  const apparent = found.map((route) =>
    raiseByValues({ ...route, risk: findApparentRisk(compilation, route) }),
  );
  const { risk, routes } = applyDeclaredRisk(compilation, tool, apparent, path);
  const isIrreversible = (index: number): boolean =>
    actual[index]?.risk === "destructive" && apparent[index]?.risk === "write";
  return {
    risk,
    routes: routes.map((route, index) =>
      route.risk === "write" && isIrreversible(index) ? { ...route, risk: "destructive" } : route,
    ),
  };
}

const mixesRisks = (routes: Route[]): boolean => new Set(routes.map(({ risk }) => risk)).size > 1;

const findApparentRisk = ({ endpoints }: Compilation, route: Route): Risk =>
  highestRisk(
    listRouteOperations(route).flatMap((id) => {
      const endpoint = endpoints.get(id);
      return endpoint?.apparentRisk ?? endpoint?.risk ?? [];
    }),
  );

/** A value in the manifest, such as `changetype: DELETE`, makes every call of a write destructive. */
function raiseByValues(route: Route): Route {
  const destroys = route.risk === "write" && route.steps.some((step) => findDestructiveArgument(step.with));
  return destroys ? { ...route, risk: "destructive" } : route;
}

function applyDeclaredRisk(
  { diagnostics }: Compilation,
  tool: ManifestTool,
  routes: Route[],
  path: Path,
): SettledRisk {
  const highest = highestRisk(routes.map(({ risk }) => risk));
  const { risk = highest } = tool;
  const isMixed = mixesRisks(routes);
  if (isMixed && tool.risk === undefined) {
    const each = routes
      .map((route) => `${route.action ?? route.steps[0]?.operation} is ${route.risk}`)
      .join(", ");
    const remedy = `Split the tool, since people grant permission by tool, or declare \`risk: ${highest}\`.`;
    diagnostics.error(
      [...path, tool.actions ? "actions" : "lookup"],
      `this tool mixes risks: ${each}.`,
      remedy,
    );
  }
  const hidesDestruction = isMixed && highest === "destructive" && exceeds(highest, risk);
  const hidesWrite =
    isMixed && risk === "read" && tool.actions && routes.some((route) => route.risk === "write");
  if (hidesDestruction || hidesWrite) {
    const remedy = `Declare \`risk: ${highest}\`, split the tool, or lower that operation's risk under \`operations\`.`;
    diagnostics.error([...path, "risk"], `this tool mixes risks, and one of them is ${highest}.`, remedy);
  }
  // Where the declared risk is that of the riskiest action, the other actions keep their own.
  return { risk, routes: isMixed && risk === highest ? routes : routes.map((route) => ({ ...route, risk })) };
}

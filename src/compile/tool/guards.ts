import type { Path } from "../../manifest/location.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import { findDestructiveArgument } from "../../runtime/call/gate/value-risk.js";
import { exceeds, highestRisk, type Risk } from "../../runtime/plan/endpoint.js";
import { inputReference } from "../../runtime/plan/route.js";
import type { Guard, Route } from "../../runtime/plan/tool.js";
import { defined } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";
import { asExpression } from "../expressions.js";

/** A tool's risk, and its routes with theirs. */
export function settleRisk(
  { diagnostics }: Compilation,
  tool: ManifestTool,
  found: Route[],
  path: Path,
): { risk: Risk; routes: Route[] } {
  const routes = found.map((route): Route => {
    const destroys = route.risk === "write" && route.steps.some((step) => findDestructiveArgument(step.with));
    return destroys ? { ...route, risk: "destructive" } : route;
  });
  const highest = highestRisk(routes.map(({ risk }) => risk));
  const { risk = highest } = tool;
  const isMixed = routes.some((route) => route.risk !== highest);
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
  // Where the tool only owns up to its worst action, the others keep their own risk.
  return { risk, routes: isMixed && risk === highest ? routes : routes.map((route) => ({ ...route, risk })) };
}

export function compileGuards(
  { diagnostics }: Compilation,
  tool: ManifestTool,
  path: Path,
): Guard[] | undefined {
  const caps = (tool.caps ?? []).flatMap(({ count, amount, max, ask }, index): Guard[] => {
    const measured = count ?? amount;
    if (measured === undefined || (count !== undefined && amount !== undefined)) {
      diagnostics.error(
        [...path, "caps", index],
        "a cap limits either a `count` or an `amount`.",
        "Give exactly one.",
      );
      return [];
    }
    const of = /^\w+$/.test(measured) ? inputReference(measured) : asExpression(measured);
    const label = /(?:inputs|steps)\.(\w+)/.exec(of)?.[1] ?? measured;
    return [defined({ kind: "cap", measure: count === undefined ? "amount" : "count", of, label, max, ask })];
  });
  const questions = (["confirm", "approval"] as const).flatMap((kind): Guard[] => {
    const condition = tool[kind];
    return condition ? [defined({ kind, if: condition === true ? undefined : asExpression(condition) })] : [];
  });
  return caps.length + questions.length > 0 ? [...caps, ...questions] : undefined;
}

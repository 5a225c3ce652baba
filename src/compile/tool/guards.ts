import type { Path } from "../../manifest/location.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import { inputReference } from "../../runtime/plan/route.js";
import type { Guard } from "../../runtime/plan/tool.js";
import { defined } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";
import { asExpression } from "../expressions.js";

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

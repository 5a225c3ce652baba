import type { Path } from "../../manifest/location.js";
import { listRouteOperations } from "../../runtime/plan/route.js";
import type { Step } from "../../runtime/plan/tool.js";
import { defined } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";
import { declaredNames, ExpressionTracer } from "../expressions.js";

/** Works out what each step waits for, and lists each after those. */
export function orderSteps({ api, endpoints, diagnostics }: Compilation, steps: Step[], path: Path): Step[] {
  const ids = steps.map(({ id }) => id);
  const shapes = { steps: declaredNames("step", Object.fromEntries(ids.map((id) => [id, {}]))) };
  const waits = new Map(
    steps.map(({ id, after = [], operation, ...templates }, index) => {
      const tracer = new ExpressionTracer(api.schemas);
      tracer.trace(templates, shapes, []);
      for (const name of after.filter((one) => !ids.includes(one))) {
        diagnostics.unknown([...path, index, "after"], "there is no step", name, ids);
      }
      return [id, new Set([...tracer.steps, ...after.filter((one) => ids.includes(one))])];
    }),
  );
  const chainFrom = (from: string, to: string, seen = new Set<string>()): string[] | undefined => {
    for (const next of waits.get(from) ?? []) {
      if (next === to) return [from, to];
      const chain = seen.has(next) ? undefined : chainFrom(next, to, seen.add(next));
      if (chain) return [from, ...chain];
    }
    return undefined;
  };
  const inCycles = new Set<string>();
  for (const [index, id] of ids.entries()) {
    const cycle = inCycles.has(id) ? undefined : chainFrom(id, id);
    if (!cycle) continue;
    for (const member of cycle) inCycles.add(member);
    diagnostics.error(
      [...path, index, "id"],
      `these steps wait for each other in a cycle: ${cycle.join(" → ")}.`,
      "Break it; a step reads its own response as `answer`.",
    );
  }
  if (inCycles.size > 0) return steps;

  // A request below a write waits for it: writes keep their order, and a read sees what they did.
  const writes = steps.filter((step) =>
    listRouteOperations({ steps: [step] }).some((id) => endpoints.get(id)?.risk !== "read"),
  );
  for (const [index, { id, operation }] of steps.entries()) {
    const above = operation === undefined ? [] : writes.filter((write) => steps.indexOf(write) < index);
    for (const write of above.toReversed())
      if (!chainFrom(write.id, id) && !chainFrom(id, write.id)) waits.get(id)?.add(write.id);
  }
  const ordered = new Set<Step>();
  const place = (step: Step): void => {
    for (const earlier of steps)
      if (waits.get(step.id)?.has(earlier.id) && !ordered.has(earlier)) place(earlier);
    ordered.add(step);
  };
  steps.forEach(place);
  return [...ordered].map((step) => {
    const after = ids.filter((id) => waits.get(step.id)?.has(id));
    return defined({ ...step, after: after.length > 0 ? after : undefined });
  });
}

import { usesOf } from "../runtime/hints/call-for.js";
import { exceeds } from "../runtime/plan/endpoint.js";
import type { Plan } from "../runtime/plan/plan.js";
import type { Tool } from "../runtime/plan/tool.js";
import { directoryOf, operationsIn, type Reach } from "./reach.js";

/** A result of one tool can offer a call of another. */
export interface Lead {
  from: string;
  to: string;
  why: string;
}

/** From the manifest's hints and the inferred links, once for each pair of tools. */
export function leadsOf(plan: Plan, reach: Map<string, Reach>): Lead[] {
  const directory = directoryOf(plan);
  const targetsOf = (tool: Tool): [string | undefined, string][] => {
    if (tool.catalog === "search") {
      const runners = plan.tools.filter(({ catalog }) => catalog === "run");
      return runners.map(({ definition }) => [definition.name, "Run what was found."]);
    }
    const declared = [...(tool.next ?? []), ...(tool.undo ? [tool.undo] : [])];
    const links = operationsIn(tool)
      .flatMap((id) => directory.get(id).links ?? [])
      .filter(({ on }) => on === "success" || on === "accepted");
    return [
      ...declared.map(({ tool: name, why }): [string, string] => [name, why]),
      ...links.map(({ operation, why }): [string | undefined, string] => [offeredTool(operation), why]),
    ];
  };
  // As in `callFor`: a hint risks no more than its operation, and cannot aim at one item of a `forEach`.
  const offeredTool = (operation: string): string | undefined => {
    const [use] = usesOf(plan.tools, operation).filter(
      ({ route, step }) => step.forEach === undefined && !exceeds(route.risk, directory.get(operation).risk),
    );
    return (use?.tool ?? reach.get(operation)?.tools.find(({ catalog }) => catalog))?.definition.name;
  };
  return plan.tools.flatMap((tool) => {
    const from = tool.definition.name;
    const leads = new Map<string, Lead>();
    for (const [to, why] of targetsOf(tool)) {
      if (to !== undefined && to !== from && !leads.has(to)) leads.set(to, { from, to, why });
    }
    return [...leads.values()];
  });
}

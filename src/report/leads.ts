import { uniqueBy } from "../infer/text/collections.js";
import { findUses } from "../runtime/call/arguments/build-call.js";
import { MAX_HINTS } from "../runtime/call/hints/choose.js";
import { exceeds } from "../runtime/plan/endpoint.js";
import type { OperationRegistry } from "../runtime/plan/operation-registry.js";
import type { Plan } from "../runtime/plan/plan.js";
import type { Route, Tool } from "../runtime/plan/tool.js";
import { createPlanRegistry } from "./reach.js";

/** Says that a result of one tool can hint at a call of another. */
export interface Lead {
  from: string;
  to: string;
  why: string;
  /** Whether the manifest declares the hint, in `next` or `undo`. */
  isDeclared?: boolean;
}

type Offer = Omit<Lead, "from">;

/** Lists which tools hint at which, once for each pair. */
export function findLeads(plan: Plan): Lead[] {
  const registry = createPlanRegistry(plan);
  const runners = plan.tools.filter(({ catalog }) => catalog === "run");
  return plan.tools.flatMap(({ definition: { name: from }, next = [], undo, routes, catalog }) => {
    const offers: Offer[] = [
      ...[...next, ...(undo ? [undo] : [])].map(({ tool, why }) => ({ to: tool, why, isDeclared: true })),
      ...routes.flatMap((route) => inferredOffers(route, plan.tools, registry)),
      ...(catalog === "search" ? runners : []).map(({ definition }) => ({
        to: definition.name,
        why: "Run what was found.",
      })),
    ];
    return uniqueBy(offers, ({ to }) => to).map((offer) => ({ from, ...offer }));
  });
}

/** Follows the links of a route's last request to the tools that a hint would name. */
function inferredOffers({ steps }: Route, tools: Tool[], registry: OperationRegistry): Offer[] {
  const last = steps.findLast(({ operation, part }) => operation !== undefined && !part);
  const links = registry.find(last?.operation ?? "")?.links ?? [];
  return links
    .filter(({ on }) => on === "success" || on === "accepted")
    .flatMap(({ operation, why }) => {
      const { risk } = registry.get(operation);
      const use = findUses(tools, operation).find(
        ({ route, step }) => step.forEach === undefined && !exceeds(route.risk, risk),
      );
      const tool = use?.tool ?? tools.find((runner) => runner.catalog === "run" && runner.risk === risk);
      return tool ? { to: tool.definition.name, why } : [];
    })
    .slice(0, MAX_HINTS);
}

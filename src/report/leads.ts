import { findUses } from "../runtime/call/arguments/build-call.js";
import { MAX_HINTS } from "../runtime/call/hints/choose.js";
import { findRelated } from "../runtime/call/hints/related.js";
import { indexTargets, type Targets } from "../runtime/call/hints/targets.js";
import { type Endpoint, exceeds } from "../runtime/plan/endpoint.js";
import type { Plan } from "../runtime/plan/plan.js";
import type { Route, Tool } from "../runtime/plan/tool.js";
import { uniqueBy } from "../runtime/text/collections.js";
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
  const anyTarget = indexTargets({ tools: plan.tools, registry });
  const runners = plan.tools.filter(({ catalog }) => catalog === "run");
  return plan.tools.flatMap(({ definition: { name: from }, next = [], undo, hints, routes, catalog }) => {
    const tools = plan.tools.filter(({ definition }) => hints?.includes(definition.name) ?? true);
    const targets = hints ? indexTargets({ tools, registry }) : anyTarget;
    const offers: Offer[] = [
      ...[...next, ...(undo ? [undo] : [])].map(({ tool, why }) => ({ to: tool, why, isDeclared: true })),
      ...routes.flatMap((route) => listTargets(route, targets)).flatMap((one) => offerTool(one, tools)),
      ...(catalog === "search" ? runners : []).map(({ definition }) => ({
        to: definition.name,
        why: "Run what was found.",
      })),
    ];
    return uniqueBy(offers, ({ to }) => to).map((offer) => ({ from, ...offer }));
  });
}

/** The operations that a hint may lead to after a route's last request. The response decides which of them one does. */
function listTargets({ steps }: Route, targets: Targets): Endpoint[] {
  const { registry } = targets.reach;
  const last = steps.findLast(({ operation, part }) => operation !== undefined && !part);
  const source = registry.find(last?.operation ?? "");
  if (!source) return [];
  const linked = (source.links ?? []).flatMap(({ operation }) => registry.find(operation) ?? []);
  const mayLeadOn = source.risk === "read" || source.role === "create";
  const inferred = (mayLeadOn ? (source.returns ?? []) : []).flatMap(({ resource, isWhole }) => {
    const { reads, parts, writes } = findRelated(targets, resource);
    const details = source.role === "list" || !isWhole ? reads.slice(0, 1) : [];
    const listed = source.role === "create" ? [] : parts.filter((part) => targets.listed.includes(part));
    return [...details, ...listed.slice(0, 1), ...writes.slice(0, 1)];
  });
  return [...linked, ...inferred].filter((target) => target !== source).slice(0, MAX_HINTS);
}

function offerTool({ id, risk, summary }: Endpoint, tools: Tool[]): Offer[] {
  const use = findUses(tools, id).find(
    ({ route, step }) => step.forEach === undefined && !exceeds(route.risk, risk),
  );
  const tool = use?.tool ?? tools.find((runner) => runner.catalog === "run" && runner.risk === risk);
  return tool ? [{ to: tool.definition.name, why: summary }] : [];
}

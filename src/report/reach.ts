import type { Project } from "../project.js";
import { OperationRegistry } from "../runtime/plan/operation-registry.js";
import type { Plan } from "../runtime/plan/plan.js";
import { listToolOperations } from "../runtime/plan/route.js";
import type { Tool } from "../runtime/plan/tool.js";
import { groupBy } from "../runtime/text/collections.js";
import { findLocks } from "./locks.js";

export type Reported = Pick<Project, "api" | "plan" | "excluded">;

/** How a model reaches an operation. If it cannot, `tools` is empty and `reason` says why. */
export interface Reach {
  kind: "listed" | "catalog" | "excluded" | "uncovered";
  tools: Tool[];
  reason?: string;
  /** True if there is a catalog, and it refuses the operation. */
  isLocked?: boolean;
}

/** Creates a registry of all of a plan's operations, including the catalog's. */
export function createPlanRegistry(plan: Plan): OperationRegistry {
  const registry = new OperationRegistry({ endpoints: plan.endpoints, schemas: plan.schemas });
  if (plan.catalog) registry.add(plan.catalog);
  return registry;
}

/**
 * Finds how each operation of the spec is reached. The result is keyed by operation ID, in the spec's order.
 */
export function findReach({ api, plan, excluded }: Reported): Map<string, Reach> {
  const listed = groupBy(plan.tools, listToolOperations);
  const registry = createPlanRegistry(plan);
  const runners = new Map(
    plan.tools.filter((tool) => tool.catalog === "run").map((tool) => [tool.risk, tool]),
  );

  const locks = findLocks(plan);

  const reach = (id: string): Reach => {
    const [tools, reason, endpoint] = [listed.get(id), excluded.get(id), registry.find(id)];
    if (tools) return { kind: "listed", tools, ...(locks.has(id) && { isLocked: true }) };
    if (locks.has(id))
      return { kind: "excluded", tools: [], reason: "closed to the catalog", isLocked: true };
    if (reason) return { kind: "excluded", tools: [], reason };
    const runner = endpoint && runners.get(endpoint.risk);
    if (runner) return { kind: "catalog", tools: [runner] };
    return { kind: "uncovered", tools: [], reason: "in no tool, and the catalog is off" };
  };
  return new Map(api.operations.map(({ id }) => [id, reach(id)]));
}

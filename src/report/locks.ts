import type { Plan } from "../runtime/plan/plan.js";
import { groupBy } from "../runtime/text/collections.js";

/**
 * The operations that the catalog refuses altogether, each with the tools that lock it.
 * The list is empty where only the manifest's `catalog: closed` does.
 */
export function findLocks({ catalog }: Plan): Map<string, string[]> {
  const whole = catalog?.restrictions.filter((restriction) => !restriction.arguments) ?? [];
  const byOperation = [...groupBy(whole, ({ operation }) => [operation])];
  return new Map(byOperation.map(([id, all]) => [id, [...new Set(all.flatMap(({ tool }) => tool ?? []))]]));
}

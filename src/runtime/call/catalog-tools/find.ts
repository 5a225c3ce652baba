import type { Endpoint } from "../../plan/endpoint.js";
import type { Catalog } from "../../plan/plan.js";
import { findRunner, findUses, getReach } from "../arguments/build-call.js";
import type { CallContext } from "../context/invocation.js";

const searches = new WeakMap<Catalog, (query: string) => string[]>();

/** Whether any tool of this caller reaches the operation. */
export const isVisible = (context: CallContext, endpoint: Endpoint): boolean =>
  findUses(context.permissions.tools, endpoint.id).length > 0 ||
  findRunner(getReach(context), endpoint) !== undefined;

/** The operations that this caller can reach, best first. */
export async function findOperations(context: CallContext, query: string): Promise<Endpoint[]> {
  const catalog = await context.registry.openCatalog();
  if (!catalog) return [];
  const search =
    searches.get(catalog) ??
    (await import("../../catalog/search.js")).createSearch(
      context.registry.all(),
      context.registry.schemas,
      catalog.docs,
    );
  searches.set(catalog, search);
  const found = search(query.slice(0, 500)).flatMap((id) => context.registry.find(id) ?? []);
  return found.filter((endpoint) => isVisible(context, endpoint));
}

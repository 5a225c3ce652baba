import type { Endpoint } from "../../plan/endpoint.js";
import type { Catalog } from "../../plan/plan.js";
import { reachOf, runnerFor, usesOf } from "../arguments/call-for.js";
import type { Context } from "../context/invocation.js";

const searches = new WeakMap<Catalog, (query: string) => string[]>();

/** Whether any tool of this caller reaches the operation. */
export const isVisible = (context: Context, endpoint: Endpoint): boolean =>
  usesOf(context.access.tools, endpoint.id).length > 0 || runnerFor(reachOf(context), endpoint) !== undefined;

/** The operations that this caller can reach, best first. */
export async function findOperations(context: Context, query: string): Promise<Endpoint[]> {
  const catalog = await context.directory.openCatalog();
  if (!catalog) return [];
  const search =
    searches.get(catalog) ?? (await import("../../catalog/search.js")).createSearch(catalog.index);
  searches.set(catalog, search);
  const found = search(query.slice(0, 500)).flatMap((id) => context.directory.find(id) ?? []);
  return found.filter((endpoint) => isVisible(context, endpoint));
}

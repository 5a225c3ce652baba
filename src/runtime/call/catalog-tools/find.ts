import type { Endpoint } from "../../plan/endpoint.js";
import type { Catalog } from "../../plan/plan.js";
import { MAIN_STEP } from "../../plan/route.js";
import type { Tool } from "../../plan/tool.js";
import type { CallContext } from "../context/invocation.js";
import { findWay } from "./way.js";

const MAX_QUERY_LENGTH = 500;

const searches = new WeakMap<Catalog, (query: string) => string[]>();

/** The operations that this caller can reach, best first. The first search builds the index. */
export async function findOperations(context: CallContext, query: string): Promise<Endpoint[]> {
  const { registry, program } = context;
  const catalog = await registry.openCatalog();
  if (!catalog) return [];
  const { createSearch } = await import("../../catalog/search.js");
  const search =
    searches.get(catalog) ??
    createSearch(registry.all(), registry.schemas, catalog.docs, nameListed(program.tools));
  searches.set(catalog, search);
  const found = search(query.slice(0, MAX_QUERY_LENGTH)).flatMap((id) => registry.find(id) ?? []);
  return found.filter((endpoint) => findWay(context, endpoint));
}

/** The operations that listed tools call, each with its action or its tool's name. A part or a step has neither, and gives way. */
const nameListed = (tools: Tool[]): Map<string, string> =>
  new Map(
    tools
      .flatMap(({ definition, routes }) =>
        routes.flatMap(({ action = definition.name, steps }) =>
          steps.map(({ operation = "", id }): [string, string] => [
            operation,
            id === MAIN_STEP ? action : "",
          ]),
        ),
      )
      .sort(([, a], [, b]) => a.length - b.length),
  );

/** The operation with this ID, or with this method and path. The catalog must be open. */
export const findByName = ({ registry }: CallContext, name: string): Endpoint | undefined =>
  registry.find(name) ?? registry.all().find(({ method, path }) => `${method} ${path}` === name);

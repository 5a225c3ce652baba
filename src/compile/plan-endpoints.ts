import { inferHintFacts } from "../infer/links/hint-facts.js";
import { memoize } from "../infer/text/memoize.js";
import type { Endpoint, Field } from "../runtime/plan/endpoint.js";
import type { Plan } from "../runtime/plan/plan.js";
import { listRouteOperations } from "../runtime/plan/route.js";
import type { Tool } from "../runtime/plan/tool.js";
import { defined, mapValues } from "../runtime/text/json.js";
import { findRestrictions } from "./catalog.js";
import type { Compilation } from "./compilation.js";
import { buildOperationDocs } from "./operation-docs.js";
import { SchemaCollector } from "./plan-schemas.js";

/** The endpoints and schemas that a server needs at its start, and the catalog with the rest. */
export function planEndpoints(
  compilation: Compilation,
  compiled: Tool[],
): Pick<Plan, "tools" | "endpoints" | "schemas" | "catalog"> {
  const { api, manifest, entities } = compilation;
  const all = [...compilation.endpoints.values()];
  const routes = compiled.flatMap((tool) => tool.routes);
  const called = new Set(routes.flatMap(listRouteOperations));
  const facts = inferHintFacts(api, compilation.endpoints);
  const findSubject = indexSubjects(all);
  const collector = new SchemaCollector(api.schemas);
  const keepField = memoize(
    (field: Field): Field =>
      defined({ ...field, schema: collector.keep(field.schema), property: facts.findProperty(field) }),
  );

  const planned = (endpoint: Endpoint): Endpoint =>
    defined({
      ...endpoint,
      fields: mapValues(endpoint.fields, (field) => keepField(field)),
      ...facts.describeEndpoint(endpoint),
      subject: findSubject(endpoint),
    });
  const helpers = new Set([
    ...Object.values(entities).map(({ search }) => search),
    ...all.filter(({ id }) => called.has(id)).map(findSubject),
  ]);
  // A handler may call anything.
  const hasHandler = routes.some(({ handler }) => handler);
  const isListed = ({ id }: Endpoint): boolean => hasHandler || called.has(id) || helpers.has(id);
  const endpoints = all.filter(isListed).map(planned);
  const tools = compiled.map((tool) => ({
    ...tool,
    routes: tool.routes.map((route) => ({
      ...route,
      inputs: mapValues(route.inputs, (input) =>
        defined({
          ...input,
          schema: input.schema && collector.keep(input.schema),
          field: input.field && keepField(input.field),
        }),
      ),
    })),
  }));
  const listed = { tools, endpoints, schemas: collector.take() };
  if (!manifest.catalog) return listed;

  const others = all.filter((endpoint) => !isListed(endpoint)).map(planned);
  const restrictions = findRestrictions(compilation, compiled);
  return {
    ...listed,
    catalog: {
      endpoints: others,
      schemas: collector.take(),
      docs: buildOperationDocs(api, all),
      restrictions,
    },
  };
}

/** For a write, the read of the last resource in its path: `GET /spaces/{id}` for `POST /spaces/{id}/archive`. */
function indexSubjects(endpoints: Endpoint[]): (write: Endpoint) => string | undefined {
  const needsOnlyPath = ({ fields }: Endpoint): boolean =>
    Object.values(fields).every((field) => !field.required || field.in === "path");
  const reads = endpoints.filter(
    (endpoint) => endpoint.method === "GET" && endpoint.risk === "read" && needsOnlyPath(endpoint),
  );
  const byPath = new Map(reads.map(({ path, id }) => [path.replace(/\/$/, ""), id]));
  return ({ risk, path }) =>
    risk === "read" ? undefined : byPath.get(path.slice(0, path.lastIndexOf("}") + 1) || " ");
}

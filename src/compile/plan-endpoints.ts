import { inferHintFacts } from "../infer/links/hint-facts.js";
import { type Endpoint, type Field, findMentionedResource } from "../runtime/plan/endpoint.js";
import type { Plan } from "../runtime/plan/plan.js";
import { listRouteOperations } from "../runtime/plan/route.js";
import type { Route, Tool } from "../runtime/plan/tool.js";
import { defined, mapValues, own } from "../runtime/text/json.js";
import { memoize } from "../runtime/text/memoize.js";
import type { Compilation } from "./compilation.js";
import { indexEntities } from "./entities/entity-index.js";
import { inferIdKey } from "./entities/id-keys.js";
import { markKeys, markProperty } from "./entities/marks.js";
import { buildOperationDocs } from "./operation-docs.js";
import { SchemaCollector } from "./plan-schemas.js";
import { findRestrictions } from "./restrictions.js";

/** The endpoints and schemas that a server needs at its start, and the catalog with the rest. */
export function planEndpoints(
  compilation: Compilation,
  compiled: Tool[],
): Pick<Plan, "tools" | "endpoints" | "schemas" | "catalog"> {
  const { api, manifest } = compilation;
  const all = [...compilation.endpoints.values()];
  const routes = compiled.flatMap((tool) => tool.routes);
  const called = new Set(routes.flatMap(listRouteOperations));
  const facts = inferHintFacts(api, compilation.endpoints);
  const { paths } = indexEntities(compilation);
  const findSubject = (endpoint: Endpoint): string | undefined => paths.findSubject(endpoint)?.id;
  const collector = new SchemaCollector(api.schemas, (name, schema) =>
    markProperty(compilation, name, schema),
  );
  // An entity's `id` is the owner's word on which property its arguments take.
  const findProperty = (field: Field): string | undefined => {
    const entity = own(compilation.entities, field.entity ?? "");
    const isOwnList = entity && compilation.endpoints.get(entity.search)?.resource === field.resource;
    return isOwnList ? (field.key ?? entity.id) : facts.findProperty(field);
  };
  const keepField = memoize(
    (field: Field): Field =>
      defined({
        ...field,
        schema: collector.keep(markKeys(compilation, field.name, field.schema)),
        property: findProperty(field),
      }),
  );

  const planned = (endpoint: Endpoint): Endpoint =>
    defined({
      ...endpoint,
      fields: mapValues(endpoint.fields, (field) => keepField(field)),
      ...facts.describeEndpoint(endpoint),
      subject: findSubject(endpoint),
      idKey: inferIdKey(compilation, endpoint),
    });
  const helpers = new Set([
    ...listLookups(compilation, routes),
    ...all.filter(({ id }) => called.has(id)).map(findSubject),
    ...routes.map(({ steps }) => steps[0]?.merge?.read),
    ...findTargetReads(all, called),
  ]);
  const isListed = ({ id }: Endpoint): boolean => called.has(id) || helpers.has(id);
  const endpoints = all.filter(isListed).map(planned);
  const tools = compiled.map((tool) => ({
    ...tool,
    routes: tool.routes.map((route) => ({
      ...route,
      inputs: mapValues(route.inputs, (input, name) =>
        defined({
          ...input,
          schema: input.schema && collector.keep(markKeys(compilation, name, input.schema)),
          field: input.field && keepField(input.field),
        }),
      ),
    })),
  }));
  const listed = { tools, endpoints, schemas: collector.take() };
  // A handler may call any operation, so it needs the catalog's data even where there are no catalog tools.
  if (!manifest.catalog && !routes.some(({ handler }) => handler)) return listed;

  const others = all.filter((endpoint) => !isListed(endpoint)).map(planned);
  const restrictions = manifest.catalog ? findRestrictions(compilation, compiled) : [];
  return {
    ...listed,
    catalog: {
      endpoints: others,
      schemas: collector.take(),
      docs: buildOperationDocs(api, manifest.catalog ? all : []),
      restrictions,
    },
  };
}

/** The operations that look up the names which these routes take. Other lookups can wait in the catalog. */
function listLookups({ entities, manifest }: Compilation, routes: Route[]): (string | undefined)[] {
  const inputs = routes.flatMap((route) => Object.values(route.inputs));
  const needed = manifest.catalog
    ? inputs.flatMap(({ entity }) => own(entities, entity ?? "") ?? [])
    : Object.values(entities);
  return [
    ...needed.flatMap(({ search, me, get }) => [search, me, get?.operation]),
    ...inputs.map(({ search }) => search),
  ];
}

/** The reads with which a preview names what a destructive write lists in its body, as a bulk delete does. */
function findTargetReads(endpoints: Endpoint[], called: Set<string>): string[] {
  const resources = new Set(
    endpoints
      .filter(({ id, risk }) => called.has(id) && risk === "destructive")
      .flatMap((write) =>
        Object.keys(write.fields).flatMap((name) => findMentionedResource(write, name) ?? []),
      ),
  );
  return endpoints
    .filter(({ role, resource }) => role === "get" && resources.has(resource))
    .map(({ id }) => id);
}

import { isOpaqueId } from "../../infer/resources/keys.js";
import { requiredInputs } from "../../runtime/call/arguments/choose-route.js";
import { pluralizeNoun } from "../../runtime/call/context/naming.js";
import type { Endpoint, Role } from "../../runtime/plan/endpoint.js";
import type { OperationRegistry } from "../../runtime/plan/operation-registry.js";
import { listRouteOperations } from "../../runtime/plan/route.js";
import type { Route } from "../../runtime/plan/tool.js";
import { groupBy } from "../../runtime/text/collections.js";
import { memoize } from "../../runtime/text/memoize.js";
import { listed } from "../../runtime/text/words.js";
import type { Compilation } from "../compilation.js";

const MAX_ACTIONS_LENGTH = 500;

/** Sentences for a tool's description that say what its schema cannot show. */
export function howToCall(
  compilation: Compilation,
  registry: OperationRegistry,
  routes: Route[],
): (string | undefined)[] {
  const [first] = routes;
  if (!first) return [];
  const endpoints = routes.flatMap(
    (route) =>
      (route.result === undefined &&
        registry.find(route.steps.findLast(({ part }) => !part)?.operation ?? "")) ||
      [],
  );
  const isPlain = routes.every(({ steps }) => steps.filter(({ part }) => !part).length === 1);
  return [
    first.action === undefined ? lookupNote(registry, routes) : actionsNote(registry, routes),
    first.inputs.include && "`include` adds those parts to the result.",
    isPlain ? oneOfNote(endpoints) : undefined,
    isPlain && endpoints.length === routes.length ? returnsNote(endpoints) : undefined,
    sourcesNote(compilation, registry, routes),
  ];
}

function lookupNote(registry: OperationRegistry, routes: Route[]): string | undefined {
  const ways = routes.map((route) => requiredInputs(route).join(" + "));
  if (routes.length < 2) return undefined;
  const endpoints = routes.map((route) => registry.find(route.steps[0]?.operation ?? ""));
  if (endpoints.every((endpoint) => endpoint?.role === "get") && ways.every(Boolean))
    return `Give exactly one of: ${ways.join("; ")}.`;
  const chosen = ways.flatMap((way, at) => (way ? [`With ${way}: ${endpoints[at]?.summary}`] : []));
  const plain = endpoints[ways.indexOf("")];
  return [...chosen, ...(plain ? [`Otherwise: ${plain.summary}`] : [])].join(" ");
}

/** What each action does and needs, or only what it needs where that would be long. */
function actionsNote(registry: OperationRegistry, routes: Route[]): string {
  const isShared = (name: string): boolean => routes.every(({ inputs }) => inputs[name]?.required);
  const listNeeds = (route: Route): string =>
    requiredInputs(route)
      .filter((name) => !isShared(name))
      .join(", ");
  const full = routes.map((route) => {
    const summary = registry.find(route.steps[0]?.operation ?? "")?.summary.replace(/\.$/, "");
    return `${route.action}: ${summary}${listNeeds(route) && `; needs ${listNeeds(route)}`}.`;
  });
  if (full.join(" ").length <= MAX_ACTIONS_LENGTH) return full.join(" ");
  const brief = [...new Set(routes.map(listNeeds))].filter(Boolean).map((needs) => {
    const actions = routes.filter((route) => listNeeds(route) === needs).map(({ action }) => action);
    return `${actions.join(", ")}: needs ${needs}.`;
  });
  return brief.join(" ");
}

function oneOfNote([endpoint, other]: Endpoint[]): string | undefined {
  const sets = other ? undefined : endpoint?.body?.anyOf;
  return (
    sets &&
    `Give ${listed(
      sets.map((set) => set.join(" + ")),
      "or",
      5,
    )}.`
  );
}

function returnsNote(endpoints: Endpoint[]): string | undefined {
  const kinds = endpoints.map(({ role, resource, paging, responseTypes }) => {
    if (role === "list") return `Returns ${paging ? "a page" : "a list"} of ${pluralizeNoun(resource)}.`;
    if (!responseTypes || role === "act" || role === "delete") return undefined;
    return `Returns the ${role === "create" ? "new " : ""}${resource}.`;
  });
  return new Set(kinds).size === 1 ? kinds[0] : undefined;
}

/** By resource, where its IDs come from: listed tools that list or create it, then the catalog's lists. */
const indexIdSources = memoize(({ manifest, names, endpoints }: Compilation) => {
  const inTools = Object.entries(manifest.tools ?? {}).flatMap(
    ([name, { operation, lookup = [], actions = {} }]) =>
      [operation ?? [], lookup, Object.values(actions)].flat().flatMap((one) => {
        const endpoint = endpoints.get(names.find(one)?.id ?? "");
        return endpoint ? [{ name, endpoint }] : [];
      }),
  );
  const inCatalog = [...endpoints.values()]
    .filter(({ role, risk }) => manifest.catalog && role === "list" && risk === "read")
    .sort((a, b) => a.path.length - b.path.length)
    .map((endpoint) => ({ name: `the operation ${endpoint.id}`, endpoint }));
  const having = (role: Role): typeof inTools => inTools.filter(({ endpoint }) => endpoint.role === role);
  return groupBy([...having("list"), ...having("create"), ...inCatalog], ({ endpoint }) => [
    endpoint.resource,
  ]);
});

/** Says which tool or operation supplies each required ID. */
function sourcesNote(
  compilation: Compilation,
  registry: OperationRegistry,
  routes: Route[],
): string | undefined {
  const own = new Set(routes.flatMap(listRouteOperations));
  const notes = routes.flatMap((route) =>
    Object.entries(registry.getParameters(route)).flatMap(
      ([input, { required, entity, field, description }]) => {
        if (!required || entity !== undefined || description !== undefined || field?.resource === undefined)
          return [];
        // A person can say a name or a path, and a write may be creating it.
        if (!isOpaqueId(field, registry.schemas) || /(name|path)$/i.test(field.name)) return [];
        const source = indexIdSources(compilation)
          .get(field.resource)
          ?.find(({ endpoint }) => !own.has(endpoint.id) && !endpoint.fields[input]?.required);
        return [source ? `Get ${input} from ${source.name}.` : `The ${field.resource} must exist.`];
      },
    ),
  );
  return [...new Set(notes)].slice(0, 3).join(" ") || undefined;
}

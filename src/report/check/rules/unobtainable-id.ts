import { inferEndpoints } from "../../../infer/endpoints.js";
import { inferReturned } from "../../../infer/links/returned.js";
import { inferOperations } from "../../../infer/operations/operation-info.js";
import { ID_KEYS, isOpaqueId, splitName } from "../../../infer/resources/keys.js";
import { inferVocabulary } from "../../../infer/resources/vocabulary.js";
import { getElementSchema, propertiesIn } from "../../../infer/responses/shapes.js";
import { singular, splitWords } from "../../../infer/text/nouns.js";
import type { Api } from "../../../openapi/api.js";
import type { Endpoint } from "../../../runtime/plan/endpoint.js";
import type { Schema } from "../../../runtime/plan/schema.js";
import { own } from "../../../runtime/text/json.js";
import { createPlanRegistry } from "../../reach.js";
import type { Finding, Rule } from "../rule.js";

export const unobtainableId: Rule = ({ api, source, compiled }) => {
  if (!compiled) return [];
  const { plan, reach } = compiled;
  const registry = createPlanRegistry(plan);
  const sources = findIdSources(api);
  const isReached = ({ id }: Endpoint): boolean => Boolean(reach.get(id)?.tools.length);

  return plan.tools.flatMap(({ definition: { name }, routes }) => {
    const findings = new Map<string, Finding>();
    for (const route of routes) {
      for (const [argument, input] of Object.entries(route.inputs)) {
        const field = registry.findField(route, argument);
        if (!input.required || input.entity || !field?.resource || !isOpaqueId(field, api.schemas)) continue;
        const found = sources.get(field.resource) ?? [];
        // With a catalog, a spec that shows no source leaves the manifest nothing to add.
        if (found.some(isReached) || (found.length === 0 && source.manifest.catalog)) continue;
        const best =
          found.find(({ role, resource }) => role === "list" && resource === field.resource) ?? found[0];
        findings.set(argument, {
          subjects: [name],
          place: source.locate(["tools", name], "key"),
          message: `${name} needs ${argument}, but no tool returns the ID of any ${field.resource}.`,
          remedy: best
            ? `Add a tool for ${best.id}, or an entity that takes names.`
            : "Nothing in the spec returns one either. Give it a `default`, or silence this if people know it.",
        });
      }
    }
    return [...findings.values()];
  });
};

/** The resources whose IDs an object shows, in fields such as `space_id` or in objects down to `depth` levels. */
function listShownResources(schema: Schema, api: Api, depth = 2): string[] {
  const vocabulary = inferVocabulary(api);
  return Object.entries(propertiesIn(schema, api.schemas)).flatMap(([name, property]) => {
    const { noun, key } = splitName(name);
    const element = getElementSchema(property, api.schemas);
    // `open_reports` holds reports.
    const names = [vocabulary.findByRole(noun) ?? noun, singular(splitWords(name).at(-1) ?? "")];
    if (own(propertiesIn(element, api.schemas), "id"))
      return [...names, vocabulary.findBySchema(element) ?? noun];
    if (ID_KEYS.has(key)) return names;
    return depth > 1 ? listShownResources(element, api, depth - 1) : [];
  });
}

/** For each resource, lists the operations that return its ID without needing one as an argument. */
function findIdSources(api: Api): Map<string, Endpoint[]> {
  const infos = inferOperations(api);
  const sources = new Map<string, Endpoint[]>();
  for (const [index, endpoint] of inferEndpoints(api).entries()) {
    const info = infos[index];
    const held = info ? inferReturned(info, endpoint, api).map(({ resource }) => resource) : [];
    const resources = new Set([...held, ...listShownResources(info?.item?.schema ?? {}, api)]);
    // An operation is assumed to return its own resource, since many specs do not describe their responses.
    if (endpoint.role !== "delete" && endpoint.role !== "act") resources.add(endpoint.resource);
    for (const field of Object.values(endpoint.fields)) {
      if (field.required && field.resource && isOpaqueId(field, api.schemas))
        resources.delete(field.resource);
    }
    for (const resource of resources) {
      if (!sources.has(resource)) sources.set(resource, []);
      sources.get(resource)?.push(endpoint);
    }
  }
  return sources;
}

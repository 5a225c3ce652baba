import type { Api } from "../../openapi/api.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { groupBy } from "../../runtime/text/collections.js";
import { memoizeText } from "../../runtime/text/memoize.js";
import { inferOperations } from "../operations/operation-info.js";
import { findKeyProperty, splitName } from "../resources/keys.js";
import { inferVocabulary } from "../resources/vocabulary.js";
import { type Properties, propertiesIn } from "../responses/shapes.js";
import { inferReturned } from "./returned.js";
import { readSpecLinks } from "./spec-links.js";

/** What only the spec can tell about hints. The server works out the hints themselves, call by call. */
export interface HintFacts {
  describeEndpoint(endpoint: Endpoint): Pick<Endpoint, "returns" | "links" | "isDeprecated">;
  /** The property of its resource that a field takes, such as `number` for `{issue_number}`. */
  findProperty(field: Field): string | undefined;
}

/** The keys assumed where a spec describes no response. A hint that the real response cannot fill is dropped. */
const USUAL_KEYS: Properties = { id: {}, uuid: {}, key: {}, number: {}, slug: {}, name: {} };

export function inferHintFacts(api: Api, endpoints: Map<string, Endpoint>): HintFacts {
  const infos = new Map(inferOperations(api).map((info) => [info.operation.id, info]));
  const vocabulary = inferVocabulary(api);
  const lists = groupBy(endpoints.values(), ({ role, resource }) => (role === "list" ? [resource] : []));

  const getProperties = memoizeText((resource): Properties => {
    const row = infos.get(lists.get(resource)?.[0]?.id ?? "")?.item?.schema ?? {};
    const properties = vocabulary.getProperties(resource) ?? propertiesIn(row, api.schemas);
    // Some APIs keep every resource's name under `metadata`.
    const named = { ...propertiesIn(properties.metadata ?? {}, api.schemas), ...properties };
    return Object.keys(named).length > 0 ? named : USUAL_KEYS;
  });

  return {
    describeEndpoint(endpoint) {
      const info = infos.get(endpoint.id);
      if (!info) return {};
      const returns = inferReturned(info, endpoint, api);
      const links = readSpecLinks(info.operation, endpoint, endpoints);
      return {
        returns: returns.length > 0 ? returns : undefined,
        links: links.length > 0 ? links : undefined,
        isDeprecated: info.operation.deprecated || undefined,
      };
    },
    findProperty(field) {
      if (field.resource === undefined) return undefined;
      // An argument may be named for its resource by another word, as `channel` is for a conversation.
      const { noun, key } = splitName(field.name);
      const word = key === "" && vocabulary.findByRole(noun) === field.resource ? noun : field.resource;
      return findKeyProperty(field, word, getProperties(field.resource), api.schemas);
    },
  };
}

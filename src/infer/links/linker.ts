import type { Api } from "../../openapi/api.js";
import type { Endpoint, Link } from "../../runtime/plan/endpoint.js";
import { locateItem } from "../operations/operation-info.js";
import { findEmbeddedResources } from "../resources/embedded.js";
import { uniqueBy } from "../text/collections.js";
import { acceptedLinks } from "./accepted.js";
import { declaredLinks } from "./declared.js";
import type { Source } from "./fill.js";
import { type Graph, graphOf } from "./graph.js";
import { nearbyLinks } from "./nearby.js";
import type { Node } from "./nodes.js";
import { onwardLinks } from "./onward.js";
import { missingLinks, readBack } from "./recovery.js";

/** Three are shown. The rest stand in for those that an answer cannot fill or a caller cannot reach. */
const SUCCESS_LINKS = 6;
const MAX_SUCCESS_LINKS = 20;

/** The calls that can follow an endpoint, best first. Only `endpoints` are led to, and nothing destructive. */
export function createLinker(api: Api, endpoints: Endpoint[]): (from: Endpoint) => Link[] {
  const graph = graphOf(api, endpoints);
  return (from) => {
    const node = graph.nodes.get(from.id);
    if (!node) return [];
    const source = sourceOf(node, api);
    const declared = declaredLinks(source, graph);
    return [
      ...declared,
      ...successLinks(
        source,
        graph,
        declared.filter(({ on }) => on === "success"),
      ),
      ...(declared.some(({ on }) => on === "accepted") ? [] : acceptedLinks(source, graph)),
      ...missingLinks(source, graph),
      ...readBack("unknown", source, graph),
    ];
  };
}

function successLinks(source: Source, graph: Graph, declared: Link[]): Link[] {
  // A search may fill any one of its lists, so each needs links of its own.
  const answered = source.holdings.filter(({ depth, reference }) => depth === 0 && !reference).length;
  const limit = Math.min(Math.max(SUCCESS_LINKS, answered * 3), MAX_SUCCESS_LINKS);
  const onward = onwardLinks(source, graph, limit);
  const leadsToRead =
    source.node.endpoint.role !== "delete" &&
    onward.some(({ operation }) => ["get", "list"].includes(graph.nodes.get(operation)?.endpoint.role ?? ""));

  const all = [
    ...(leadsToRead ? [] : readBack("success", source, graph)),
    ...onward,
    ...nearbyLinks(source, graph, limit - onward.length),
  ];
  const fresh = all.filter((link) => !declared.some(({ operation }) => operation === link.operation));
  return uniqueBy(fresh, ({ operation }) => operation).slice(0, Math.max(0, limit - declared.length));
}

function sourceOf(node: Node, api: Api): Source {
  const { info, endpoint } = node;
  // A manifest may say that the list is elsewhere.
  const item =
    info.response &&
    endpoint.items !== info.items &&
    locateItem(info.response, endpoint.items, endpoint.resource, api.schemas);
  return {
    node,
    holdings: findEmbeddedResources(item ? { ...info, item } : info, api),
    schemas: api.schemas,
  };
}

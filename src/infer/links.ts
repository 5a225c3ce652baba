import type { Api } from "../openapi/api.js";
import type { Endpoint, Link } from "../runtime/plan/endpoint.js";
import { heldBy } from "./holdings.js";
import { declaredLinks } from "./links/declared.js";
import type { Source } from "./links/fill.js";
import { graphOf } from "./links/graph.js";
import { nearbyLinks } from "./links/nearby.js";
import type { Node } from "./links/nodes.js";
import { onwardLinks } from "./links/onward.js";
import { acceptedLinks, missingLinks, readBack } from "./links/recovery.js";
import { itemOf } from "./outline.js";

const MAX_SUCCESS_LINKS = 6;

/** The calls that can follow an endpoint, best first. Only `endpoints` are led to, and nothing destructive. */
export function createLinker(api: Api, endpoints: Endpoint[]): (from: Endpoint) => Link[] {
  const graph = graphOf(api, endpoints);
  return (from) => {
    const node = graph.nodes.get(from.id);
    if (!node) return [];
    const source = sourceOf(node, api);
    const declared = declaredLinks(source, graph);
    const onward = onwardLinks(source, graph);
    const inferred = [
      ...(from.role === "delete" || onward.length > 0 ? [] : readBack("success", source, graph)),
      ...onward,
      ...nearbyLinks(source, graph),
    ];
    const success = [...declared.filter(({ on }) => on === "success"), ...inferred].filter(
      (link, at, all) =>
        declared.includes(link) || all.findIndex(({ operation }) => operation === link.operation) === at,
    );
    return [
      ...success.slice(0, MAX_SUCCESS_LINKS),
      ...declared.filter(({ on }) => on === "accepted"),
      ...acceptedLinks(source, graph),
      ...missingLinks(source, graph),
      ...readBack("unknown", source, graph),
    ];
  };
}

function sourceOf(node: Node, api: Api): Source {
  const { outline, endpoint } = node;
  // A manifest may say that the list is elsewhere.
  const moved =
    outline.answer &&
    endpoint.items !== outline.items &&
    itemOf(outline.answer, endpoint.items, endpoint.thing, api.schemas);
  return { node, holdings: heldBy(moved ? { ...outline, item: moved } : outline, api), schemas: api.schemas };
}

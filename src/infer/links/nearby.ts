import type { Link } from "../../runtime/plan/endpoint.js";
import { carried, lacksId, linkTo, purposeOf, type Source } from "./fill.js";
import type { Graph } from "./graph.js";

/** What path nesting alone suggests, with no ID from the answer: `/player` leads to `/player/pause`. */
export function nearbyLinks(source: Source, graph: Graph, limit: number): Link[] {
  const { node } = source;
  const { role } = node.endpoint;
  if (node.place === "" || role === "delete" || limit <= 0) return [];
  return [...graph.at(node.place), ...(role === "get" ? graph.below(node.place) : [])]
    .filter((target) => target !== node)
    .flatMap((target) => {
      const filling = carried(target, source);
      return lacksId(filling, target) ? [] : linkTo("success", target, filling, purposeOf(target));
    });
}

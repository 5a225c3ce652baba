import type { Link } from "../../runtime/plan/endpoint.js";
import { argumentsOf, completed, openSlots, type Source } from "./fill.js";
import type { Graph } from "./graph.js";
import { purposeOf } from "./onward.js";

/** What path nesting alone suggests, with no ID from the answer: `/player` leads to `/player/pause`. */
export function nearbyLinks(source: Source, graph: Graph): Link[] {
  const { node } = source;
  const { role } = node.endpoint;
  if (node.place === "" || role === "delete") return [];
  return [...graph.at(node.place), ...(role === "get" ? graph.below(node.place) : [])].flatMap(
    (target): Link[] => {
      const filling = completed(new Map(), target, { ...source, holdings: [] });
      const lacksId = openSlots(filling, target).some(({ step, things }) => step || things.length > 0);
      if (target === node || lacksId) return [];
      return [
        {
          on: "success",
          operation: target.endpoint.id,
          with: argumentsOf(filling, target),
          why: purposeOf(target),
        },
      ];
    },
  );
}

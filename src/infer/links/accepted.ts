import type { Link } from "../../runtime/plan/endpoint.js";
import { firstOf, ranked } from "../collections.js";
import type { Holding } from "../holdings.js";
import { carried, completed, fromHolding, linkTo, openSlots, type Source } from "./fill.js";
import type { Graph } from "./graph.js";
import type { Node } from "./nodes.js";
import { readBack } from "./recovery.js";

const MAX_LOCATED = 4;
const STATUS_HEADERS = ["operation-location", "location", "content-location"];
const WHY = "See whether it has finished.";

/** After a 202: the call that tells how the work is going. */
export function acceptedLinks(source: Source, graph: Graph): Link[] {
  const accepted = source.node.outline.operation.responses.find(({ status }) => status === "202");
  if (!accepted) return [];
  const isWork = ({ thing }: Holding): boolean =>
    graph.statusReads.some(({ endpoint }) => endpoint.thing === thing);
  const holdings = ranked(
    source.holdings.filter((held) => held.depth === 0 || isWork(held)),
    (held) => Number(isWork(held)),
  );
  const inAnswer = firstOf(holdings, (holding) => statusOf(holding, source, graph));
  // Specs often leave the header out, and a target whose path does not match it is dropped at run time.
  const header =
    STATUS_HEADERS.find((name) => accepted.headers.includes(name)) ?? (inAnswer ? undefined : "location");
  return [
    ...(inAnswer ? [inAnswer] : []),
    ...(header ? located(header, source, graph) : []),
    ...(inAnswer ? [] : readBack("accepted", source, graph)),
  ];
}

function statusOf(holding: Holding, source: Source, graph: Graph): Link | undefined {
  const reads = graph
    .usesOf(holding.thing, source.node.place)
    .filter(
      ({ target, move }) =>
        target.endpoint.role === "get" && (move === "see" || graph.statusReads.includes(target)),
    );
  return firstOf(
    ranked(reads, ({ target }) => Number(graph.statusReads.includes(target))),
    ({ target, anchor }) => {
      const start = fromHolding(holding, anchor, target, source.schemas);
      const filling = start && completed(start, target, source);
      return filling && openSlots(filling, target).length === 0
        ? linkTo("accepted", target, filling, WHY)
        : undefined;
    },
  );
}

function located(header: string, source: Source, graph: Graph): Link[] {
  const { node } = source;
  const candidates = [...new Set([...graph.statusReads, ...graph.gets(node.endpoint.thing)])];
  return ranked(
    candidates.filter(({ slots }) => slots[0]?.step),
    (target) => sharedStart(target, node),
  )
    .slice(0, MAX_LOCATED)
    .map((target) => {
      const filling = carried(target, source);
      for (const slot of target.slots) if (slot.step) filling.set(slot, { header });
      return linkTo("accepted", target, filling, WHY);
    });
}

const sharedStart = (one: Node, other: Node): number =>
  one.outline.wording.steps.filter(({ place }) => other.place.startsWith(place)).length;

import type { Link } from "../../runtime/plan/endpoint.js";
import { firstOf } from "../collections.js";
import { plural } from "../nouns.js";
import { argumentsOf, completed, type Filling, fromHolding, openSlots, type Source } from "./fill.js";
import type { Graph } from "./graph.js";
import type { Node } from "./nodes.js";

const link = (on: Link["on"], target: Node, filling: Filling, why: string): Link => ({
  on,
  operation: target.endpoint.id,
  with: argumentsOf(filling, target),
  why,
});

/** A call that failed has no answer to take values from. */
const carried = (target: Node, source: Source): Filling =>
  completed(new Map(), target, { ...source, holdings: [] });

const isRead = ({ endpoint }: Node): boolean => endpoint.risk === "read";

/** After `not_found`: the search for what was named, from the innermost ID outwards. */
export function missingLinks(source: Source, graph: Graph): Link[] {
  const { node } = source;
  const ids = node.slots.filter(
    ({ field }) => field.thing && (field.required || field.thing === node.endpoint.thing),
  );
  const links = ids.toReversed().flatMap((slot) => {
    const thing = slot.field.thing ?? "";
    const lists = [...graph.at(slot.step?.place ?? ""), ...graph.readsOf(thing)].filter(
      (target) =>
        target !== node &&
        target.endpoint.role === "list" &&
        target.endpoint.thing === thing &&
        !target.slots.some(({ field, things }) => field.required && things.includes(thing)),
    );
    const found = firstOf(lists, (target) => {
      const filling = carried(target, source);
      const lacksId = openSlots(filling, target).some(({ step, things }) => step || things.length > 0);
      return lacksId ? undefined : link("missing", target, filling, `Find the right ${thing}.`);
    });
    return found ?? [];
  });
  return links.slice(0, 2);
}

/** The read that shows what a write changed, with nothing left for the model to supply. */
export function readBack(on: Link["on"], source: Source, graph: Graph): Link[] {
  const { node } = source;
  const { role, thing, risk } = node.endpoint;
  if (risk === "read") return [];
  const wanted = role === "create" ? ["list"] : ["get", "list"];
  const ofThing = wanted.flatMap((kind) =>
    graph.readsOf(thing).filter(({ endpoint }) => endpoint.role === kind),
  );
  const [here, above] = [graph.at(node.place), node.parentPlace ? graph.at(node.parentPlace) : []];
  const collection = graph.at(node.outline.subject.step?.place ?? node.place);
  const reads = [
    ...here,
    ...(node.outline.subject.isAction ? above : []),
    ...ofThing.filter(({ endpoint }) => endpoint.role === "get"),
    ...collection,
    ...ofThing,
    ...above,
  ];
  const found = firstOf(reads.filter(isRead), (target) => {
    const filling = carried(target, source);
    if (openSlots(filling, target).length > 0) return undefined;
    const seen = target.endpoint.role === "list" ? plural(target.endpoint.thing) : target.endpoint.thing;
    return link(
      on,
      target,
      filling,
      on === "unknown" ? `Check the ${seen} to see whether it happened.` : `See the ${seen} now.`,
    );
  });
  return found ? [found] : [];
}

const MAX_STATUS_LINKS = 3;
const STATUS_HEADERS = ["location", "operation-location", "content-location"];
const PROGRESS = "See whether it has finished.";

/** After a 202: the call that tells how the work is going. */
export function acceptedLinks(source: Source, graph: Graph): Link[] {
  const { node, holdings, schemas } = source;
  const accepted = node.outline.operation.responses.find(({ status }) => status === "202");
  if (!accepted) return [];

  const inAnswer = holdings
    .filter(
      ({ depth, thing }) => depth === 0 || graph.statusReads.some(({ endpoint }) => endpoint.thing === thing),
    )
    .flatMap((holding) =>
      graph.usesOf(holding.thing, node.place).flatMap(({ target, anchor, move }) => {
        const tells =
          move === "see" || (target.endpoint.role === "get" && graph.statusReads.includes(target));
        const start =
          tells && target.endpoint.role === "get" && fromHolding(holding, anchor, target, schemas);
        const filling = start && completed(start, target, source);
        return filling && openSlots(filling, target).length === 0
          ? [link("accepted", target, filling, PROGRESS)]
          : [];
      }),
    );

  // Specs often leave the header out, and the runtime drops a target whose path does not match it.
  const header = STATUS_HEADERS.find((name) => accepted.headers.includes(name)) ?? "location";
  const located = [...new Set([...graph.statusReads, ...graph.readsOf(node.endpoint.thing)])]
    .filter(({ endpoint, anchors }) => endpoint.role === "get" && anchors[0]?.step)
    .map((target) => {
      const filling = carried(target, source);
      for (const slot of target.slots) if (slot.step) filling.set(slot, { header });
      return link("accepted", target, filling, PROGRESS);
    });
  return [
    ...inAnswer.slice(0, 1),
    ...located.slice(0, MAX_STATUS_LINKS),
    ...readBack("accepted", source, graph),
  ];
}

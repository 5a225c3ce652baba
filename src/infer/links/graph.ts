import type { Api } from "../../openapi/api.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { groupBy, ranked } from "../collections.js";
import { findThings, obscurity } from "../things.js";
import { type Node, nodesOf, type Slot } from "./nodes.js";

/** What a link does with the thing that it starts from. */
export type Move = "see" | "explore" | "change" | "add" | "act";

/** An endpoint as something to do with a thing. */
export interface Use {
  target: Node;
  anchor: Slot;
  thing: string;
  move: Move;
  /** How often a person who has the thing wants this, from 0 to 1. */
  appeal: number;
}

/** The endpoints that a link may lead to, indexed so that no link takes a pass over the whole API. */
export interface Graph {
  nodes: Map<string, Node>;
  /** The best few anywhere, and the best few below `place`. */
  usesOf(thing: string, place: string): Use[];
  /** The plainest few first. */
  readsOf(thing: string): Node[];
  at(place: string): Node[];
  below(place: string): Node[];
  /** Of a thing, from 0 to 1. */
  importance(thing: string): number;
  /** The reads that tell how long work is going. */
  statusReads: Node[];
}

const FEW = 16;
const LONG_WORK = /\b(job|task|operation|status|progress|queue|run|execution|export|import|request|batch)$/;

export function graphOf(api: Api, endpoints: Endpoint[]): Graph {
  const nodes = nodesOf(api, endpoints);
  const things = findThings(api);
  const top = Math.log(2 + (things[0]?.weight ?? 0));
  const weights = new Map(things.map(({ name, weight }) => [name, Math.log(1 + weight) / top]));
  const importance = (thing: string): number => weights.get(thing) ?? 0;

  const offered = [...nodes.values()].filter(
    ({ endpoint: { risk, method }, outline }) =>
      risk !== "destructive" && !outline.operation.deprecated && method !== "HEAD" && method !== "OPTIONS",
  );
  const targets = ranked(offered, ({ endpoint }) => -obscurity(endpoint));
  const reads = targets.filter(({ endpoint }) => endpoint.role === "get" || endpoint.role === "list");
  const uses = ranked(
    targets.flatMap((target) => usesFor(target, importance)),
    ({ appeal }) => appeal,
  );

  const byThing = index(uses, ({ thing }) => thing);
  const byPlace = index(uses, ({ thing, anchor }) => `${thing} ${anchor.step?.place}`);
  return {
    nodes,
    usesOf: (thing, place) => [...new Set([...byPlace(`${thing} ${place}`), ...byThing(thing)])],
    readsOf: index(reads, ({ endpoint }) => `${endpoint.thing}`),
    at: index(targets, ({ place }) => place),
    below: index(targets, ({ parentPlace }) => parentPlace),
    importance,
    statusReads: reads
      .filter(({ endpoint: { role, thing } }) => role === "get" && LONG_WORK.test(thing))
      .slice(0, FEW),
  };
}

function index<Item>(items: Item[], keyOf: (item: Item) => string): (key: string) => Item[] {
  const groups = groupBy(items, (item) => [keyOf(item)]);
  return (key) => groups.get(key)?.slice(0, FEW) ?? [];
}

function usesFor(target: Node, importance: (thing: string) => number): Use[] {
  const { endpoint, anchors, outline } = target;
  const isAimed = anchors.some(({ field }) => field.required);
  return anchors.flatMap((anchor) =>
    anchor.things.map((thing): Use => {
      const [move, appeal] = moveOf(endpoint, anchor, thing, importance(endpoint.thing));
      const { steps } = outline.wording;
      const further = anchor.step ? steps.length - 1 - steps.indexOf(anchor.step) : 1;
      // Some specs mark nothing as required, so an optional ID counts in full where it is the endpoint's own.
      const isMain =
        anchor.field.required || (!isAimed && (thing === endpoint.thing || anchors.length === 1));
      const discount = (isMain ? 1 : isAimed ? 0.3 : 0.6) * 0.75 ** Math.max(0, further - 1);
      return { target, anchor, thing, move, appeal: appeal * discount * 0.98 ** obscurity(endpoint) };
    }),
  );
}

function moveOf(
  { role, thing: own }: Endpoint,
  anchor: Slot,
  thing: string,
  importance: number,
): [Move, number] {
  const isOwn = own === thing;
  if (role === "get") return isOwn ? ["see", 1] : ["explore", 0.3 + 0.3 * importance];
  if (role === "list") return isOwn && !anchor.step ? ["see", 0.2] : ["explore", 0.45 + 0.45 * importance];
  if (role === "create") return ["add", 0.4 + 0.4 * importance];
  return role === "update" && isOwn ? ["change", 0.7] : ["act", 0.55];
}

import type { Api } from "../../openapi/api.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { heldBy } from "../resources/embedded.js";
import { groupBy, ranked } from "../text/collections.js";
import { memoizeText } from "../text/memoize.js";
import { dependenceOf } from "./dependence.js";
import { type Node, nodesOf } from "./nodes.js";
import { obscurity } from "./ranked-resources.js";
import { type Use, usesOf } from "./uses.js";

/** The endpoints that a link may lead to, indexed so that no link takes a pass over the whole API. */
export interface Graph {
  nodes: Map<string, Node>;
  /** The best few anywhere and the best few below `place`, best first. */
  usesOf(thing: string, place: string): Use[];
  /** Each of these gives a few, the plainest first. */
  gets(thing: string): Node[];
  lists(thing: string): Node[];
  at(place: string): Node[];
  below(place: string): Node[];
  /** The reads that tell how long work is going. */
  statusReads: Node[];
  /** Whether anything lies below one of them. */
  hasParts(thing: string): boolean;
  /** From 0 to 1. */
  importance(thing: string): number;
}

const FEW = 10;
const LONG_WORK = /\b(job|task|operation|status|progress|queue|execution|batch)$/;

export function graphOf(api: Api, endpoints: Endpoint[]): Graph {
  const nodes = nodesOf(api, endpoints);
  const importance = importanceOf(api);
  const targets = ranked([...nodes.values()].filter(mayBeOffered), ({ endpoint }) => -obscurity(endpoint));
  const gets = targets.filter(({ endpoint }) => endpoint.role === "get");
  const lists = targets.filter(({ endpoint }) => endpoint.role === "list");
  const byAppeal = (uses: Use[]): Use[] => ranked(uses, ({ appeal }) => appeal);
  const uses = byAppeal(targets.flatMap((target) => usesOf(target, importance(target.endpoint.thing))));

  const anywhere = index(uses, ({ thing }) => [thing]);
  const nested = index(uses, ({ anchor }) => (anchor.step ? [anchor.step.place] : []));
  const both = memoizeText((thing) =>
    memoizeText((place) => {
      const near = nested(place).filter((use) => use.thing === thing);
      return near.length > 0 ? byAppeal([...new Set([...near, ...anywhere(thing)])]) : anywhere(thing);
    }),
  );
  const withParts = new Set(
    uses.filter(({ move, anchor }) => move === "explore" && anchor.step).map(({ thing }) => thing),
  );
  // A search that answers with several lists is a list of each.
  const listed = ({ endpoint, outline }: Node): string[] =>
    endpoint.items
      ? []
      : heldBy(outline, api).flatMap(({ thing, depth, reference }) => (depth > 0 || reference ? [] : thing));
  return {
    nodes,
    usesOf: (thing, place) => both(thing)(place),
    gets: index(gets, ({ endpoint }) => [endpoint.thing]),
    lists: index(lists, (node) => [node.endpoint.thing, ...listed(node)]),
    at: index(targets, ({ place }) => [place]),
    below: index(targets, ({ parentPlace }) => [parentPlace]),
    statusReads: gets.filter(({ endpoint }) => LONG_WORK.test(endpoint.thing)).slice(0, 12 * FEW),
    hasParts: (thing) => withParts.has(thing),
    importance,
  };
}

const mayBeOffered = ({ endpoint: { risk, method }, outline }: Node): boolean =>
  risk !== "destructive" && !outline.operation.deprecated && method !== "HEAD" && method !== "OPTIONS";

function importanceOf(api: Api): (thing: string) => number {
  const things = [...dependenceOf(api)];
  const top = Math.log(2 + things.reduce((most, [, { weight }]) => Math.max(most, weight), 0));
  const shares = new Map(things.map(([name, { weight }]) => [name, Math.log(1 + weight) / top]));
  return (thing) => shares.get(thing) ?? 0;
}

function index<Item>(items: Item[], keysOf: (item: Item) => string[]): (key: string) => Item[] {
  const groups = groupBy(items, keysOf);
  return memoizeText((key) => groups.get(key)?.slice(0, FEW) ?? []);
}

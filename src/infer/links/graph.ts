import type { Api } from "../../openapi/api.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { findEmbeddedResources } from "../resources/embedded.js";
import { groupBy, sortByScore } from "../text/collections.js";
import { memoizeText } from "../text/memoize.js";
import { dependenceOf } from "./dependence.js";
import { type Node, nodesOf } from "./nodes.js";
import { obscurity } from "./ranked-resources.js";
import { type Use, usesOf } from "./uses.js";

/** The endpoints that a link may lead to, indexed so that no link takes a pass over the whole API. */
export interface Graph {
  nodes: Map<string, Node>;
  /** The best few anywhere and the best few below `place`, best first. */
  usesOf(resource: string, place: string): Use[];
  /** Each of these gives a few, the plainest first. */
  gets(resource: string): Node[];
  lists(resource: string): Node[];
  at(place: string): Node[];
  below(place: string): Node[];
  /** The reads that tell how long work is going. */
  statusReads: Node[];
  /** Whether anything lies below one of them. */
  hasParts(resource: string): boolean;
  /** From 0 to 1. */
  importance(resource: string): number;
}

const FEW = 10;
const LONG_WORK = /\b(job|task|operation|status|progress|queue|execution|batch)$/;

export function graphOf(api: Api, endpoints: Endpoint[]): Graph {
  const nodes = nodesOf(api, endpoints);
  const importance = importanceOf(api);
  const targets = sortByScore(
    [...nodes.values()].filter(mayBeOffered),
    ({ endpoint }) => -obscurity(endpoint),
  );
  const gets = targets.filter(({ endpoint }) => endpoint.role === "get");
  const lists = targets.filter(({ endpoint }) => endpoint.role === "list");
  const byAppeal = (uses: Use[]): Use[] => sortByScore(uses, ({ appeal }) => appeal);
  const uses = byAppeal(targets.flatMap((target) => usesOf(target, importance(target.endpoint.resource))));

  const anywhere = index(uses, ({ resource }) => [resource]);
  const nested = index(uses, ({ anchor }) => (anchor.step ? [anchor.step.place] : []));
  const both = memoizeText((resource) =>
    memoizeText((place) => {
      const near = nested(place).filter((use) => use.resource === resource);
      return near.length > 0 ? byAppeal([...new Set([...near, ...anywhere(resource)])]) : anywhere(resource);
    }),
  );
  const withParts = new Set(
    uses.filter(({ move, anchor }) => move === "explore" && anchor.step).map(({ resource }) => resource),
  );
  // A search that answers with several lists is a list of each.
  const listed = ({ endpoint, info }: Node): string[] =>
    endpoint.items
      ? []
      : findEmbeddedResources(info, api).flatMap(({ resource, depth, reference }) =>
          depth > 0 || reference ? [] : resource,
        );
  return {
    nodes,
    usesOf: (resource, place) => both(resource)(place),
    gets: index(gets, ({ endpoint }) => [endpoint.resource]),
    lists: index(lists, (node) => [node.endpoint.resource, ...listed(node)]),
    at: index(targets, ({ place }) => [place]),
    below: index(targets, ({ parentPlace }) => [parentPlace]),
    statusReads: gets.filter(({ endpoint }) => LONG_WORK.test(endpoint.resource)).slice(0, 12 * FEW),
    hasParts: (resource) => withParts.has(resource),
    importance,
  };
}

const mayBeOffered = ({ endpoint: { risk, method }, info }: Node): boolean =>
  risk !== "destructive" && !info.operation.deprecated && method !== "HEAD" && method !== "OPTIONS";

function importanceOf(api: Api): (resource: string) => number {
  const things = [...dependenceOf(api)];
  const top = Math.log(2 + things.reduce((most, [, { weight }]) => Math.max(most, weight), 0));
  const shares = new Map(things.map(([name, { weight }]) => [name, Math.log(1 + weight) / top]));
  return (resource) => shares.get(resource) ?? 0;
}

function index<Item>(items: Item[], keysOf: (item: Item) => string[]): (key: string) => Item[] {
  const groups = groupBy(items, keysOf);
  return memoizeText((key) => groups.get(key)?.slice(0, FEW) ?? []);
}

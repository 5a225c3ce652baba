import type { Link } from "../../runtime/plan/endpoint.js";
import type { EmbeddedResource } from "../resources/embedded.js";
import { propertiesIn } from "../responses/shapes.js";
import { findMap, sortByScore } from "../text/collections.js";
import { complete, fromHolding, linkTo, openSlots, type Source } from "./fill.js";
import type { Graph } from "./graph.js";
import { readBack } from "./recovery.js";
import type { Use } from "./uses.js";

/** After a 202: the call that tells how the work is going. The runtime follows a `Location` header itself. */
export function acceptedLinks(source: Source, graph: Graph): Link[] {
  if (!source.node.info.operation.responses.some(({ status }) => status === "202")) return [];
  const isWork = ({ resource }: EmbeddedResource): boolean =>
    graph.statusReads.some(({ endpoint }) => endpoint.resource === resource);
  const { holdings } = source;
  const candidates = [
    ...holdings.filter(isWork),
    ...holdings.filter(({ depth }) => depth === 0),
    ...asWork(source, graph),
  ];
  const found = findMap(candidates, (holding) => statusOf(holding, source, graph));
  return found ? [found] : readBack("accepted", source, graph);
}

/** Where an API has one kind of job, an answer of no known kind with a `status` is one. */
function asWork({ node: { info }, schemas }: Source, graph: Graph): EmbeddedResource[] {
  const byId = graph.statusReads.filter(
    ({ endpoint, anchors }) => anchors[0]?.field.resource === endpoint.resource,
  );
  const [resource, ...others] = new Set(byId.map(({ endpoint }) => endpoint.resource));
  if (!info.item || resource === undefined || others.length > 0) return [];
  const properties = propertiesIn(info.item.schema, schemas);
  return properties.status || properties.state
    ? [{ resource, path: info.item.path, properties, depth: 0 }]
    : [];
}

function statusOf(holding: EmbeddedResource, source: Source, graph: Graph): Link | undefined {
  const tellsStatus = ({ target }: Use): boolean => graph.statusReads.includes(target);
  const reads = graph
    .usesOf(holding.resource, source.node.place)
    .filter((use) => use.target.endpoint.role === "get" && (use.move === "see" || tellsStatus(use)));
  return findMap(
    sortByScore(reads, (use) => Number(tellsStatus(use))),
    ({ target, anchor }) => {
      const start = fromHolding(holding, anchor, target, source.schemas);
      const filling = start && complete(start, target, source, anchor);
      if (!filling || openSlots(filling, target).length > 0) return undefined;
      return linkTo("accepted", target, filling, "See whether it has finished.");
    },
  );
}

import type { Link } from "../../runtime/plan/endpoint.js";
import { findMap, sortByScore } from "../text/collections.js";
import { plural } from "../text/nouns.js";
import { isReadVerb } from "../text/verbs.js";
import { carried, type Filling, fromRequest, lacksId, linkTo, openSlots, type Source } from "./fill.js";
import type { Graph } from "./graph.js";
import type { Node, Slot } from "./nodes.js";
import { isForAdmins } from "./ranked-resources.js";

const MAX_SEARCHES = 2;

/** After `not_found`: the search for what was named, from the innermost ID outwards. */
export function missingLinks(source: Source, graph: Graph): Link[] {
  const { slots, endpoint } = source.node;
  const isAimed = endpoint.role !== "create" && endpoint.role !== "list";
  const inPath = slots.filter(({ field, step }) => field.resource && step).reverse();
  const others = slots.filter(
    ({ field, step }) =>
      field.resource && !step && (field.required || (isAimed && field.resource === endpoint.resource)),
  );
  const named =
    inPath.length + others.length > 0
      ? [...inPath, ...others]
      : slots.filter(({ field }) => field.resource && isAimed);
  return named.slice(0, MAX_SEARCHES).flatMap((slot) => searchFor(slot, source, graph) ?? []);
}

function searchFor({ field: { resource = "" }, step }: Slot, source: Source, graph: Graph): Link | undefined {
  const itsCollection = step ? graph.at(step.place).filter(({ endpoint }) => endpoint.role === "list") : [];
  const lists = [
    ...itsCollection,
    ...sortByScore(graph.lists(resource), (list) => Number(isSearch(list))),
  ].filter(
    (list) =>
      list !== source.node &&
      !list.slots.some(({ field, things }) => field.required && things.includes(resource)),
  );
  // One that still needs its owner's ID is better than none.
  const target = lists.find((list) => !lacksId(carried(list, source), list)) ?? lists[0];
  return target && linkTo("missing", target, carried(target, source), `Find the right ${resource}.`);
}

const isSearch = ({ info: { wording } }: Node): boolean =>
  wording.segments.some(({ words }) => words.includes("search")) && !isForAdmins(wording.segments);

/** The read that shows what a write changed, with nothing left for the model to supply. */
export function readBack(on: Link["on"], source: Source, graph: Graph): Link[] {
  const { endpoint, place, parentPlace, info } = source.node;
  if (endpoint.risk === "read" || onlyReads(source.node)) return [];
  const above = parentPlace ? graph.at(parentPlace) : [];
  const candidates = [
    ...graph.at(place),
    ...(info.subject.isAction ? above : []),
    ...(endpoint.role === "create" || endpoint.role === "delete"
      ? graph.at(info.subject.segment?.place ?? place)
      : []),
    ...(endpoint.role === "create" ? [] : graph.gets(endpoint.resource)),
    ...graph.lists(endpoint.resource),
    ...above,
  ];
  const isGone = on === "success" && endpoint.role === "delete";
  const found = findMap(candidates.filter(onlyReads), (target) => {
    const { role, resource } = target.endpoint;
    if (isGone && role === "get" && resource === endpoint.resource) return undefined;
    const filling = narrowed(target, source);
    const isAimless = role === "get" && target.anchors.length > 0 && filling.size === 0;
    if (isAimless || openSlots(filling, target).length > 0) return undefined;
    const seen = role === "list" ? plural(resource) : resource;
    const why = on === "unknown" ? `Check the ${seen} to see whether it happened.` : `See the ${seen} now.`;
    return linkTo(on, target, filling, why);
  });
  return found ? [found] : [];
}

/** Also a POST whose name leaves no doubt, since some APIs have nothing else. */
const onlyReads = ({ endpoint: { risk, role }, info: { wording } }: Node): boolean =>
  risk === "read" ||
  ((role === "get" || role === "list") &&
    [wording.idVerb, wording.pathVerb, wording.summaryVerb].some((verb) => verb?.sure && isReadVerb(verb)));

/** With the write's required IDs in the read's optional filters too. */
function narrowed(target: Node, source: Source): Filling {
  const filling = carried(target, source);
  for (const slot of target.slots) {
    const given = filling.has(slot) ? undefined : fromRequest(slot, source)?.get(slot);
    if (given && "request" in given && source.node.endpoint.fields[given.request]?.required)
      filling.set(slot, given);
  }
  return filling;
}

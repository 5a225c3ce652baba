import type { Link } from "../../runtime/plan/endpoint.js";
import { firstOf, ranked } from "../collections.js";
import { plural } from "../nouns.js";
import { isForAdmins } from "../things.js";
import { carried, lacksId, linkTo, openSlots, type Source } from "./fill.js";
import type { Graph } from "./graph.js";
import type { Node, Slot } from "./nodes.js";

const MAX_SEARCHES = 2;

/** After `not_found`: the search for what was named, from the innermost ID outwards. */
export function missingLinks(source: Source, graph: Graph): Link[] {
  const { slots, endpoint } = source.node;
  const isAimed = endpoint.role !== "create" && endpoint.role !== "list";
  const inPath = slots.filter(({ field, step }) => field.thing && step).reverse();
  const others = slots.filter(
    ({ field, step }) =>
      field.thing && !step && (field.required || (isAimed && field.thing === endpoint.thing)),
  );
  const named =
    inPath.length + others.length > 0
      ? [...inPath, ...others]
      : slots.filter(({ field }) => field.thing && isAimed);
  return named.slice(0, MAX_SEARCHES).flatMap((slot) => searchFor(slot, source, graph) ?? []);
}

function searchFor({ field: { thing = "" }, step }: Slot, source: Source, graph: Graph): Link | undefined {
  const itsCollection = step ? graph.at(step.place).filter(({ endpoint }) => endpoint.role === "list") : [];
  const searchesFirst = ranked(graph.lists(thing), (list) => Number(isSearch(list)));
  return firstOf([...itsCollection, ...searchesFirst], (target) => {
    const needsIt = target.slots.some(({ field, things }) => field.required && things.includes(thing));
    if (target === source.node || needsIt) return undefined;
    const filling = carried(target, source);
    return lacksId(filling, target)
      ? undefined
      : linkTo("missing", target, filling, `Find the right ${thing}.`);
  });
}

const isSearch = ({ outline: { wording } }: Node): boolean =>
  wording.steps.some(({ words }) => words.includes("search")) && !isForAdmins(wording.steps);

/** The read that shows what a write changed, with nothing left for the model to supply. */
export function readBack(on: Link["on"], source: Source, graph: Graph): Link[] {
  const { endpoint, place, parentPlace, outline } = source.node;
  if (endpoint.risk === "read" || endpoint.role === "get" || endpoint.role === "list") return [];
  const above = parentPlace ? graph.at(parentPlace) : [];
  const candidates = [
    ...graph.at(place),
    ...(outline.subject.isAction ? above : []),
    ...(endpoint.role === "create" ? [] : graph.gets(endpoint.thing)),
    ...graph.at(outline.subject.step?.place ?? place),
    ...graph.lists(endpoint.thing),
    ...above,
  ];
  const found = firstOf(candidates, (target) => {
    const { role, thing } = target.endpoint;
    if (role !== "get" && role !== "list") return undefined;
    const filling = carried(target, source);
    const isAimless = role === "get" && target.anchors.length > 0 && filling.size === 0;
    if (isAimless || openSlots(filling, target).length > 0) return undefined;
    const seen = role === "list" ? plural(thing) : thing;
    const why = on === "unknown" ? `Check the ${seen} to see whether it happened.` : `See the ${seen} now.`;
    return linkTo(on, target, filling, why);
  });
  return found ? [found] : [];
}

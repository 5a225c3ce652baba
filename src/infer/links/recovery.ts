import type { Link } from "../../runtime/plan/endpoint.js";
import { firstOf, ranked } from "../text/collections.js";
import { plural } from "../text/nouns.js";
import { reads } from "../text/verbs.js";
import { carried, type Filling, fromRequest, lacksId, linkTo, openSlots, type Source } from "./fill.js";
import type { Graph } from "./graph.js";
import type { Node, Slot } from "./nodes.js";
import { isForAdmins } from "./ranked-resources.js";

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
  const lists = [...itsCollection, ...ranked(graph.lists(thing), (list) => Number(isSearch(list)))].filter(
    (list) =>
      list !== source.node &&
      !list.slots.some(({ field, things }) => field.required && things.includes(thing)),
  );
  // One that still needs its owner's ID is better than none.
  const target = lists.find((list) => !lacksId(carried(list, source), list)) ?? lists[0];
  return target && linkTo("missing", target, carried(target, source), `Find the right ${thing}.`);
}

const isSearch = ({ outline: { wording } }: Node): boolean =>
  wording.steps.some(({ words }) => words.includes("search")) && !isForAdmins(wording.steps);

/** The read that shows what a write changed, with nothing left for the model to supply. */
export function readBack(on: Link["on"], source: Source, graph: Graph): Link[] {
  const { endpoint, place, parentPlace, outline } = source.node;
  if (endpoint.risk === "read" || onlyReads(source.node)) return [];
  const above = parentPlace ? graph.at(parentPlace) : [];
  const candidates = [
    ...graph.at(place),
    ...(outline.subject.isAction ? above : []),
    ...(endpoint.role === "create" || endpoint.role === "delete"
      ? graph.at(outline.subject.step?.place ?? place)
      : []),
    ...(endpoint.role === "create" ? [] : graph.gets(endpoint.thing)),
    ...graph.lists(endpoint.thing),
    ...above,
  ];
  const isGone = on === "success" && endpoint.role === "delete";
  const found = firstOf(candidates.filter(onlyReads), (target) => {
    const { role, thing } = target.endpoint;
    if (isGone && role === "get" && thing === endpoint.thing) return undefined;
    const filling = narrowed(target, source);
    const isAimless = role === "get" && target.anchors.length > 0 && filling.size === 0;
    if (isAimless || openSlots(filling, target).length > 0) return undefined;
    const seen = role === "list" ? plural(thing) : thing;
    const why = on === "unknown" ? `Check the ${seen} to see whether it happened.` : `See the ${seen} now.`;
    return linkTo(on, target, filling, why);
  });
  return found ? [found] : [];
}

/** Also a POST whose name leaves no doubt, since some APIs have nothing else. */
const onlyReads = ({ endpoint: { risk, role }, outline: { wording } }: Node): boolean =>
  risk === "read" ||
  ((role === "get" || role === "list") &&
    [wording.ofId, wording.ofPath, wording.ofSummary].some((verb) => verb?.sure && reads(verb)));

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

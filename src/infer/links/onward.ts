import type { Link } from "../../runtime/plan/endpoint.js";
import { shorten } from "../../runtime/words.js";
import { ranked } from "../collections.js";
import type { Holding } from "../holdings.js";
import {
  argumentsOf,
  completed,
  type Filling,
  fromHolding,
  fromRequest,
  openSlots,
  type Source,
} from "./fill.js";
import type { Graph, Use } from "./graph.js";
import type { Node } from "./nodes.js";

const MAX_LINKS = 6;
const MAX_CONSIDERED = 14;
const MAX_ORIGINS = 10;

/** A thing that the call had or got, and how much of the call was about it. */
interface Origin {
  thing: string;
  weight: number;
  /** Absent where the request names it. */
  holding?: Holding;
  place: string;
}

interface Idea {
  origin: Origin;
  use: Use;
  score: number;
}

/** What a person would do next with the things in a call and its answer, best first. */
export function onwardLinks(source: Source, graph: Graph): Link[] {
  const ideas = originsOf(source, graph).flatMap((origin) =>
    graph.usesOf(origin.thing, origin.place).map((use) => ({
      origin,
      use,
      score: origin.weight * use.appeal * timeliness(use, origin, source.node),
    })),
  );
  const options = new Map<Node, Idea & { filling: Filling }>();
  for (const idea of ideas.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)) {
    if (options.size === MAX_CONSIDERED) break;
    const { target } = idea.use;
    const filling = options.has(target) ? undefined : fill(idea, source);
    if (!filling) continue;
    const open = openSlots(filling, target);
    // An ID means nothing outside the owner that it was issued in.
    if (idea.use.anchor.step && open.some(({ step, things }) => step && things.length > 0)) continue;
    const effort = open.reduce(
      (left, { things, step }) => left * (things.length > 0 || step ? 0.5 : 0.95),
      1,
    );
    options.set(target, { ...idea, filling, score: idea.score * effort });
  }
  return varied([...options.values()]).map(({ use: { target }, origin, filling }) => ({
    on: "success",
    operation: target.endpoint.id,
    with: argumentsOf(filling, target),
    why: reason(target, origin, source.node),
  }));
}

function originsOf({ node, holdings }: Source, graph: Graph): Origin[] {
  const { role, thing: own } = node.endpoint;
  const isAboutRequest = role !== "list" && role !== "create";
  const asked = node.anchors
    .filter(({ field, things }) => field.required || (isAboutRequest && things[0] === own))
    .flatMap(({ things: [thing = ""], step }): Origin[] => {
      if (role === "delete" && thing === own) return [];
      // The request is the surer source, so it wins over the same thing in the answer.
      const weight = isAboutRequest ? 1.01 : holdings.some(({ depth }) => depth === 0) ? 0.45 : 0.8;
      return [{ thing, weight, place: step?.place ?? "" }];
    });
  const named = new Set(node.slots.flatMap(({ field, things }) => (field.required ? things : [])));
  const got = holdings
    .filter(({ thing, depth }) => (depth === 0 ? role !== "delete" : !named.has(thing)))
    .map((holding): Origin => {
      const { thing, depth, reference } = holding;
      const isMain = depth === 0 && thing === own && !reference;
      const weight = isMain ? 1 : 0.65 ** depth * (0.5 + 0.5 * graph.importance(thing));
      return { thing, weight, holding, place: node.outline.subject.step?.place ?? "" };
    });
  const all = ranked([...asked, ...got], ({ weight }) => weight);
  const kindOf = ({ thing, holding }: Origin): string => `${thing} ${holding === undefined}`;
  return all
    .filter((origin, at) => all.findIndex((other) => kindOf(other) === kindOf(origin)) === at)
    .slice(0, MAX_ORIGINS);
}

/** How the call just made changes what is wanted. */
function timeliness({ move, target, thing }: Use, { holding }: Origin, source: Node): number {
  const { role, thing: own } = source.endpoint;
  if (target === source) return 0;
  const isSubject = thing === own && (holding?.depth ?? 0) === 0;
  if (role === "get" && isSubject && move === "see") return source.anchors.length > 0 ? 0 : 0.3;
  // A thing that was just made has nothing in it yet.
  if (role === "create" && isSubject && holding) return move === "see" ? 2 : move === "explore" ? 0.4 : 1;
  if (target.place === source.place && target.endpoint.role !== role) return role === "list" ? 1.3 : 1.5;
  return isSubject || move === "see" || move === "explore" || holding?.depth === 0 ? 1 : 0.8;
}

function fill({ origin: { holding }, use: { anchor, target } }: Idea, source: Source): Filling | undefined {
  const start = holding
    ? fromHolding(holding, anchor, target, source.schemas)
    : fromRequest(anchor, target, source);
  return start && completed(start, target, source);
}

/** Picks the best, then lowers what is like it, so that the first few differ. */
function varied<Option extends Idea>(options: Option[]): Option[] {
  const picked: Option[] = [];
  const likeness = (one: Idea, other: Idea): number =>
    (one.origin.thing === other.origin.thing ? 0.9 : 1) *
    (one.origin.thing === other.origin.thing && one.use.move === other.use.move ? 0.6 : 1);
  while (picked.length < MAX_LINKS) {
    const rest = options.filter((option) => !picked.includes(option));
    const [best] = ranked(rest, (option) =>
      picked.reduce((score, other) => score * likeness(option, other), option.score),
    );
    if (!best) break;
    picked.push(best);
  }
  return picked;
}

export const purposeOf = ({ endpoint }: Node): string => shorten(endpoint.summary, 80);

function reason(target: Node, { thing, holding }: Origin, source: Node): string {
  const isOneOfMany = holding !== undefined && source.endpoint.role === "list";
  return isOneOfMany ? `${purposeOf(target)} For the first ${thing}, or any above.` : purposeOf(target);
}

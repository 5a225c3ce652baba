import { own } from "../../runtime/json.js";
import type { Link } from "../../runtime/plan/endpoint.js";
import { kindOf } from "../shapes.js";
import {
  completed,
  type Filling,
  fromHolding,
  fromRequest,
  linkTo,
  openSlots,
  purposeOf,
  type Source,
} from "./fill.js";
import type { Graph } from "./graph.js";
import type { Node } from "./nodes.js";
import { type Origin, originsOf } from "./origins.js";
import type { Use } from "./uses.js";

const MAX_TRIES = 40;

interface Idea {
  origin: Origin;
  use: Use;
  score: number;
  filling?: Filling;
}

/** What a person would do next with the things in a call and its answer, best first. */
export function onwardLinks(source: Source, graph: Graph, limit: number): Link[] {
  let ideas = originsOf(source, graph).flatMap((origin) =>
    graph.usesOf(origin.thing, origin.place).map(
      (use): Idea => ({
        origin,
        use,
        score: origin.weight * use.appeal * timeliness(use, origin, source.node) * news(use, origin, source),
      }),
    ),
  );
  const links: Link[] = [];
  // Filling an idea can only lower its score, so only the leader ever needs filling.
  for (let tries = 0; links.length < limit && tries < MAX_TRIES; tries++) {
    const best = ideas.reduce<Idea | undefined>(
      (top, idea) => (idea.score > (top?.score ?? 0) ? idea : top),
      undefined,
    );
    if (!best) break;
    if (!best.filling) {
      best.filling = fill(best, source);
      best.score *= best.filling ? ease(best.use, best.filling) : 0;
      continue;
    }
    links.push(linkTo("success", best.use.target, best.filling, reason(best, source.node)));
    ideas = ideas.filter(({ use }) => use.target !== best.use.target);
    for (const idea of ideas) idea.score *= novelty(idea, best);
  }
  return links;
}

/** How the call just made changes what is wanted. */
function timeliness({ move, target, thing }: Use, { holding }: Origin, source: Node): number {
  const { role, thing: subject } = source.endpoint;
  if (target === source) return 0;
  const isSubject = thing === subject && (holding?.depth ?? 0) === 0;
  if (role === "get" && isSubject && move === "see") return holding && source.anchors.length === 0 ? 0.2 : 0;
  // A thing that was just made has nothing in it yet.
  if (role === "create" && isSubject && holding) return move === "see" ? 2 : move === "explore" ? 0.4 : 1;
  const isCounterpart =
    target.place === source.place && (target.endpoint.risk === "read") !== (source.endpoint.risk === "read");
  if (isCounterpart && !holding) return role === "get" ? 1 : 1.4;
  const isPassing = (holding?.depth ?? 0) > 0;
  if (!isPassing || move === "see") return 1;
  return move === "change" ? 0.4 : 0.8;
}

/** A part that the answer lists needs no call, and one that it only counts asks for one. */
function news({ move, target, thing }: Use, origin: Origin, { holdings, schemas }: Source): number {
  const holding = origin.holding ?? holdings.find((held) => held.thing === thing && held.depth === 0);
  const part = target.outline.wording.steps.at(-1)?.words.join("_") ?? "";
  const shown = (move === "explore" || move === "add") && own(holding?.properties, part);
  if (!shown) return 1;
  const kind = kindOf(shown, schemas);
  return kind === "number" ? 1.2 : kind === "list" ? 0.7 : 1;
}

function fill({ origin: { holding }, use: { anchor, target } }: Idea, source: Source): Filling | undefined {
  const start = holding
    ? fromHolding(holding, anchor, target, source.schemas)
    : fromRequest(anchor, target, source);
  return start && completed(start, target, source);
}

/** Less for each argument that is left to the model, and much less for an ID that it would have to find. */
function ease({ anchor, target }: Use, filling: Filling): number {
  return openSlots(filling, target).reduce((left, { things, step }) => {
    // An ID means nothing outside the owner that it was issued in.
    if (anchor.step && step && things.length > 0) return 0;
    return left * (things.length > 0 || step ? 0.5 : 0.95);
  }, 1);
}

/** What is like a link already chosen counts for less, so that the first few differ. */
function novelty(idea: Idea, chosen: Idea): number {
  if (idea.origin.thing !== chosen.origin.thing) return 1;
  if (idea.use.move !== chosen.use.move) return 0.95;
  const isRepeat =
    idea.use.move === "see" || idea.use.target.endpoint.thing === chosen.use.target.endpoint.thing;
  return isRepeat && idea.use.move !== "act" ? 0.3 : 0.75;
}

function reason({ origin: { thing, holding }, use: { target } }: Idea, { endpoint }: Node): string {
  const isOneOfMany = holding !== undefined && endpoint.role === "list";
  return isOneOfMany ? `${purposeOf(target)} For the first ${thing}, or any above.` : purposeOf(target);
}

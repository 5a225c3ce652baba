import type { Link } from "../../runtime/plan/endpoint.js";
import {
  complete,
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
import { relevance } from "./relevance.js";
import type { Use } from "./uses.js";

const MAX_TRIES = 24;
/** Below this, no hint is better. */
const MIN_SCORE = 0.08;
/** Of a thing that the answer only mentions, no more uses than this can come first. */
const USES_IN_PASSING = 3;

interface Idea {
  origin: Origin;
  use: Use;
  score: number;
  filling: Filling | undefined;
}

/** What a person would do next with the things in a call and its answer, best first. */
export function onwardLinks(source: Source, graph: Graph, limit: number): Link[] {
  const ideas = ideasOf(source, graph);
  const links: Link[] = [];
  // Filling an idea can only lower its score, so only the leader ever needs filling.
  for (let tries = 0; links.length < limit && tries < MAX_TRIES + limit; tries++) {
    const best = leader(ideas);
    if (!best) break;
    if (best.filling) {
      links.push(linkTo("success", best.use.target, best.filling, reason(best, source.node)));
      for (const idea of ideas) idea.score *= novelty(idea, best);
    } else {
      best.filling = fill(best, source);
      best.score *= best.filling ? ease(best.use, best.filling) : 0;
    }
  }
  return links;
}

function ideasOf(source: Source, graph: Graph): Idea[] {
  const ideas: Idea[] = [];
  for (const origin of originsOf(source, graph)) {
    const uses = graph.usesOf(origin.resource, origin.place);
    for (const use of origin.holding?.depth ? uses.slice(0, USES_IN_PASSING) : uses) {
      const score = origin.weight * use.appeal * relevance(use, origin, source);
      if (score > 0) ideas.push({ origin, use, score, filling: undefined });
    }
  }
  return ideas;
}

function leader(ideas: Idea[]): Idea | undefined {
  let best: Idea | undefined;
  for (const idea of ideas) if (idea.score > (best?.score ?? MIN_SCORE)) best = idea;
  return best;
}

function fill({ origin: { holding }, use: { anchor, target } }: Idea, source: Source): Filling | undefined {
  const start = holding ? fromHolding(holding, anchor, target, source.schemas) : fromRequest(anchor, source);
  return start && complete(start, target, source, anchor);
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
function novelty({ use }: Idea, { use: chosen }: Idea): number {
  if (use.target === chosen.target) return 0;
  if (use.resource !== chosen.resource) return 1;
  if (use.move !== chosen.move) return 0.95;
  const isRepeat = use.move === "see" || use.target.endpoint.resource === chosen.target.endpoint.resource;
  return isRepeat && use.move !== "act" ? 0.3 : 0.75;
}

function reason({ origin: { resource, holding }, use: { target } }: Idea, { endpoint }: Node): string {
  const isOneOfMany = holding !== undefined && endpoint.role === "list";
  return isOneOfMany ? `${purposeOf(target)} For the first ${resource}, or any above.` : purposeOf(target);
}

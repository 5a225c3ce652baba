import { obscurity } from "../../infer/links/ranked-resources.js";
import { groupBy, sortByScore } from "../../infer/text/collections.js";
import type { Api } from "../../openapi/api.js";
import {
  type Candidate,
  type Intent,
  isProbe,
  namesResource,
  reads,
  searchesEverything,
} from "./candidate.js";
import { importanceOfThings, isBackstage, isOwner } from "./importance.js";
import { appealIn } from "./score.js";

export interface Ranking {
  /** The most deserving of a tool first. */
  leading: Candidate[];
  /** The most wanted first, as a part or an action in another's tool. */
  joining: Candidate[];
}

interface Valued {
  one: Candidate;
  value: number;
}

const WORTH: Record<Intent, number> = { find: 1, get: 1, create: 0.85, change: 0.72, remove: 0.42 };
/** Each read makes the next one worth a little less, and so does each write, so that a server can do both. */
const SATIETY = 0.95;
/** What holds more kinds of thing than this, as an account does, is mostly a way to what it holds. */
const FEW_KINDS = 15;
const CHIEF_THINGS = 3;

export function rank(candidates: Candidate[], api: Api): Ranking {
  const importances = importanceOfThings(api, candidates);
  const importanceOf = (resource = ""): number => importances.get(resource) ?? 1;
  const valued = valuesOf(candidates, importanceOf);
  const sated = (all: Valued[]): Valued[] =>
    byValue(all).map(({ one, value }, place) => ({ one, value: value * SATIETY ** Math.min(place, 20) }));
  const reading = sated(valued.filter(({ one }) => reads(one)));
  // A thing gets no tool that changes it before one that shows it.
  const bestRead = new Map(reading.toReversed().map(({ one, value }) => [one.resource, value]));
  const writing = sated(valued.filter(({ one }) => !reads(one))).map(({ one, value }) => ({
    one,
    value: one.intent === "create" ? value : Math.min(value, bestRead.get(one.resource) ?? value),
  }));
  return {
    leading: byValue([...reading, ...writing]).map(({ one }) => one),
    joining: sortByScore(candidates, appealIn(candidates, importanceOf, api.schemas)),
  };
}

const byValue = (all: Valued[]): Valued[] => sortByScore(all, ({ value }) => value);

/** Of the operations that do one job, the plainest has the job's worth and the others a fraction of it. */
function valuesOf(candidates: Candidate[], importanceOf: (resource?: string) => number): Valued[] {
  const hosted = groupBy(candidates, ({ parent, endpoint }) =>
    parent && parent !== endpoint.resource ? [parent] : [],
  );
  const readable = new Set(candidates.filter(reads).map(({ resource }) => resource));
  // However far the first things are ahead, the next can be found and seen before those get their rarer tools.
  const chief = sortByScore(
    [...readable].filter((resource) => !isOwner(resource)),
    importanceOf,
  ).slice(0, CHIEF_THINGS);
  const chiefFloor = importanceOf(chief[1]) * 0.8;
  const fitness = (one: Candidate): number =>
    plainness(one) +
    Math.log(importanceOf(one.parent === one.resource ? one.endpoint.resource : one.parent)) / 3;

  return [...groupBy(candidates, ({ resource, intent }) => [`${intent} ${resource}`]).values()].flatMap(
    (rivals) => {
      const resource = rivals[0]?.resource ?? "";
      const kinds = new Set(hosted.get(resource)?.map(({ endpoint }) => endpoint.resource)).size;
      return sortByScore(rivals, fitness).map((one, place) => {
        if (place === 0 && searchesEverything(one)) return { one, value: Number.MAX_SAFE_INTEGER };
        // What cannot be read is all in its write, as a translation is, unless it is only a scope for others.
        const asUnread = readable.has(resource) || !one.atHome ? 1 : kinds > 1 ? 0.6 : 1.3;
        const share = place === 0 ? 1 : 0.3 + 0.1 / place;
        const importance = Math.max(
          importanceOf(resource),
          place === 0 && reads(one) && chief.includes(resource) ? chiefFloor : 0,
        );
        return { one, value: importance * worthOf(one, kinds, rivals.length) * asUnread * share };
      });
    },
  );
}

function plainness(one: Candidate): number {
  const { endpoint, info, intent, resource, parent, atHome, searches } = one;
  const merits = [
    atHome && 2.5,
    (parent === resource) !== (intent === "find" || intent === "create") && 1.5,
    searches && 1.5,
    endpoint.role !== "act" && !info.wording.pathVerb?.after.length && 1.5,
    endpoint.method === "PATCH" && 0.2,
    reads(one) !== (endpoint.method === "GET") && -2,
    isBackstage(one) && -3,
  ];
  return merits.reduce((sum: number, merit) => sum + (merit || 0), -obscurity(endpoint));
}

/** `kinds` counts the kinds of thing that its thing holds, and `rivals` the operations with its job. */
function worthOf(one: Candidate, kinds: number, rivals: number): number {
  const { endpoint, intent, resource, parent, atHome, searches } = one;
  const asContainer = Math.min(1, FEW_KINDS / kinds);
  const base = WORTH[intent] * (isBackstage(one) || isProbe(one) ? 0.6 : 1);
  if (intent === "find") {
    const filters = Object.values(endpoint.fields).filter((field) => field.in !== "path").length;
    return base * (parent === resource ? 0.6 : 1) * asContainer ** (searches || filters > 2 ? 0.4 : 0.7);
  }
  // Without parts, one thing says little that a list of them does not.
  if (intent === "get") return base * asContainer ** 0.45 * (kinds > 0 || !one.identified ? 1 : 0.8);
  const breadth = intent === "change" ? Math.min(rivals, 8) ** 0.12 : 1;
  const isPlain = intent === "create" ? parent !== resource && (atHome || namesResource(one)) : atHome;
  return base * asContainer ** 0.8 * breadth * (isPlain ? 1 : 0.6);
}

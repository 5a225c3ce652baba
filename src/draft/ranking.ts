import { groupBy, ranked } from "../infer/collections.js";
import { obscurity } from "../infer/things.js";
import type { Api } from "../openapi/api.js";
import { type Candidate, type Intent, namesThing, reads, searchesEverything } from "./candidates.js";
import { familiarityOf, importanceOfThings, isBackstage } from "./importance.js";

export interface Ranking {
  /** The most deserving of a tool first. */
  leading: Candidate[];
  /** The most wanted first, as a part or an action in another's tool. */
  joining: Candidate[];
}

const WORTH: Record<Intent, number> = { find: 1, get: 1, create: 0.85, change: 0.72, remove: 0.42 };
/** Each read makes the next one worth a little less, and so does each write, so that a server can do both. */
const SATIETY = 0.95;

export function rank(candidates: Candidate[], api: Api): Ranking {
  const importances = importanceOfThings(api, candidates);
  const importanceOf = (thing = ""): number => importances.get(thing) ?? 1;
  const held = new Map(
    [...groupBy(candidates, ({ host }) => (host ? [host] : []))].map(([host, all]) => [
      host,
      new Set(all.map(({ endpoint }) => endpoint.thing).filter((thing) => thing !== host)).size,
    ]),
  );
  // Where a thing cannot be read, as a translation cannot, the write is all there is to it.
  const readable = new Set(candidates.filter(reads).map(({ thing }) => thing));
  const fitness = (one: Candidate): number =>
    plainness(one) + Math.log(importanceOf(one.host === one.thing ? one.endpoint.thing : one.host)) / 3;

  const valued = [...groupBy(candidates, ({ thing, intent }) => [`${intent} ${thing}`]).values()].flatMap(
    (rivals) =>
      ranked(rivals, fitness).map((one, place) => {
        const worth =
          importanceOf(one.thing) *
          (readable.has(one.thing) || !one.atHome ? 1 : 1.3) *
          worthOf(one, held.get(one.thing) ?? 0, rivals.length);
        const value = place === 0 ? worth : worth * (0.3 + 0.1 / place);
        return { one, value: place === 0 && searchesEverything(one) ? Number.MAX_VALUE : value };
      }),
  );
  const sated = [true, false].flatMap((reading) =>
    ranked(
      valued.filter(({ one }) => reads(one) === reading),
      ({ value }) => value,
    ).map(({ one, value }, place) => ({ one, value: value * SATIETY ** Math.min(place, 20) })),
  );
  const places = groupBy(candidates, ({ outline }) => [outline.wording.steps.at(-1)?.place ?? ""]);
  const appeal = (one: Candidate): number => {
    const tail = one.outline.wording.steps.at(-1);
    const isOwn = one.endpoint.thing === one.host;
    const neighbours = places.get(tail?.place ?? "")?.length ?? 1;
    const noun = isOwn && reads(one) ? 1 : Math.log(importanceOf(one.endpoint.thing));
    return (
      noun +
      Math.log(neighbours) / 4 +
      Math.log(familiarityOf(tail?.words.join(" ") ?? "")) * 2 -
      obscurity(one.endpoint) / 2 -
      (isBackstage(one) ? 2 : 0)
    );
  };
  return {
    leading: ranked(sated, ({ value }) => value).map(({ one }) => one),
    joining: ranked(candidates, appeal),
  };
}

/** Which of a thing's operations with one intent is the one that people mean. */
function plainness(one: Candidate): number {
  const { endpoint, outline, intent, thing, host, atHome, searches } = one;
  const takesOwnId = host === thing;
  const merits = [
    atHome && 2.5,
    takesOwnId !== (intent === "find" || intent === "create") && 1.5,
    searches && 1.5,
    endpoint.role !== "act" && !outline.wording.ofPath?.after.length && 1.5,
    endpoint.method === "PATCH" && 0.2,
    reads(one) !== (endpoint.method === "GET") && -2,
    isBackstage(one) && -3,
  ];
  return merits.reduce((sum: number, merit) => sum + (merit || 0), -obscurity(endpoint));
}

/** `held` counts the kinds of thing that its thing holds, and `rivals` the operations with its intent. */
function worthOf(one: Candidate, held: number, rivals: number): number {
  const { endpoint, intent, thing, host, atHome, searches } = one;
  // What holds much of an API, as an account does, is mostly a way to what it holds.
  const asContainer = Math.min(1, 15 / held);
  const base = WORTH[intent] * (isBackstage(one) ? 0.6 : 1);
  if (intent === "find") {
    const filters = Object.values(endpoint.fields).filter((field) => field.in !== "path").length;
    return base * (host === thing ? 0.6 : 1) * asContainer ** (searches || filters > 2 ? 0.4 : 0.7);
  }
  // Without parts, one thing says little that a list of them does not.
  if (intent === "get") return base * asContainer ** 0.45 * (held > 0 ? 1 : 0.8);
  const breadth = intent === "change" ? Math.min(rivals, 8) ** 0.12 : 1;
  const isPlain = intent === "create" ? host !== thing && (atHome || namesThing(one)) : atHome;
  return base * asContainer ** 0.8 * breadth * (isPlain ? 1 : 0.6);
}

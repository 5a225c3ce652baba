import { groupBy, ranked } from "../infer/collections.js";
import { type Outline, outlinesOf } from "../infer/outline.js";
import { findThings, obscurity } from "../infer/things.js";
import type { Api } from "../openapi/api.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import { importanceIn, isBackstage } from "./importance.js";

/** What a person wants, in the order that a draft lists its tools. */
export const INTENTS = ["find", "get", "create", "change", "remove"] as const;
export type Intent = (typeof INTENTS)[number];

/** An operation that could have a listed tool. */
export interface Candidate {
  endpoint: Endpoint;
  outline: Outline;
  intent: Intent;
  /** The thing of which it needs one: an issue for `/issues/{number}` and for `/issues/{number}/labels`. */
  host?: string;
  /** It is where its thing lives, as `/tracks/{id}` is and `/me/tracks` is not. */
  atHome: boolean;
  searches: boolean;
  /** How much its thing matters. */
  importance: number;
  /** How much it deserves a tool. */
  value: number;
}

const WORTH: Record<Intent, number> = { find: 0.95, get: 1, create: 0.85, change: 0.85, remove: 0.5 };

/** The operations that are not deprecated, the most deserving first. */
export function candidatesOf(api: Api, endpoints: Endpoint[]): Candidate[] {
  const outlines = new Map(outlinesOf(api).map((outline) => [outline.operation.id, outline]));
  const described = endpoints.flatMap((endpoint) => {
    const outline = outlines.get(endpoint.id);
    return outline && !outline.operation.deprecated ? [describe(endpoint, outline)] : [];
  });
  const byThing = groupBy(described, ({ endpoint }) => [endpoint.thing]);
  const hosted = groupBy(described, ({ host }) => (host ? [host] : []));
  const importanceOf = importanceIn(api);

  const candidates = findThings(api).flatMap((thing) => {
    const own = settle(byThing.get(thing.name) ?? []);
    if (own.length === 0) return [];
    const importance = importanceOf(thing, own);
    const held = new Set(hosted.get(thing.name)?.map(({ endpoint }) => endpoint.thing)).size;
    return [...groupBy(own, ({ intent }) => [intent]).values()].flatMap((rivals) =>
      ranked(rivals, plainness).map((one, rank) => ({
        ...one,
        importance,
        value: importance * worthOf(one, held) * (rank === 0 ? 1 : 0.5 + 0.1 / rank),
      })),
    );
  });
  const top = candidates.reduce((most, { value }) => Math.max(most, value), 0);
  return ranked(
    candidates.map((one) => (searchesEverything(one) ? { ...one, value: top } : one)),
    ({ value }) => value,
  );
}

type Described = Omit<Candidate, "value">;

function describe(endpoint: Endpoint, outline: Outline): Described {
  const { steps, ofId } = outline.wording;
  const intent = intentOf(endpoint);
  const searches =
    intent === "find" && (ofId?.word === "search" || steps.some(({ words }) => words.includes("search")));
  return { endpoint, outline, intent, host: hostOf(endpoint), atHome: false, searches, importance: 0 };
}

function intentOf({ role, risk }: Endpoint): Intent {
  if (risk === "destructive") return "remove";
  if (role === "list") return "find";
  if (role === "get" || risk === "read") return "get";
  return role === "create" ? "create" : "change";
}

function hostOf({ fields, path, thing }: Endpoint): string | undefined {
  const ids = Object.values(fields).filter((field) => field.thing);
  const inPath = ranked(
    ids.filter((field) => field.in === "path"),
    ({ name }) => path.indexOf(`{${name}}`),
  );
  const own = ids.find((field) => field.thing === thing);
  return (inPath[0] ?? own ?? ids.find(({ required }) => required))?.thing;
}

/** Marks the operations at the place where one of the thing is fetched by its ID, or else at its plainest. */
function settle(own: Described[]): Described[] {
  const [anchor] = ranked(
    own,
    (one) => (one.host === one.endpoint.thing ? 3 : 0) + (one.intent === "get" ? 1 : 0) + plainness(one),
  );
  const home = anchor?.outline.subject.step?.place;
  return own.map((one) => ({ ...one, atHome: one.outline.subject.step?.place === home }));
}

function plainness({ endpoint, outline, intent, host, atHome, searches }: Described): number {
  const takesOwnId = host === endpoint.thing;
  const fits = intent === "find" || intent === "create" ? !takesOwnId : takesOwnId;
  const isStandard = endpoint.role !== "act" && (outline.wording.ofPath?.after.length ?? 0) === 0;
  const merits = [atHome && 2.5, fits && 1.5, searches && 1, isStandard && 0.75, isBackstage(outline) && -2];
  return merits.reduce((sum: number, merit) => sum + (merit || 0), -obscurity(endpoint));
}

/** `held` counts the kinds of thing that its thing holds. */
function worthOf({ endpoint, intent, atHome, searches }: Described, held: number): number {
  const filters = Object.values(endpoint.fields).filter((field) => field.in !== "path").length;
  // What holds most of an API, as an account does, is often looked at and seldom made or changed.
  const asContainer = 1 / (1 + held / 40);
  if (intent === "find") return WORTH.find * (searches || filters > 2 ? 1 : asContainer);
  if (intent === "get") return WORTH.get * Math.sqrt(asContainer);
  return WORTH[intent] * asContainer * (atHome || intent === "create" ? 1 : 0.75);
}

/** The API's own front door, such as `GET /search`. */
const searchesEverything = ({ outline: { wording } }: Described): boolean =>
  wording.steps.length === 1 && wording.steps[0]?.words.join() === "search";

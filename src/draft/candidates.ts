import { groupBy, ranked } from "../infer/collections.js";
import { isWordFor } from "../infer/keys.js";
import { memoizeText } from "../infer/memoize.js";
import { isPlural, nounOf } from "../infer/nouns.js";
import { type Outline, outlinesOf } from "../infer/outline.js";
import { obscurity } from "../infer/things.js";
import type { Api } from "../openapi/api.js";
import { pickBy } from "../runtime/json.js";
import type { Endpoint, Field } from "../runtime/plan/endpoint.js";

/** What a person wants, in the order that a draft lists its tools. */
export const INTENTS = ["find", "get", "create", "change", "remove"] as const;
export type Intent = (typeof INTENTS)[number];

/** An operation that could have a listed tool, as a person would see it. */
export interface Candidate {
  endpoint: Endpoint;
  outline: Outline;
  intent: Intent;
  /** What its tool would be about. Adding a label to an issue changes the issue. */
  thing: string;
  /** The thing of which it needs one: an issue for `/issues/{number}` and for `/issues/{number}/labels`. */
  host?: string;
  /** It is where `thing` lives, as `/tracks/{id}` is and `/me/tracks` is not. */
  atHome: boolean;
  /** Some operation takes one `thing` by its ID. */
  identified: boolean;
  searches: boolean;
}

export const reads = ({ intent }: Pick<Candidate, "intent">): boolean =>
  intent === "find" || intent === "get";

/** Whether its path calls its thing by name, in full or for short. */
export const namesThing = ({ outline, endpoint }: Candidate): boolean =>
  isWordFor(outline.subject.noun, endpoint.thing);

/** The API's own front door, such as `GET /search`. */
export const searchesEverything = ({ outline: { wording } }: Candidate): boolean =>
  wording.steps.length === 1 && wording.steps[0]?.words.join() === "search";

/** One of the usual five on a thing that has IDs, for which a verb and the thing's name say it all. */
export const isStandard = ({
  atHome,
  identified,
  endpoint,
  outline,
  intent,
  host,
  thing,
}: Candidate): boolean =>
  intent === "find"
    ? host !== thing && (identified || (atHome && isPlural(outline.wording.steps.at(-1)?.words.at(-1))))
    : atHome && identified && endpoint.role !== "act" && !outline.subject.isAction;

/** The operations that are not deprecated. */
export function candidatesOf(api: Api, endpoints: Endpoint[], credentials: string[]): Candidate[] {
  const outlines = new Map(outlinesOf(api).map((outline) => [outline.operation.id, outline]));
  const isTelling = tellingFields(endpoints, credentials);
  const all = endpoints.flatMap((endpoint) => {
    const outline = outlines.get(endpoint.id);
    if (!outline || outline.operation.deprecated) return [];
    return [candidateOf({ ...endpoint, fields: pickBy(endpoint.fields, isTelling) }, outline)];
  });
  const homes = new Map(
    [...groupBy(all, ({ thing }) => [thing])].map(([thing, own]) => [thing, homeOf(own)]),
  );
  const identified = new Set(all.flatMap(({ host, thing }) => (host === thing ? [thing] : [])));
  return all.map((one) => {
    const { thing, intent, outline } = one;
    const atHome = outline.subject.step?.place === homes.get(thing);
    const holder =
      reads(one) || (atHome && identified.has(thing)) || makes(one, identified) ? undefined : holderOf(one);
    if (holder === undefined || !identified.has(holder))
      return { ...one, atHome, identified: identified.has(thing) };
    return {
      ...one,
      thing: holder,
      host: holder,
      identified: true,
      intent: intent === "create" ? "change" : intent,
    };
  });
}

/** Credentials are no arguments, and an option that nearly every read and write takes says nothing of any. */
function tellingFields(endpoints: Endpoint[], credentials: string[]): (field: Field) => boolean {
  const takers = groupBy(endpoints, ({ fields }) => Object.values(fields).map(({ name }) => name));
  const isUsual = memoizeText((name) => {
    const taking = takers.get(name) ?? [];
    return (
      taking.length >= Math.max(5, endpoints.length * 0.8) && new Set(taking.map(({ role }) => role)).size > 1
    );
  });
  return ({ name, required, thing }) =>
    !credentials.includes(name) && Boolean(required || thing || !isUsual(name));
}

function candidateOf(endpoint: Endpoint, outline: Outline): Candidate {
  const { thing, fields } = endpoint;
  const { steps, ofId } = outline.wording;
  const intent = intentOf(endpoint);
  const searches =
    intent === "find" && (ofId?.word === "search" || steps.some(({ words }) => words.includes("search")));
  const ids = Object.values(fields).filter((field) => field.thing);
  const own = ids.find((field) => field.thing === thing && (field.required || intent !== "find"));
  const other = ids.find(
    (field) =>
      field.required || steps.some(({ words }) => field.thing !== thing && nounOf(words) === field.thing),
  );
  const host = thingsInPath(endpoint)[0] ?? (own ?? other)?.thing;
  return { endpoint, outline, intent, thing, host, atHome: false, identified: false, searches };
}

function intentOf({ role, risk }: Endpoint): Intent {
  if (risk === "destructive") return "remove";
  if (role === "list") return "find";
  if (role === "get" || risk === "read") return "get";
  return role === "create" ? "create" : "change";
}

/** The things whose IDs are in the path, the last first. */
function thingsInPath({ fields, path }: Endpoint): string[] {
  const inPath = Object.values(fields).filter((field) => field.in === "path");
  return ranked(inPath, ({ name }) => path.indexOf(`{${name}}`)).flatMap(({ thing }) => thing ?? []);
}

/** The nearest thing above its own in the path. */
function holderOf({ endpoint, outline }: Candidate): string | undefined {
  const inner = outline.subject.step?.parameters ?? [];
  const fields = pickBy(endpoint.fields, ({ name }) => !inner.includes(name));
  return thingsInPath({ ...endpoint, fields }).find((thing) => thing !== endpoint.thing);
}

/** Whether it works on a thing in its own right, and does not just link one to another or set a part. */
function makes({ intent, thing, endpoint, outline }: Candidate, identified: Set<string>): boolean {
  const { ofSummary, ofId } = outline.wording;
  const links = Object.values(endpoint.fields).some((field) => field.thing === thing);
  if (intent !== "create" || links) return false;
  const verb = (ofSummary ?? ofId)?.word;
  return verb === "create" || (identified.has(thing) && verb !== "add");
}

/** The place where one of a thing is fetched by its ID, or else its plainest. */
function homeOf(own: Candidate[]): string | undefined {
  const [anchor] = ranked(
    own,
    ({ host, thing, intent, endpoint }) =>
      (host === thing ? 3 : 0) + (intent === "get" ? 1.5 : 0) - obscurity(endpoint),
  );
  return anchor?.outline.subject.step?.place;
}

import { obscurity } from "../../infer/links/ranked-resources.js";
import { type Outline, outlinesOf } from "../../infer/operations/operation-info.js";
import { groupBy, ranked } from "../../infer/text/collections.js";
import { memoizeText } from "../../infer/text/memoize.js";
import { nounOf } from "../../infer/text/nouns.js";
import type { Api } from "../../openapi/api.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { pickBy } from "../../runtime/text/json.js";
import type { Candidate, Intent } from "./candidate.js";
import { thingsInPath, withHolders } from "./parents.js";

/** What one operation says of itself. The rest of a candidate shows only beside the others. */
type Sketch = Omit<Candidate, "atHome" | "identified" | "summarised">;

/** The operations that are not deprecated. `credentials` names the parameters that a model never gives. */
export function findCandidates(api: Api, endpoints: Endpoint[], credentials: string[]): Candidate[] {
  const outlines = new Map(outlinesOf(api).map((outline) => [outline.operation.id, outline]));
  const isTelling = tellingFields(endpoints, credentials);
  const sketches = endpoints.flatMap((endpoint) => {
    const outline = outlines.get(endpoint.id);
    if (!outline || outline.operation.deprecated) return [];
    return [sketchOf({ ...endpoint, fields: pickBy(endpoint.fields, isTelling) }, outline)];
  });
  const byThing = groupBy(sketches, ({ thing }) => [thing]);
  const bySummary = groupBy(sketches, ({ outline }) => [outline.wording.summary]);
  const homes = new Map([...byThing].map(([thing, own]) => [thing, homeOf(own)]));
  const isIdentified = memoizeText(
    (thing) => byThing.get(thing)?.some(({ host }) => host === thing) ?? false,
  );
  const isParticular = memoizeText(
    (summary) => new Set(bySummary.get(summary)?.map(({ thing }) => thing)).size === 1,
  );
  return withHolders(
    sketches.map((sketch) => ({
      ...sketch,
      atHome: sketch.outline.subject.step?.place === homes.get(sketch.thing),
      identified: isIdentified(sketch.thing),
      summarised: sketch.outline.wording.summary !== "" && isParticular(sketch.outline.wording.summary),
    })),
  );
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

function sketchOf(endpoint: Endpoint, outline: Outline): Sketch {
  const { thing, fields } = endpoint;
  const { steps, ofId } = outline.wording;
  const intent = intentOf(endpoint);
  const searches =
    intent === "find" && (ofId?.word === "search" || steps.some(({ words }) => words.includes("search")));
  const ids = Object.values(fields).filter((field) => field.thing);
  const own = ids.find((field) => field.thing === thing && (field.required || intent !== "find"));
  // Some specs mark nothing as required, but `conversations.history` still needs a conversation.
  const other = ids.find(
    (field) =>
      field.required || (field.thing !== thing && steps.some(({ words }) => nounOf(words) === field.thing)),
  );
  return {
    endpoint,
    outline,
    intent,
    thing,
    host: thingsInPath(endpoint)[0] ?? (own ?? other)?.thing,
    searches,
  };
}

function intentOf({ role, risk }: Endpoint): Intent {
  if (risk === "destructive") return "remove";
  if (role === "list") return "find";
  if (role === "get" || risk === "read") return "get";
  return role === "create" ? "create" : "change";
}

/** The place where one of a thing is fetched by its ID, or else its plainest. */
function homeOf(own: Sketch[]): string | undefined {
  const [anchor] = ranked(
    own,
    ({ host, thing, intent, endpoint }) =>
      (host === thing ? 3 : 0) + (intent === "get" ? 1.5 : 0) - obscurity(endpoint),
  );
  return anchor?.outline.subject.step?.place;
}

import { obscurity } from "../../infer/links/ranked-resources.js";
import { inferOperations, type OperationInfo } from "../../infer/operations/operation-info.js";
import { groupBy, sortByScore } from "../../infer/text/collections.js";
import { memoizeText } from "../../infer/text/memoize.js";
import { extractNoun } from "../../infer/text/nouns.js";
import type { Api } from "../../openapi/api.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { pickBy } from "../../runtime/text/json.js";
import type { Candidate, Intent } from "./candidate.js";
import { thingsInPath, withHolders } from "./parents.js";

/** What one operation says of itself. The rest of a candidate shows only beside the others. */
type Sketch = Omit<Candidate, "atHome" | "identified" | "summarised">;

/** The operations that are not deprecated. `credentials` names the parameters that a model never gives. */
export function findCandidates(api: Api, endpoints: Endpoint[], credentials: string[]): Candidate[] {
  const outlines = new Map(inferOperations(api).map((info) => [info.operation.id, info]));
  const isTelling = tellingFields(endpoints, credentials);
  const sketches = endpoints.flatMap((endpoint) => {
    const info = outlines.get(endpoint.id);
    if (!info || info.operation.deprecated) return [];
    return [sketchOf({ ...endpoint, fields: pickBy(endpoint.fields, isTelling) }, info)];
  });
  const byThing = groupBy(sketches, ({ resource }) => [resource]);
  const bySummary = groupBy(sketches, ({ info }) => [info.wording.summary]);
  const homes = new Map([...byThing].map(([resource, own]) => [resource, homeOf(own)]));
  const isIdentified = memoizeText(
    (resource) => byThing.get(resource)?.some(({ parent }) => parent === resource) ?? false,
  );
  const isParticular = memoizeText(
    (summary) => new Set(bySummary.get(summary)?.map(({ resource }) => resource)).size === 1,
  );
  return withHolders(
    sketches.map((sketch) => ({
      ...sketch,
      atHome: sketch.info.subject.segment?.place === homes.get(sketch.resource),
      identified: isIdentified(sketch.resource),
      summarised: sketch.info.wording.summary !== "" && isParticular(sketch.info.wording.summary),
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
  return ({ name, required, resource }) =>
    !credentials.includes(name) && Boolean(required || resource || !isUsual(name));
}

function sketchOf(endpoint: Endpoint, info: OperationInfo): Sketch {
  const { resource, fields } = endpoint;
  const { segments, idVerb } = info.wording;
  const intent = intentOf(endpoint);
  const searches =
    intent === "find" &&
    (idVerb?.word === "search" || segments.some(({ words }) => words.includes("search")));
  const ids = Object.values(fields).filter((field) => field.resource);
  const own = ids.find((field) => field.resource === resource && (field.required || intent !== "find"));
  // Some specs mark nothing as required, but `conversations.history` still needs a conversation.
  const other = ids.find(
    (field) =>
      field.required ||
      (field.resource !== resource && segments.some(({ words }) => extractNoun(words) === field.resource)),
  );
  return {
    endpoint,
    info,
    intent,
    resource,
    parent: thingsInPath(endpoint)[0] ?? (own ?? other)?.resource,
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
  const [anchor] = sortByScore(
    own,
    ({ parent, resource, intent, endpoint }) =>
      (parent === resource ? 3 : 0) + (intent === "get" ? 1.5 : 0) - obscurity(endpoint),
  );
  return anchor?.info.subject.segment?.place;
}

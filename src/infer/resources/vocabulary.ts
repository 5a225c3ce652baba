import type { Api } from "../../openapi/api.js";
import type { Schema } from "../../runtime/plan/schema.js";
import { findMostCommon, groupBy } from "../../runtime/text/collections.js";
import { memoize, memoizeText } from "../../runtime/text/memoize.js";
import { inferOperations, type OperationInfo } from "../operations/operation-info.js";
import type { PathSegment } from "../operations/path-segments.js";
import { type Properties, propertiesIn } from "../responses/shapes.js";
import { ASKS_WHETHER } from "../text/lexicon.js";
import { extractNoun, isPlural, mentions, splitWords, squash, wordSet } from "../text/nouns.js";
import { hasKey } from "./keys.js";
import { findNamespaceNouns } from "./namespaces.js";
import { createPropertyMatcher, measureOverlap } from "./property-match.js";
import { findResponseNoun, findSchemaNoun, fullName } from "./schema-nouns.js";

/** One name for each of an API's resources, whichever word a path, schema or field uses for it. */
export interface Vocabulary {
  /** The resource that an operation is about. */
  nameOperation(info: OperationInfo): string;
  /** The resource that a segment of a path names. */
  nameSegment(step: PathSegment, previous?: PathSegment): string;
  /** This and the next two find only resources that can be fetched or listed. */
  findByNoun(noun: string): string | undefined;
  /** Also finds a noun that follows a word for its role, as in "parent comment". */
  findByRole(noun: string): string | undefined;
  findBySchema(schema: Schema): string | undefined;
  /** For a schema whose name says nothing. `noun` is the word that the path or the response has for it. */
  findByProperties(schema: Schema, noun: readonly string[]): string | undefined;
  /** The properties that the read of one of them returns, if the spec says. */
  getProperties(resource: string): Properties | undefined;
  /** Whether one of them can be fetched by its ID. */
  isFetched(resource: string): boolean;
}

const SELF = wordSet("me self myself whoami");
const PART =
  /^(parent|child|sub|source|target|destination|from|to|new|old|head|base|default|primary|seed|filter|add|remove|include|exclude|\w{3,}ed) /;
const GENERIC_KEY = /^(data|result|item|response|value)$/;
/** Words that choose some of a collection: `/movies/trending` lists movies. */
const SELECTION =
  /^(all|top|new|newest|latest|recent|popular|trending|upcoming|current|random|similar|related|active|mine|\w{2,}[^e]ed)$/;
/** Words that say how a list is found, and nothing of what it holds. */
const LOOKUP = /^(search|query|find|lookup|filter|autocomplete)$/;

export const inferVocabulary = memoize((api: Api): Vocabulary => {
  const infos = inferOperations(api);
  const members = infos.filter(fetchesMember);
  const lists = infos.filter(({ role }) => role === "list");
  const rivals = groupBy(members, ({ subject }) => [subject.noun]);
  const isShared = memoizeText(
    (noun) => new Set(rivals.get(noun)?.map(findResponseNoun).filter(Boolean)).size > 1,
  );

  // A schema without a key may be an envelope that all sorts of resources share.
  const returnsKey = ({ item }: OperationInfo): boolean =>
    item !== undefined && hasKey(propertiesIn(item.schema, api.schemas));

  const byPlace = findNamespaceNouns(infos);
  const settle = ({ subject: { segment } }: OperationInfo, resource: string): void => {
    if (segment && !byPlace.has(segment.place)) byPlace.set(segment.place, resource);
  };
  const placed = ({ subject: { segment } }: OperationInfo): string | undefined =>
    segment && byPlace.get(segment.place);
  for (const info of members) settle(info, fullName(info, isShared(info.subject.noun)));

  const named = (info: OperationInfo): string => placed(info) ?? info.subject.noun;
  const pathNoun = ({ subject }: OperationInfo): string => subject.noun;
  // "session" alone is neither of "checkout session" and "login session".
  const isClear = (info: OperationInfo): boolean =>
    !isShared(pathNoun(info)) || !named(info).endsWith(` ${pathNoun(info)}`);
  // Later entries win: a resource's own name over another's short name, and that over a key in a response.
  const byNoun = new Map([
    ...aliases(lists.filter(isClear), pathNoun, named),
    ...aliases(members, keyNoun, named),
    ...aliases(members.filter(isClear), pathNoun, named),
    ...aliases(members, named, named),
  ]);
  const bySchema = aliases(members.filter(returnsKey), findResponseNoun, named);
  const fetched = new Set(members.map(named));

  const findByNoun = (noun: string): string | undefined => byNoun.get(squash(noun));
  function findBySchema(schema: Schema): string | undefined {
    const noun = squash(findSchemaNoun(schema));
    return bySchema.get(noun) ?? byNoun.get(noun);
  }

  const propertiesByResource = new Map<string, Properties>();
  for (const info of members.filter(returnsKey)) {
    const properties = propertiesIn(info.item?.schema ?? {}, api.schemas);
    if (!propertiesByResource.has(named(info))) propertiesByResource.set(named(info), properties);
  }
  const matchProperties = createPropertyMatcher(propertiesByResource);

  function findByProperties(schema: Schema, noun: readonly string[]): string | undefined {
    // `/refunds` that lists a `Refund` is about refunds, however much one looks like a charge.
    const name = findSchemaNoun(schema);
    if (name !== "" && mentions(noun, name)) return undefined;
    const match = matchProperties(propertiesIn(schema, api.schemas));
    // A plural may name a resource of its own, so it takes a closer match than `cast` or `popular` does.
    return match && match.share >= (isPlural(noun.at(-1)) ? 0.85 : 0.45) ? match.resource : undefined;
  }

  /** `/movie/popular` and `/movies/{id}/similar` list movies, unless their rows are plainly something else. */
  function bySelection({ item, role, subject: { segment }, wording }: OperationInfo): string | undefined {
    const previous = segment && wording.segments[wording.segments.indexOf(segment) - 1];
    const resource = previous && byPlace.get(previous.place);
    if (!resource || !fetched.has(resource) || role !== "list") return undefined;
    const rows = propertiesIn(item?.schema ?? {}, api.schemas);
    const known = rows.id && Object.keys(rows).length > 1 ? propertiesByResource.get(resource) : undefined;
    const overlap = known && measureOverlap(rows, known);
    const isChosen = previous.parameters.length === 0 || /^(similar|related)$/.test(segment.words.join());
    if (isChosen && SELECTION.test(segment.words.at(-1) ?? "")) return overlap === 0 ? undefined : resource;
    return isChosen && (overlap ?? 0) >= 0.85 ? resource : undefined;
  }

  /** `events` in another part of the API need not be the "issue event" that can be fetched. */
  function byWords(noun: string, previous?: PathSegment): string {
    if (SELF.has(noun)) return "user";
    const qualified =
      previous?.parameters.length === 0 ? findByNoun(`${previous.words.join(" ")} ${noun}`) : undefined;
    const known = findByNoun(noun);
    return qualified ?? (known && !known.endsWith(` ${noun}`) ? known : noun);
  }

  /** `top-tracks` are tracks, and `releases/latest` and `conversations.history` are what they return. */
  function byResponse(info: OperationInfo): string | undefined {
    const { item, subject, risk, role, wording } = info;
    const { words = [] } = subject.segment ?? {};
    const isSearch = wording.segments.some((segment) => LOOKUP.test(segment.words.join()));
    const isView = words.length > 0 && (isSearch || (!isPlural(words.at(-1)) && !subject.isAction));
    const isUnnamed = isView && !fetched.has(findByNoun(subject.noun) ?? "");
    const returned =
      (item && (findBySchema(item.schema) ?? (role === "list" ? findByNoun(keyNoun(info)) : undefined))) ??
      (isUnnamed ? ((item && findByProperties(item.schema, words)) ?? bySelection(info)) : undefined);
    if (role === "list" && LOOKUP.test(subject.noun) && !fetched.has(subject.noun))
      return returned ?? (item && findByProperties(item.schema, ["results"])) ?? (keyNoun(info) || "result");
    // `/genre/movie/list` returns `genres`.
    const isKeyInPath = role === "list" && keyNoun(info) !== "" && subject.isAction;
    if (isKeyInPath && wording.segments.some((segment) => extractNoun(segment.words) === keyNoun(info)))
      return returned ?? keyNoun(info);
    if (!returned) return undefined;
    const sameHead = splitWords(returned).at(-1) === splitWords(subject.noun).at(-1);
    return sameHead || (isView && risk === "read" && (fetched.has(returned) || role === "list"))
      ? returned
      : undefined;
  }

  // What a path's read is about, its writes are about too.
  for (const info of infos) {
    const resource = info.risk === "read" && byResponse(info);
    if (resource) settle(info, resource);
  }

  return {
    nameOperation(info: OperationInfo): string {
      const { subject, wording } = info;
      const previous = subject.segment && wording.segments[wording.segments.indexOf(subject.segment) - 1];
      return placed(info) ?? byResponse(info) ?? byWords(subject.noun, previous);
    },
    nameSegment: (step, previous) => byPlace.get(step.place) ?? byWords(extractNoun(step.words), previous),
    findByNoun,
    findByRole: (noun) => findByNoun(noun) ?? findByNoun(noun.replace(PART, "")),
    findBySchema,
    findByProperties,
    getProperties: (resource) => propertiesByResource.get(resource),
    isFetched: (resource) => fetched.has(resource),
  };
});

/** The noun of the key under which a response has its resource. */
const keyNoun = ({ item }: OperationInfo): string =>
  extractNoun(splitWords(item?.path.at(-1) ?? "")).replace(GENERIC_KEY, "");

/** Reads one of a kind: `GET /users/{id}`, `users.info`, `DescribeTable`. */
function fetchesMember({
  role,
  subject: { segment, isAction },
  wording: { pathVerb, segments },
}: OperationInfo): boolean {
  if (role !== "get") return false;
  if (!segment) return segments.filter(({ words }) => words.length > 0).length < 2;
  return isAction
    ? pathVerb?.after.length === 0 && !ASKS_WHETHER.has(pathVerb.word)
    : segment.parameters.length > 0;
}

function aliases(
  infos: OperationInfo[],
  getAlias: (info: OperationInfo) => string,
  getResource: (info: OperationInfo) => string,
): Map<string, string> {
  const groups = groupBy(infos, (info) => [squash(getAlias(info))]);
  groups.delete("");
  return new Map(
    [...groups].map(([alias, group]) => {
      const resources = group.map(getResource);
      return [
        alias,
        resources.find((resource) => squash(resource) === alias) ??
          resources.find((resource) => alias.endsWith(squash(resource))) ??
          findMostCommon(resources) ??
          alias,
      ];
    }),
  );
}

import type { Api } from "../../openapi/api.js";
import type { Schema } from "../../runtime/plan/schema.js";
import { inferOperations, type OperationInfo } from "../operations/operation-info.js";
import type { PathSegment } from "../operations/path-segments.js";
import { propertiesIn } from "../responses/shapes.js";
import { findMostCommon, groupBy } from "../text/collections.js";
import { ASKS_WHETHER } from "../text/lexicon.js";
import { memoize, memoizeText } from "../text/memoize.js";
import { extractNoun, isPlural, mentions, splitWords, squash, wordSet } from "../text/nouns.js";
import { hasKey } from "./keys.js";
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
  /** Whether one of them can be fetched by its ID. */
  isFetched(resource: string): boolean;
}

const SELF = wordSet("me self myself whoami");
const PART =
  /^(parent|child|sub|source|target|destination|from|to|new|old|head|base|default|primary|seed|filter|add|remove|include|exclude|\w{3,}ed) /;
const GENERIC_KEY = /^(data|result|item|response|value)$/;

export const inferVocabulary = memoize((api: Api): Vocabulary => {
  const outlines = inferOperations(api);
  const members = outlines.filter(fetchesMember);
  const lists = outlines.filter(({ role }) => role === "list");
  const rivals = groupBy(members, ({ subject }) => [subject.noun]);
  const isShared = memoizeText(
    (noun) => new Set(rivals.get(noun)?.map(findResponseNoun).filter(Boolean)).size > 1,
  );

  // A schema without a key may be an envelope that all sorts of resources share.
  const returnsKey = ({ item }: OperationInfo): boolean =>
    item !== undefined && hasKey(propertiesIn(item.schema, api.schemas));

  const byPlace = namespaceNouns(outlines);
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
    const { item, subject, risk, role } = info;
    const returned =
      item && (findBySchema(item.schema) ?? (role === "list" ? findByNoun(keyNoun(info)) : undefined));
    if (!returned) return undefined;
    const isView =
      subject.segment !== undefined && !isPlural(subject.segment.words.at(-1)) && !subject.isAction;
    const sameHead = splitWords(returned).at(-1) === splitWords(subject.noun).at(-1);
    return sameHead || (isView && risk === "read" && (fetched.has(returned) || role === "list"))
      ? returned
      : undefined;
  }

  // What a path's read is about, its writes are about too.
  for (const info of outlines) {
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
  outlines: OperationInfo[],
  getAlias: (info: OperationInfo) => string,
  getResource: (info: OperationInfo) => string,
): Map<string, string> {
  const groups = groupBy(outlines, (info) => [squash(getAlias(info))]);
  groups.delete("");
  return new Map(
    [...groups].map(([alias, group]) => {
      const things = group.map(getResource);
      return [
        alias,
        things.find((resource) => squash(resource) === alias) ??
          things.find((resource) => alias.endsWith(squash(resource))) ??
          findMostCommon(things) ??
          alias,
      ];
    }),
  );
}

/** A group of methods may be named for a topic, while their summaries agree on the resource: `chat.*` on messages. */
function namespaceNouns(outlines: OperationInfo[]): Map<string, string> {
  const methods = outlines.filter(
    ({ subject, wording: { segments } }) => subject.isAction && segments.at(-2)?.parameters.length === 0,
  );
  const groups = groupBy(methods, ({ wording }) => [wording.segments.at(-2)?.place ?? ""]);
  return new Map(
    [...groups].flatMap(([place, group]): [string, string][] => {
      const topic = group[0]?.wording.segments.at(-2)?.words ?? [];
      if (group.length < 4 || isPlural(topic.at(-1))) return [];
      const isUsual = (noun: string): boolean =>
        group.filter(({ wording }) => mentions(wording.sentence, noun)).length > group.length / 2;
      const made = group.find(({ role, subject }) => role === "create" && isUsual(subject.noun));
      return made && !isUsual(extractNoun(topic)) ? [[place, made.subject.noun]] : [];
    }),
  );
}

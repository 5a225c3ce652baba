import type { Api } from "../../openapi/api.js";
import type { Schema } from "../../runtime/plan/schema.js";
import { type Outline, outlinesOf } from "../operations/operation-info.js";
import type { Step } from "../operations/path-segments.js";
import { propertiesIn } from "../responses/shapes.js";
import { commonest, groupBy } from "../text/collections.js";
import { ASKS_WHETHER } from "../text/lexicon.js";
import { memoize, memoizeText } from "../text/memoize.js";
import { isPlural, mentions, nounOf, squash, wordSet, wordsOf } from "../text/nouns.js";
import { hasKey } from "./keys.js";
import { answerNoun, fullName, nounOfSchema } from "./schema-nouns.js";

/** One name for each of an API's resources, whichever word a path, schema or field uses for it. */
export interface Vocabulary {
  /** The resource that an operation is about. */
  ofOutline(outline: Outline): string;
  /** The resource that a segment of a path names. */
  ofStep(step: Step, previous?: Step): string;
  /** This and the next two find only resources that can be fetched or listed. */
  ofNoun(noun: string): string | undefined;
  /** Also finds a noun that follows a word for its role, as in "parent comment". */
  ofPart(noun: string): string | undefined;
  ofSchema(schema: Schema): string | undefined;
  /** Whether one of them can be fetched by its ID. */
  isFetched(thing: string): boolean;
}

const SELF = wordSet("me self myself whoami");
const PART =
  /^(parent|child|sub|source|target|destination|from|to|new|old|head|base|default|primary|seed|filter|add|remove|include|exclude|\w{3,}ed) /;
const GENERIC_KEY = /^(data|result|item|response|value)$/;

export const vocabularyOf = memoize((api: Api): Vocabulary => {
  const outlines = outlinesOf(api);
  const members = outlines.filter(fetchesMember);
  const lists = outlines.filter(({ role }) => role === "list");
  const rivals = groupBy(members, ({ subject }) => [subject.noun]);
  const isShared = memoizeText((noun) => new Set(rivals.get(noun)?.map(answerNoun).filter(Boolean)).size > 1);

  // A schema without a key may be an envelope that all sorts of resources share.
  const returnsKey = ({ item }: Outline): boolean =>
    item !== undefined && hasKey(propertiesIn(item.schema, api.schemas));

  const byPlace = namespaceNouns(outlines);
  const settle = ({ subject: { step } }: Outline, thing: string): void => {
    if (step && !byPlace.has(step.place)) byPlace.set(step.place, thing);
  };
  const placed = ({ subject: { step } }: Outline): string | undefined => step && byPlace.get(step.place);
  for (const outline of members) settle(outline, fullName(outline, isShared(outline.subject.noun)));

  const named = (outline: Outline): string => placed(outline) ?? outline.subject.noun;
  const pathNoun = ({ subject }: Outline): string => subject.noun;
  // "session" alone is neither of "checkout session" and "login session".
  const isClear = (outline: Outline): boolean =>
    !isShared(pathNoun(outline)) || !named(outline).endsWith(` ${pathNoun(outline)}`);
  // Later entries win: a resource's own name over another's short name, and that over a key in a response.
  const byNoun = new Map([
    ...aliases(lists.filter(isClear), pathNoun, named),
    ...aliases(members, keyNoun, named),
    ...aliases(members.filter(isClear), pathNoun, named),
    ...aliases(members, named, named),
  ]);
  const bySchema = aliases(members.filter(returnsKey), answerNoun, named);
  const fetched = new Set(members.map(named));

  const ofNoun = (noun: string): string | undefined => byNoun.get(squash(noun));
  function ofSchema(schema: Schema): string | undefined {
    const noun = squash(nounOfSchema(schema));
    return bySchema.get(noun) ?? byNoun.get(noun);
  }

  /** `events` in another part of the API need not be the "issue event" that can be fetched. */
  function byWords(noun: string, previous?: Step): string {
    if (SELF.has(noun)) return "user";
    const qualified =
      previous?.parameters.length === 0 ? ofNoun(`${previous.words.join(" ")} ${noun}`) : undefined;
    const known = ofNoun(noun);
    return qualified ?? (known && !known.endsWith(` ${noun}`) ? known : noun);
  }

  /** `top-tracks` are tracks, and `releases/latest` and `conversations.history` are what they return. */
  function byResponse(outline: Outline): string | undefined {
    const { item, subject, risk, role } = outline;
    const returned =
      item && (ofSchema(item.schema) ?? (role === "list" ? ofNoun(keyNoun(outline)) : undefined));
    if (!returned) return undefined;
    const isView = subject.step !== undefined && !isPlural(subject.step.words.at(-1)) && !subject.isAction;
    const sameHead = wordsOf(returned).at(-1) === wordsOf(subject.noun).at(-1);
    return sameHead || (isView && risk === "read" && (fetched.has(returned) || role === "list"))
      ? returned
      : undefined;
  }

  // What a path's read is about, its writes are about too.
  for (const outline of outlines) {
    const thing = outline.risk === "read" && byResponse(outline);
    if (thing) settle(outline, thing);
  }

  return {
    ofOutline(outline: Outline): string {
      const { subject, wording } = outline;
      const previous = subject.step && wording.steps[wording.steps.indexOf(subject.step) - 1];
      return placed(outline) ?? byResponse(outline) ?? byWords(subject.noun, previous);
    },
    ofStep: (step, previous) => byPlace.get(step.place) ?? byWords(nounOf(step.words), previous),
    ofNoun,
    ofPart: (noun) => ofNoun(noun) ?? ofNoun(noun.replace(PART, "")),
    ofSchema,
    isFetched: (thing) => fetched.has(thing),
  };
});

/** The noun of the key under which a response has its resource. */
const keyNoun = ({ item }: Outline): string =>
  nounOf(wordsOf(item?.path.at(-1) ?? "")).replace(GENERIC_KEY, "");

/** Reads one of a kind: `GET /users/{id}`, `users.info`, `DescribeTable`. */
function fetchesMember({ role, subject: { step, isAction }, wording: { ofPath, steps } }: Outline): boolean {
  if (role !== "get") return false;
  if (!step) return steps.filter(({ words }) => words.length > 0).length < 2;
  return isAction ? ofPath?.after.length === 0 && !ASKS_WHETHER.has(ofPath.word) : step.parameters.length > 0;
}

function aliases(
  outlines: Outline[],
  getAlias: (outline: Outline) => string,
  getResource: (outline: Outline) => string,
): Map<string, string> {
  const groups = groupBy(outlines, (outline) => [squash(getAlias(outline))]);
  groups.delete("");
  return new Map(
    [...groups].map(([alias, group]) => {
      const things = group.map(getResource);
      return [
        alias,
        things.find((thing) => squash(thing) === alias) ??
          things.find((thing) => alias.endsWith(squash(thing))) ??
          commonest(things) ??
          alias,
      ];
    }),
  );
}

/** A group of methods may be named for a topic, while their summaries agree on the resource: `chat.*` on messages. */
function namespaceNouns(outlines: Outline[]): Map<string, string> {
  const methods = outlines.filter(
    ({ subject, wording: { steps } }) => subject.isAction && steps.at(-2)?.parameters.length === 0,
  );
  const groups = groupBy(methods, ({ wording }) => [wording.steps.at(-2)?.place ?? ""]);
  return new Map(
    [...groups].flatMap(([place, group]): [string, string][] => {
      const topic = group[0]?.wording.steps.at(-2)?.words ?? [];
      if (group.length < 4 || isPlural(topic.at(-1))) return [];
      const isUsual = (noun: string): boolean =>
        group.filter(({ wording }) => mentions(wording.sentence, noun)).length > group.length / 2;
      const made = group.find(({ role, subject }) => role === "create" && isUsual(subject.noun));
      return made && !isUsual(nounOf(topic)) ? [[place, made.subject.noun]] : [];
    }),
  );
}

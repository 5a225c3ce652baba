import type { Api } from "../openapi/api.js";
import type { Schema } from "../runtime/schema.js";
import { commonest, groupBy } from "./collections.js";
import { memoize, memoizeText } from "./memoize.js";
import { isPlural, isVersion, mentions, nounOf, singular, squash, wordSet, wordsOf } from "./nouns.js";
import { type Outline, outlinesOf } from "./outline.js";
import { schemaName } from "./shapes.js";
import type { Step } from "./steps.js";

/** One name for each of an API's things, whichever word a path, schema or field uses for it. */
export interface Vocabulary {
  /** The thing that an operation is about. */
  ofOutline(outline: Outline): string;
  /** The thing that a step of a path names. */
  ofStep(step: Step): string;
  /** These know only things that can be fetched or listed. */
  ofNoun(noun: string): string | undefined;
  ofSchema(schema: Schema): string | undefined;
}

export const vocabularyOf = memoize((api: Api): Vocabulary => {
  const outlines = outlinesOf(api);
  const byPlace = new Map<string, string>();
  const members = outlines.filter(fetchesMember);
  const rivals = groupBy(members, ({ subject }) => [subject.noun]);
  const isShared = memoizeText((noun) => new Set(rivals.get(noun)?.map(schemaNoun).filter(Boolean)).size > 1);
  for (const outline of members) {
    const { step, noun } = outline.subject;
    if (step && !byPlace.has(step.place)) byPlace.set(step.place, fullName(outline, isShared(noun)));
  }
  const placed = ({ subject }: Outline): string | undefined =>
    subject.step && byPlace.get(subject.step.place);

  const lists = outlines.filter(({ role }) => role === "list");
  const fetched = (outline: Outline): string => placed(outline) ?? outline.subject.noun;
  // Later entries win: a thing's own name over another's short name, and that over a key in an answer.
  const byNoun = new Map([
    ...aliases(lists, ({ subject }) => subject.noun, fetched),
    ...aliases(
      members,
      ({ item }) => nounOf(wordsOf(item?.path.at(-1) ?? "")).replace(GENERIC_KEY, ""),
      fetched,
    ),
    ...aliases(members, ({ subject }) => subject.noun, fetched),
    ...aliases(members, fetched, fetched),
  ]);
  const bySchema = aliases(members, schemaNoun, fetched);
  const memberNames = new Set(members.map(fetched));
  const ofNoun = (noun: string): string | undefined => byNoun.get(squash(noun));
  const ofSchema = (schema: Schema): string | undefined => {
    const noun = squash(nounOfSchema(schemaName(schema) ?? ""));
    return bySchema.get(noun) ?? byNoun.get(noun);
  };
  const unshared = (noun: string): string => (isShared(noun) ? noun : (ofNoun(noun) ?? noun));

  function ofOutline(outline: Outline): string {
    const { noun, step } = outline.subject;
    const answered = outline.item && ofSchema(outline.item.schema);
    const isView = outline.risk === "read" && step !== undefined && !isPlural(step.words.at(-1));
    const fits = answered && memberNames.has(answered) && (isView || sameHead(answered, noun));
    return placed(outline) ?? (fits ? answered : unshared(SELF.has(noun) ? "user" : noun));
  }
  const ofStep = (step: Step): string => byPlace.get(step.place) ?? unshared(nounOf(step.words));
  return { ofOutline, ofStep, ofNoun, ofSchema };
});

const SELF = wordSet("me self myself whoami");
const GENERIC_KEY = /^(data|result|item|response|value)$/;

const sameHead = (one: string, other: string): boolean => wordsOf(one).at(-1) === wordsOf(other).at(-1);

/** Reads one of a kind: `GET /users/{id}`, `users.info`, `DescribeTable`. */
function fetchesMember({ role, subject, wording }: Outline): boolean {
  if (role !== "get") return false;
  if (!subject.step) return true;
  return subject.isAction ? wording.ofPath?.after.length === 0 : subject.step.parameters.length > 0;
}

function aliases(
  outlines: Outline[],
  aliasOf: (outline: Outline) => string,
  thingOf: (outline: Outline) => string,
): Map<string, string> {
  const groups = groupBy(outlines, (outline) => [squash(aliasOf(outline))]);
  groups.delete("");
  return new Map(
    [...groups].map(([alias, group]) => {
      const things = group.map(thingOf);
      return [alias, things.find((thing) => squash(thing) === alias) ?? commonest(things) ?? alias];
    }),
  );
}

const DECORATION =
  wordSet(`object objs dto model schema response resource entity view bean simple simplified full
  minimal compact short basic base public private nullable detail details detailed summary extended get`);

/** `SimplifiedTrackObject` → "track"; `io.k8s.api.core.v1.ConfigMap` → "config map". */
const nounOfSchema = memoizeText((name) => {
  const telling = wordsOf(name.replace(/^.*\.(?=[A-Z])/, "")).filter(
    (word) => !DECORATION.has(word) && !isVersion(word),
  );
  return nounOf(telling);
});

const schemaNoun = ({ item }: Outline): string => nounOfSchema((item && schemaName(item.schema)) ?? "");

/**
 * Paths abbreviate: `repos`, `pulls`, `configmaps`. The schema has the whole name, which is taken as far as
 * the summary bears it out, or as far as it tells two things with the same noun apart.
 */
function fullName(outline: Outline, shared: boolean): string {
  const { subject, wording } = outline;
  const short = squash(subject.noun);
  const whole = wordsOf(schemaNoun(outline));
  const spans = whole.flatMap((_, start) => [4, 3, 2, 1].map((length) => whole.slice(start, start + length)));
  const names = spans
    .filter((span) => span.some((_, start) => span.slice(start).map(singular).join("").startsWith(short)))
    .map(nounOf);
  const said = [...wording.sentence, ...wordsOf(wording.id)];
  const confirmed = names.find((name) => mentions(said, name) || squash(name) === short) ?? subject.noun;
  if (!shared || confirmed !== subject.noun) return confirmed;
  return names.findLast((name) => name.endsWith(` ${subject.noun}`)) ?? confirmed;
}

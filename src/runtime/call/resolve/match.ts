import type { Entity } from "../../plan/plan.js";
import { isRecord, valueAt } from "../../text/json.js";
import { nearest, words } from "../../text/words.js";

/** One record of an entity. */
export interface Candidate {
  item: unknown;
  labels: string[];
  /** The labels as `foldName` gives them, since a script may compare thousands of names with each. */
  folded: string[];
}

export interface Found {
  candidates: Candidate[];
  /** False where the list was not read to its end. */
  isWhole: boolean;
}

/** Fields that identify a record beside its ID, and that a result may show. */
const OTHER_KEY =
  /^(slug|key|identifier|code|uuid|guid|uid|login|handle|username|shortname|pathwithnamespace)$/;

export const isDigits = (text: string): boolean => /^\d+$/.test(text);

/** Letter case, spacing, a leading # or @ and a closing dot do not make another name. */
export const foldName = (name: string): string =>
  name
    .normalize("NFKC")
    .trim()
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/^[#@](?=.)|(?<=.)\.$/g, "");

const readField = (item: unknown, dotted: string): unknown => valueAt(item, dotted.split(".")) ?? undefined;

export const readKey = ({ item }: Candidate, key: string): unknown => readField(item, key);

/** With `mayBeWrapped`, the record is also looked for inside an envelope, as in `{ user: {...} }`. */
export function toCandidate(data: unknown, { id, labels }: Entity, mayBeWrapped = false): Candidate {
  const places = mayBeWrapped && isRecord(data) ? [data, ...Object.values(data)] : [];
  const item = places.find((place) => readField(place, id) !== undefined) ?? data;
  const readLabel = (label: string): unknown =>
    label.includes("{")
      ? label.replace(/\{([^{}]+)\}/g, (_, field) => String(readField(item, field) ?? "")).trim()
      : readField(item, label);
  const texts = labels
    .flatMap((label) => readLabel(label) ?? [])
    .map(String)
    .filter(Boolean);
  return { item, labels: texts, folded: texts.map(foldName) };
}

export const mergeFound = (one: Found, other: Found): Found => ({
  candidates: [...one.candidates, ...other.candidates],
  isWhole: one.isWhole || other.isWhole,
});

/** One record for each value of the key. Records that lack it cannot be chosen. */
export function listChoices(candidates: Candidate[], key: string): Candidate[] {
  const having = candidates.filter((candidate) => readKey(candidate, key) !== undefined);
  return [...new Map(having.map((candidate) => [String(readKey(candidate, key)), candidate])).values()];
}

const listOtherKeys = ({ item }: Candidate): string[] =>
  Object.entries(isRecord(item) ? item : {}).flatMap(([name, value]) =>
    typeof value === "string" && OTHER_KEY.test(words(name).join("")) ? [value] : [],
  );

/** The records that have this value as their ID, as a whole name or, failing those, as another key. */
export function findExact(value: string, key: string, { candidates }: Found): Candidate[] {
  const wanted = foldName(value);
  const isWanted = (text: string): boolean => foldName(text) === wanted;
  const byId = candidates.filter((candidate) => String(readKey(candidate, key)) === value);
  // A text ID wins over a name, or its record could never be chosen. A numeric ID can be sent as a number.
  if (byId.some((candidate) => typeof readKey(candidate, key) === "string")) return listChoices(byId, key);
  const named = [...byId, ...candidates.filter(({ folded }) => folded.includes(wanted))];
  if (named.length > 0 || isDigits(value)) return listChoices(named, key);
  return listChoices(
    candidates.filter((candidate) => listOtherKeys(candidate).some(isWanted)),
    key,
  );
}

/** The records that a value names: none, one, or several to choose from. */
export function findMatches(value: string, key: string, found: Found, mayBePartial: boolean): Candidate[] {
  const exact = findExact(value, key, found);
  if (exact.length > 0 || isDigits(value)) return exact;
  const containing = listChoices(findContaining(value, found.candidates), key);
  return containing.length > 1 || (mayBePartial && found.isWhole) ? containing : [];
}

/** The records with a name that has this text in it or, failing those, each of its several words. */
function findContaining(value: string, candidates: Candidate[]): Candidate[] {
  const wanted = foldName(value);
  const having = (test: (label: string) => boolean): Candidate[] =>
    candidates.filter(({ folded }) => folded.some(test));
  const whole = having((label) => label.includes(wanted));
  const parts = words(wanted);
  if (whole.length > 0 || !wanted.includes(" ") || parts.length < 2) return whole;
  return having((label) => {
    const labelWords = words(label);
    return parts.every((part) => labelWords.includes(part));
  });
}

export function findClosestNames(value: string, candidates: Candidate[]): string[] {
  // A shared domain would make every host and address look near.
  const stem = (name: string): string => foldName(name).replace(/(?<=.)[.@].*/, "");
  const labels = candidates.flatMap((candidate) => candidate.labels);
  const near = nearest(value, labels, 10)
    .filter((label) => nearest(stem(value), [stem(label)]).length > 0)
    .flatMap((label) => candidates.filter((one) => one.labels.includes(label)));
  const closest = [...findContaining(value, candidates), ...near];
  return [...new Set(closest.flatMap((candidate) => candidate.labels.slice(0, 1)))].slice(0, 3);
}

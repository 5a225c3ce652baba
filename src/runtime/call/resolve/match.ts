import { nearest } from "../../text/words.js";
import { type Candidate, type Found, fold } from "./finder.js";

/** The records that a value names: none, one, or several to choose from. */
export function matches(value: string, { candidates, isWhole }: Found, mayBePartial: boolean): Candidate[] {
  const wanted = fold(value);
  const byId = candidates.filter(({ id }) => String(id) === value);
  // A text ID wins over a name, or its record could never be chosen. A numeric ID can be sent as a number.
  if (byId.some(({ id }) => typeof id === "string")) return byId;
  const byName = candidates.filter(({ labels }) => labels.some((label) => fold(label) === wanted));
  const exact = [...new Set([...byId, ...byName])];
  if (exact.length > 0 || /^\d+$/.test(wanted)) return exact;
  const containing = containingIt(wanted, candidates);
  return containing.length > 1 || (mayBePartial && isWhole) ? containing : [];
}

const containingIt = (wanted: string, candidates: Candidate[]): Candidate[] =>
  candidates.filter(({ labels }) => labels.some((label) => fold(label).includes(wanted)));

export function closestNames(value: string, candidates: Candidate[]): string[] {
  // A shared domain would make every host and address look near.
  const stem = (name: string): string => fold(name).replace(/(?<=.)[.@].*/, "");
  const labels = candidates.flatMap((candidate) => candidate.labels);
  const near = nearest(value, labels, 10)
    .filter((label) => nearest(stem(value), [stem(label)]).length > 0)
    .flatMap((label) => candidates.filter((one) => one.labels.includes(label)));
  const closest = new Set([...containingIt(fold(value), candidates), ...near]);
  return [...new Set([...closest].flatMap((candidate) => candidate.labels.slice(0, 1)))].slice(0, 3);
}

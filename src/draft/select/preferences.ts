import { sortByScore } from "../../runtime/text/collections.js";
import { type Candidate, countOptions } from "./candidates.js";
import { listPathWords } from "./paths.js";

/** Sorts by the first preference, highest or true first, and breaks ties by the later ones. */
export const sortByPreference = <Item>(
  items: Item[],
  ...preferences: ((item: Item) => number | boolean)[]
): Item[] =>
  preferences.reduceRight((sorted, prefer) => sortByScore(sorted, (item) => Number(prefer(item))), items);

/** Of several ways to do one job, the plainest has the shortest path, then the fewest IDs, then the most options. */
export const sortByPlainness = (candidates: Candidate[]): Candidate[] =>
  sortByPreference(
    candidates,
    ({ info }) => -listPathWords(info).length,
    ({ endpoint }) => -endpoint.path.split("{").length,
    countOptions,
  );

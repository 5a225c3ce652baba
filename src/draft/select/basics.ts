// A resource's own operations that deserve a tool, the best first.
import { uniqueBy } from "../../runtime/text/collections.js";
import { asksWhether, type Candidate, countOptions, isSearch } from "./candidates.js";
import { hasEverydayName } from "./everyday-words.js";
import { endsInName, listPathWords, listTailWords } from "./paths.js";
import { sortByPlainness, sortByPreference } from "./preferences.js";
import { isAtHome, isLink, type Resource } from "./resources.js";

/** A list with a longer path, away from its resource's home, serves some special purpose. */
const MAX_LIST_PATH_WORDS = 2;

export const isList = ({ endpoint, takesOwnId }: Candidate): boolean =>
  endpoint.role === "list" && !takesOwnId;

/** The real search, then the read of one record, and then the other plain lists. */
export function selectReads(resource: Resource): Candidate[] {
  const all = sortByPlainness(resource.own.filter((one) => one.reads && !asksWhether(one)));
  const safe = all.filter(({ endpoint }) => endpoint.risk === "read");
  const reads = safe.length > 0 ? safe : all;
  const gets = sortByPreference(
    reads.filter((read) => !isList(read)),
    (get) => isOfWhole(get, resource),
    ({ takesOwnId }) => takesOwnId,
    ({ endpoint }) => endpoint.role === "get",
    (get) => isAtHome(get, resource),
  );
  // A list without filters is only a feed, such as that of the latest items.
  const lists = sortByPreference(
    reads.filter(isList),
    (list) => [isSearch(list), isAtHome(list, resource), countOptions(list) > 0].filter(Boolean).length,
    ({ info }) => endsInName(info, resource.name),
  );
  const isPlain = (list: Candidate): boolean =>
    isSearch(list) || isAtHome(list, resource) || listPathWords(list.info).length <= MAX_LIST_PATH_WORDS;
  const [search, ...others] = lists.filter(isPlain);
  const [get] = gets;
  return (search ? [search, get, ...others] : [get, lists[0]]).filter((read) => read !== undefined);
}

/** The create and the update or, where there is neither, one everyday action. */
export function selectWrites(resource: Resource): Candidate[] {
  const writes = sortByPreference(
    sortByPlainness(resource.own.filter(({ reads, endpoint }) => !reads && endpoint.risk !== "destructive")),
    (write) => isAtHome(write, resource),
    ({ endpoint }) => endpoint.method === "PATCH",
  );
  const whole = writes.filter((write) => isOfWhole(write, resource) && !isLink(write, resource));
  const basics = [
    whole.find(({ endpoint }) => endpoint.role === "create"),
    whole.find((write) => write.endpoint.role === "update" && isOfRecord(write, resource)),
  ].filter((write) => write !== undefined);
  if (basics.length > 0) return basics;
  // What cannot be read, such as a translation, is all in its write, unless it is only a scope for other resources.
  const isUnreadable = resource.own.every(({ reads }) => !reads);
  if (isUnreadable && resource.nested.length > resource.own.length) return [];
  return writes
    .filter((write) => isUnreadable || (isAtHome(write, resource) && hasEverydayName(write, resource.name)))
    .slice(0, 1);
}

/** The delete of one record, and one everyday action that cannot be undone, such as cancelling. */
export function selectRemovals(resource: Resource): Candidate[] {
  const removals = resource.own.filter(
    (one) =>
      one.endpoint.risk === "destructive" &&
      isAtHome(one, resource) &&
      (one.endpoint.role === "delete" ? isOfWhole(one, resource) : hasEverydayName(one, resource.name)),
  );
  const best = sortByPreference(sortByPlainness(removals), ({ takesOwnId }) => takesOwnId);
  return uniqueBy(best, ({ endpoint }) => endpoint.role);
}

/** Whether the path stops at the resource, and does not go on to one of its fields or actions. */
const isOfWhole = (candidate: Candidate, { name }: Resource): boolean =>
  listTailWords(candidate, name).length === 0;

const isOfRecord = (candidate: Candidate, resource: Resource): boolean =>
  isAtHome(candidate, resource) || (candidate.takesOwnId && endsInName(candidate.info, resource.name));

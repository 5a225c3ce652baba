// The kinds of tool that a template can name and describe.
import { isPlural, plural, splitWords } from "../../infer/text/nouns.js";
import type { Group } from "../group/group.js";
import { isList } from "../select/basics.js";
import { asksWhether, type Candidate, isSearch, searchesEverything } from "../select/candidates.js";
import { endsInName, listLastWords, listTailWords } from "../select/paths.js";

/** A search whose results are of no one kind. */
export const isGeneralSearch = ({ choices: [main, second] }: Group): boolean =>
  !second &&
  searchesEverything(main) &&
  (main.endpoint.role !== "list" ||
    /^(search|item|result|content|search result|resource)$/.test(main.endpoint.resource));

/** One of the usual five operations, for which a verb and the resource's name say it all. */
export function isStandard(candidate: Candidate): boolean {
  const { endpoint, info, takesOwnId } = candidate;
  if (asksWhether(candidate) || endpoint.role === "act") return false;
  const namesCollection = endsInName(info, endpoint.resource) && isPlural(listLastWords(info).at(-1));
  // Several lists of one resource would all read alike, so only the plainest kinds are standard.
  if (isList(candidate))
    return (
      (namesCollection && listLastWords(info).length <= splitWords(endpoint.resource).length) ||
      (isSearch(candidate) && listLastWords(info).join() === "search")
    );
  return listTailWords(candidate, endpoint.resource).length === 0 && (takesOwnId || namesCollection);
}

/** What a list holds. A word such as `upcoming` names no resource, and has no plural. */
export function nameMany(list: Candidate): string {
  const { endpoint, info } = list;
  const last = listLastWords(info);
  const isCountable =
    isSearch(list) ||
    info.subject.isAction ||
    isPlural(last.at(-1)) ||
    !/(ing|ed|est|ar|al|ble)$/.test(endpoint.resource);
  return isCountable ? plural(endpoint.resource) : endpoint.resource;
}

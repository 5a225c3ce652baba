// The reads that people start from, though they belong to no leading resource.

import { isPlural, singular, wordSet } from "../../infer/text/nouns.js";
import { uniqueBy } from "../../runtime/text/collections.js";
import { type Candidate, listFields, readsFileByPath, searchesEverything } from "./candidates.js";
import { listLastWords } from "./paths.js";
import { sortByPlainness, sortByPreference } from "./preferences.js";
import type { Resource } from "./resources.js";

/** What people check on in any product: how the account stands, and what has happened in it. */
const OVERVIEW_WORDS = wordSet("activity auditlog balance event feed notification timeline");
const ACCOUNT_WORDS = wordSet("account me my user");

/** The search of everything, and the read of a file by its path. */
export function selectEntryPoints(resources: Resource[]): Candidate[] {
  // A search that returns one kind of record belongs in that resource's tool.
  const general = resources.filter(({ own }) => !own.some(({ takesOwnId }) => takesOwnId));
  const [search] = sortByPlainness(general.flatMap(({ own }) => own.filter(searchesEverything)));
  // The raw form is the file's text, where another may be base64 inside JSON.
  const [file] = sortByPreference(
    resources.flatMap(({ own }) => own.filter(readsFileByPath)),
    ({ info }) => listLastWords(info).includes("raw"),
  );
  return [search, file].filter((entry) => entry !== undefined);
}

/** Reads such as the balance and the notifications, which are about the whole account and need no record's ID. */
export function selectOverview(candidates: Candidate[]): Candidate[] {
  const isOverview = (candidate: Candidate): boolean => {
    const { endpoint, info } = candidate;
    const last = listLastWords(info).map(singular);
    // A parameter that leads the whole path, as a tenant's name does, is the account.
    const [lead] = info.wording.segments;
    const account = lead?.words.length === 0 ? lead.parameters : [];
    return (
      endpoint.risk === "read" &&
      // Events that are not a list are a stream, and a list without options is a table of their kinds.
      (endpoint.role === "list" ? listFields(candidate).length > 0 : !isPlural(listLastWords(info).at(-1))) &&
      OVERVIEW_WORDS.has(last.join("")) &&
      ACCOUNT_WORDS.has(info.wording.segments.at(-2)?.words.join() || "me") &&
      listFields(candidate).every(({ name, required }) => !required || account.includes(name))
    );
  };
  return uniqueBy(sortByPlainness(candidates.filter(isOverview)), ({ info }) => listLastWords(info).join());
}

import { groupBy, sortByScore } from "../../infer/text/collections.js";
import { extractNoun, splitWords } from "../../infer/text/nouns.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { type Candidate, listCandidateFields, namesResource, reads } from "./candidate.js";

const MIN_SHELF_KINDS = 3;

/** Makes each write that only links a thing or sets a part into a change of what holds it. */
export function withHolders(candidates: Candidate[]): Candidate[] {
  const identified = new Set(candidates.filter((one) => one.identified).map(({ resource }) => resource));
  const links = new Set(candidates.filter((one) => !reads(one) && !standsAlone(one)));
  const shelves = shelvesOf([...links]);
  return candidates.map((one) => {
    if (!links.has(one)) return one;
    const intent = one.intent === "create" ? "change" : one.intent;
    const holder = thingsInPath(one.endpoint, one.info.subject.segment?.parameters).find(
      (resource) => resource !== one.resource,
    );
    if (holder !== undefined && identified.has(holder)) {
      return { ...one, intent, resource: holder, parent: holder, atHome: false, identified: true };
    }
    const shelf = shelves.get(one);
    return shelf
      ? { ...one, intent, resource: shelf, parent: undefined, atHome: true, identified: false }
      : one;
  });
}

/** The things whose IDs are in the path, the last first. */
export function thingsInPath({ fields, path }: Endpoint, except: string[] = []): string[] {
  const inPath = Object.values(fields).filter((field) => field.in === "path" && !except.includes(field.name));
  return sortByScore(inPath, ({ name }) => path.indexOf(`{${name}}`)).flatMap(
    ({ resource }) => resource ?? [],
  );
}

/** Whether it works on a thing in its own right. */
function standsAlone(one: Candidate): boolean {
  const { intent, resource, atHome, identified, info } = one;
  if (atHome && identified) return true;
  if (intent !== "create" || listCandidateFields(one).some((field) => field.resource === resource))
    return false;
  const verb = (info.wording.summaryVerb ?? info.wording.idVerb)?.word;
  return verb === "create" || (identified && verb !== "add");
}

const takesIds = (one: Candidate): boolean =>
  (one.parent === one.resource && namesResource(one)) ||
  listCandidateFields(one).some(({ name }) => /^ids?$/i.test(name));

/**
 * Sibling paths that keep several kinds of thing, as `/me/albums` and `/me/tracks` do, are one thing
 * that has no path of its own. The tag that they share names it.
 */
function shelvesOf(links: Candidate[]): Map<Candidate, string> {
  const siblings = groupBy(links, ({ info: { wording, operation } }) => {
    const parent = wording.segments.at(-2);
    return parent?.parameters.length === 0
      ? operation.tags.map((tag) => `${extractNoun(splitWords(tag))}\n${parent.place}`)
      : [];
  });
  return new Map(
    [...siblings].flatMap(([key, all]) => {
      const [name = ""] = key.split("\n");
      const kinds = new Set(all.filter(({ identified }) => identified).map(({ resource }) => resource));
      const isShelf = kinds.size >= MIN_SHELF_KINDS && name !== "" && !kinds.has(name);
      return isShelf ? all.filter(takesIds).map((one) => [one, name] as const) : [];
    }),
  );
}

import { groupBy, ranked } from "../../infer/text/collections.js";
import { nounOf, wordsOf } from "../../infer/text/nouns.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { type Candidate, fieldsOf, namesThing, reads } from "./candidate.js";

const MIN_SHELF_KINDS = 3;

/** Makes each write that only links a thing or sets a part into a change of what holds it. */
export function withHolders(candidates: Candidate[]): Candidate[] {
  const identified = new Set(candidates.filter((one) => one.identified).map(({ thing }) => thing));
  const links = new Set(candidates.filter((one) => !reads(one) && !standsAlone(one)));
  const shelves = shelvesOf([...links]);
  return candidates.map((one) => {
    if (!links.has(one)) return one;
    const intent = one.intent === "create" ? "change" : one.intent;
    const holder = thingsInPath(one.endpoint, one.outline.subject.step?.parameters).find(
      (thing) => thing !== one.thing,
    );
    if (holder !== undefined && identified.has(holder)) {
      return { ...one, intent, thing: holder, host: holder, atHome: false, identified: true };
    }
    const shelf = shelves.get(one);
    return shelf ? { ...one, intent, thing: shelf, host: undefined, atHome: true, identified: false } : one;
  });
}

/** The things whose IDs are in the path, the last first. */
export function thingsInPath({ fields, path }: Endpoint, except: string[] = []): string[] {
  const inPath = Object.values(fields).filter((field) => field.in === "path" && !except.includes(field.name));
  return ranked(inPath, ({ name }) => path.indexOf(`{${name}}`)).flatMap(({ thing }) => thing ?? []);
}

/** Whether it works on a thing in its own right. */
function standsAlone(one: Candidate): boolean {
  const { intent, thing, atHome, identified, outline } = one;
  if (atHome && identified) return true;
  if (intent !== "create" || fieldsOf(one).some((field) => field.thing === thing)) return false;
  const verb = (outline.wording.ofSummary ?? outline.wording.ofId)?.word;
  return verb === "create" || (identified && verb !== "add");
}

const takesIds = (one: Candidate): boolean =>
  (one.host === one.thing && namesThing(one)) || fieldsOf(one).some(({ name }) => /^ids?$/i.test(name));

/**
 * Sibling paths that keep several kinds of thing, as `/me/albums` and `/me/tracks` do, are one thing
 * that has no path of its own. The tag that they share names it.
 */
function shelvesOf(links: Candidate[]): Map<Candidate, string> {
  const siblings = groupBy(links, ({ outline: { wording, operation } }) => {
    const parent = wording.steps.at(-2);
    return parent?.parameters.length === 0
      ? operation.tags.map((tag) => `${nounOf(wordsOf(tag))}\n${parent.place}`)
      : [];
  });
  return new Map(
    [...siblings].flatMap(([key, all]) => {
      const [name = ""] = key.split("\n");
      const kinds = new Set(all.filter(({ identified }) => identified).map(({ thing }) => thing));
      const isShelf = kinds.size >= MIN_SHELF_KINDS && name !== "" && !kinds.has(name);
      return isShelf ? all.filter(takesIds).map((one) => [one, name] as const) : [];
    }),
  );
}

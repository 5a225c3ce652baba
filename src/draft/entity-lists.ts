import { type CollectionPaths, findLastParameter } from "../infer/resources/collection-paths.js";
import { inferQuery, inferRecord, isPerson } from "../infer/resources/entity.js";
import { singular, splitWords, squash } from "../infer/text/nouns.js";
import type { Api } from "../openapi/api.js";
import type { Endpoint, Field } from "../runtime/plan/endpoint.js";
import { rateParent } from "../runtime/plan/parents.js";
import { memoize } from "../runtime/text/memoize.js";

/** An argument that holds a resource's ID. */
export interface Taker {
  endpoint: Endpoint;
  field: Field;
}

/** Why a list's rows are known to be the resource's own records, from the surest reason to the least sure. */
const PROOFS = ["hasMembers", "isSearch", "takesNew", "isNamed"] as const;

/** The lists in which a resource's names can safely be looked up, best first. `about` has its operations. */
export function rankLists(api: Api, paths: CollectionPaths, about: Endpoint[], takers: Taker[]): Endpoint[] {
  // A large API has hundreds of lists of one resource under the same few parents.
  const known = new Map<string, Taker[]>();
  const listServed = (parents: Field[]): Taker[] => {
    const mark = parents.map(({ name, resource, in: place }) => `${place} ${name} ${resource}`).join();
    const served = known.get(mark) ?? listSuppliers(takers, parents);
    known.set(mark, served);
    return served;
  };
  const rated = about.flatMap((list) => {
    const isList = list.role === "list" && list.risk === "read" && inferRecord(list, api).labels.length > 0;
    const proof = isList ? findProof(api, paths, list, about) : undefined;
    if (proof === undefined) return [];
    const parents = listRequired(api, list);
    if (parents.some((field) => field.resource === list.resource)) return [];
    const served = parents.length === 0 ? takers : listServed(parents);
    if (served.length === 0 && parents.length > 0) return [];
    // The list of all people is often huge or only for administrators.
    const certainty = proof === "isSearch" && isPerson(list.resource) ? -1 : PROOFS.indexOf(proof);
    // An ID in a path is looked up in that path's own list, whichever is chosen here.
    const inBodies = served.filter(({ field }) => field.in !== "path").length;
    return [{ list, order: [certainty, -inBodies, -served.length, parents.length, list.path.length] }];
  });
  const compare = (a: number[], b: number[]): number =>
    a.map((one, at) => one - (b[at] ?? 0)).find(Boolean) ?? 0;
  return rated.sort((a, b) => compare(a.order, b.order)).map(({ list }) => list);
}

/** An autocomplete or a report may list rows whose `id` is of another kind, so a list needs a reason to be trusted. */
function findProof(
  api: Api,
  paths: CollectionPaths,
  list: Endpoint,
  about: Endpoint[],
): (typeof PROOFS)[number] | undefined {
  const { noun, properties } = inferRecord(list, api);
  const reads = about.filter(({ role, risk }) => role === "get" && risk === "read");
  const isSameRecord = (read: Endpoint): boolean => {
    const other = inferRecord(read, api);
    if (noun !== "" && other.noun !== "") return noun === other.noun;
    return String(Object.keys(properties).sort()) === String(Object.keys(other.properties).sort());
  };
  // `/issues/{id}/labels/{label_id}` picks among one issue's labels, which live elsewhere.
  if (paths.hasMembers(list) && (paths.readsMembers(list) || !reads.some(findLastParameter)))
    return "hasMembers";
  const isTheRecord = reads.length > 0 ? reads.some(isSameRecord) : squash(noun) === squash(list.resource);
  const words = splitWords(list.path.replace(/\{[^}]*\}|\.json$/g, ""));
  const isHit = noun.startsWith(`${list.resource} search`);
  if ((isTheRecord || isHit) && words.includes("search")) return "isSearch";
  if (paths.takesNew(list) && (isTheRecord || reads.length === 0)) return "takesNew";
  // Your own playlists are all that you can change, but an artist's albums are few of the albums there are.
  const nouns = splitLastSegment(list)
    .filter((word) => !/^(list|all|get)$/.test(word))
    .map(singular);
  const isPart = list.path.includes("{") || words.some((word) => /^(me|my|self|current)$/.test(word));
  const isMade = about.some(({ role, summary }) => role === "create" && /^(create|make|new)/i.test(summary));
  return isTheRecord && (!isPart || isMade) && nouns.join("") === squash(list.resource)
    ? "isNamed"
    : undefined;
}

export const splitLastSegment = ({ path }: Endpoint): readonly string[] =>
  splitWords(/(?:^|\/)([^/]*?)(\.json|\/)?$/.exec(path)?.[1] ?? "");

function listRequired(api: Api, list: Endpoint): Field[] {
  const query = inferQuery(list, inferRecord(list, api).labels, api.schemas);
  return Object.entries(list.fields).flatMap(([name, field]) =>
    field.required && name !== query ? [field] : [],
  );
}

/** A body's argument may also take its parent from the record that the request changes. */
function listSuppliers(takers: Taker[], parents: Field[]): Taker[] {
  const fields = listDistinctFields(takers);
  const holders = parents.map((wanted) => new Set(fields.filter((given) => rateParent(wanted, given) > 0)));
  const isReadable = parents.length === 1 && parents[0]?.resource !== undefined;
  return takers.filter(
    ({ endpoint, field }) =>
      (isReadable && field.in === "body" && endpoint.role === "update") ||
      holders.every(
        (held) => held.size > 0 && listFields(endpoint).some((given) => given !== field && held.has(given)),
      ),
  );
}

const listFields = memoize(({ fields }: Endpoint) => Object.values(fields));

/** Operations share most of their fields, so rating each field once saves most of the work. */
const listDistinctFields = memoize((takers: Taker[]) => [
  ...new Set(
    [...new Set(takers.map(({ endpoint }) => endpoint))].flatMap((endpoint) => listFields(endpoint)),
  ),
]);

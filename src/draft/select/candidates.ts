import { inferOperations, type OperationInfo } from "../../infer/operations/operation-info.js";
import { ASKS_WHETHER } from "../../infer/text/lexicon.js";
import type { Api } from "../../openapi/api.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { groupBy } from "../../runtime/text/collections.js";
import { pickBy } from "../../runtime/text/json.js";
import { memoizeText } from "../../runtime/text/memoize.js";
import { type Audience, createAudienceFinder } from "./audience.js";
import { listPathWords } from "./paths.js";

/** An operation that could be in a listed tool. */
export interface Candidate {
  /** Its fields leave out those that the server fills in. */
  endpoint: Endpoint;
  info: OperationInfo;
  audience: Audience;
  /** True if it lists or gets, even by POST. */
  reads: boolean;
  /** True if it works on one resource that the caller names by its ID. */
  takesOwnId: boolean;
  /** The nearest other resource that it depends on, such as the issue in `/issues/{number}/labels`. */
  parent?: string;
  /** The resource that each segment of its path stands for, where that is known. */
  pathResources: (string | undefined)[];
  /** True if the spec sums it up in words that it does not also use for other resources. */
  hasOwnSummary: boolean;
}

/** `supplied` names the parameters that the server fills in, such as credentials. */
export function findCandidates(api: Api, endpoints: Endpoint[], supplied: string[]): Candidate[] {
  const infos = new Map(inferOperations(api).map((info) => [info.operation.id, info]));
  const gettable = new Set(endpoints.filter(({ method }) => method === "GET").map(({ path }) => path));
  const operations = endpoints.flatMap((inferred) => {
    // Beside a GET of the same path, a POST that is not known to read adds something, whatever its name says.
    const adds =
      inferred.method === "POST" &&
      inferred.risk === "write" &&
      isRead(inferred) &&
      gettable.has(inferred.path);
    const endpoint: Endpoint = adds ? { ...inferred, role: "create" } : inferred;
    const info = infos.get(endpoint.id);
    return info && !info.operation.deprecated ? [{ endpoint, info }] : [];
  });
  const findAudience = createAudienceFinder(
    api.title,
    operations.map(({ info }) => info),
  );
  const byPlace = groupBy(operations, ({ info }) =>
    info.subject.segment ? [info.subject.segment.place] : [],
  );
  const resourceAt = new Map(
    [...byPlace].map(([place, all]) => [
      place,
      (all.find(({ endpoint }) => isRead(endpoint)) ?? all[0])?.endpoint.resource,
    ]),
  );
  const bySummary = groupBy(operations, ({ info }) => [info.wording.summary]);
  const isOwnSummary = memoizeText(
    (summary) =>
      summary !== "" && new Set(bySummary.get(summary)?.map(({ endpoint }) => endpoint.resource)).size === 1,
  );

  return operations.map(({ endpoint: whole, info }): Candidate => {
    const endpoint = {
      ...whole,
      fields: pickBy(
        whole.fields,
        ({ name }, argument) => !supplied.includes(name) && !supplied.includes(argument),
      ),
    };
    const ids = Object.values(endpoint.fields).filter(({ resource }) => resource !== undefined);
    const pathIds = info.wording.segments.map(
      ({ parameters }) => ids.findLast((id) => id.in === "path" && parameters.includes(id.name))?.resource,
    );
    const pathResources = info.wording.segments.map(({ place }, at) => pathIds[at] ?? resourceAt.get(place));
    const isOther = (resource?: string): boolean => resource !== undefined && resource !== endpoint.resource;
    // Some specs mark nothing as required, but only a list can do without the ID that it takes.
    const isOwnId = ({ resource, required }: Field): boolean =>
      resource === endpoint.resource && (required === true || !/list|create/.test(endpoint.role));
    const parent =
      pathIds.findLast(isOther) ??
      pathResources.slice(0, -1).findLast(isOther) ??
      ids.find(({ resource, required }) => required && isOther(resource))?.resource;
    const candidate = {
      endpoint,
      info,
      audience: findAudience(info),
      reads: isRead(endpoint),
      takesOwnId: ids.some(isOwnId),
      parent,
      pathResources,
      hasOwnSummary: isOwnSummary(info.wording.summary),
    };
    // `POST /servers/{id}/actions/reboot` returns an action, but it is the server that it changes.
    const actsOnParent = endpoint.resource === "action" && !candidate.reads && parent !== undefined;
    return actsOnParent
      ? {
          ...candidate,
          endpoint: { ...endpoint, resource: parent, role: endpoint.role === "delete" ? "delete" : "act" },
          takesOwnId: true,
          parent: undefined,
        }
      : candidate;
  });
}

const isRead = ({ role, risk }: Endpoint): boolean =>
  (role === "list" || role === "get") && risk !== "destructive";

export const listFields = ({ endpoint }: Candidate): Field[] => Object.values(endpoint.fields);

/** The filters of a list, or the fields that a write may set. */
export const countOptions = ({ endpoint: { fields, paging } }: Candidate): number =>
  Object.entries(fields).filter(
    ([name, field]) => !/path|header/.test(field.in) && name !== paging?.argument && name !== paging?.size,
  ).length;

export const isSearch = ({ reads, info: { wording } }: Candidate): boolean =>
  reads &&
  (wording.idVerb?.word === "search" || wording.segments.some(({ words }) => words.includes("search")));

/** A read such as "Check if a pull request has been merged", whose result is yes or no. */
export const asksWhether = ({ info }: Candidate): boolean =>
  ASKS_WHETHER.has(info.wording.summaryVerb?.word ?? "");

/** The API's own search box: `GET /search`. */
export const searchesEverything = (candidate: Candidate): boolean =>
  candidate.reads && listPathWords(candidate.info).join() === "search";

export const readsFileByPath = ({ reads, endpoint }: Candidate): boolean =>
  reads && /\{\W?(file_?)?path\W?\}$/i.test(endpoint.path) && /file|content/i.test(endpoint.summary);

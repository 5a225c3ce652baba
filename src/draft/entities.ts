import { inferEntityFields } from "../infer/resources/entity.js";
import { findKeyProperty, ID_KEYS, splitName } from "../infer/resources/keys.js";
import { propertiesIn, readDescription } from "../infer/responses/shapes.js";
import { findMap, groupBy, sortByScore } from "../infer/text/collections.js";
import type { ManifestEntity } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";
import type { Endpoint, Field, Values } from "../runtime/plan/endpoint.js";
import { flatten } from "../runtime/plan/schema.js";
import { defined, own } from "../runtime/text/json.js";
import { operationName } from "./describe/tools.js";
import { type Group, listChoices, listRequiredArguments } from "./group/group.js";
import { type Candidate, listCandidateFields, namesResource } from "./select/candidate.js";

const MAX_ENTITIES = 6;
/** A resource whose name can be a key of the manifest and be read back as the same words. */
const NAMEABLE = /^[a-z][a-z0-9 ]*$/;
/** A search that is written in a language of its own does not take a bare name. */
const QUERY_LANGUAGE = /syntax|language|expression|operator|clause/i;

/** The resources whose IDs the listed tools take, where a list can turn a name into that ID. */
export function draftEntities(
  groups: Group[],
  candidates: Candidate[],
  api: Api,
): Record<string, ManifestEntity> {
  const needed = groups.flatMap(({ main }) => [
    main.resource,
    main.parent,
    ...listCandidateFields(main).map(({ resource, required }) => (required ? resource : undefined)),
  ]);
  const callers = groupBy(groups.flatMap(listChoices), (one) =>
    listCandidateFields(one).flatMap(({ resource }) =>
      resource && needed.includes(resource) && NAMEABLE.test(resource) ? resource : [],
    ),
  );
  const takers = groupBy(candidates.flatMap(listCandidateFields), ({ resource }) =>
    resource ? [resource] : [],
  );
  const about = groupBy(candidates, ({ endpoint }) => [endpoint.resource]);
  const entities = [...callers].flatMap(([resource, calling]): [string, ManifestEntity][] => {
    const lists = listsOfAll(about.get(resource) ?? []);
    const entity = findMap(lists, (list) => entityFrom(list, calling, takers.get(resource) ?? [], api));
    return entity ? [[resource.replaceAll(" ", "_"), entity]] : [];
  });
  return Object.fromEntries(entities.slice(0, MAX_ENTITIES));
}

/** Of one resource's operations, the lists in which any of it should turn up: plain ones, then searches. */
function listsOfAll(all: Candidate[]): Candidate[] {
  // A list under another resource's path may hold only some records: your saved tracks are not all tracks.
  const isMade = all.some(
    (one) => one.intent === "create" && one.parent !== one.resource && namesResource(one),
  );
  const lists = all.filter(
    ({ endpoint, intent, atHome, searches }) =>
      intent === "find" && endpoint.risk === "read" && (atHome || searches || isMade),
  );
  return sortByScore(lists, ({ searches }) => (searches ? 0 : 1));
}

function entityFrom(
  { endpoint, info }: Candidate,
  callers: Candidate[],
  takers: Field[],
  api: Api,
): ManifestEntity | undefined {
  const { id: usual, labels, query: search } = inferEntityFields(info.operation, endpoint, api.schemas);
  const about = search && readDescription(endpoint.fields[search]?.schema ?? {}, api.schemas);
  const query = about && QUERY_LANGUAGE.test(about) ? undefined : search;
  const isSupplied = (name: string): boolean =>
    name === query ||
    (endpoint.fields[name]?.resource !== endpoint.resource &&
      callers.every(
        ({ endpoint: { fields } }) =>
          own(fields, name)?.required && own(fields, name)?.resource === endpoint.fields[name]?.resource,
      ));
  if (!info.item || !listRequiredArguments(endpoint).every(isSupplied)) return undefined;

  // One entity serves every argument for its resource, so they must agree on which field they take.
  const properties = propertiesIn(info.item.schema, api.schemas);
  const [id, ...rivals] = new Set(
    takers.map(
      (field) =>
        findKeyProperty(field, endpoint.resource, properties, api.schemas) ??
        (takesId(field) ? usual : undefined),
    ),
  );
  if (id === undefined || rivals.length > 0 || labels.length === 0 || labels.includes(id)) return undefined;
  return defined({
    search: operationName(endpoint),
    query,
    labels,
    id: id === usual ? undefined : id,
    with: widened(endpoint, api),
  });
}

/** A list that shows only open resources by default would hide the names of the closed ones. */
function widened({ fields }: Endpoint, { schemas }: Api): Values | undefined {
  const states = Object.entries(fields).filter(([name, { schema }]) => {
    const flat = flatten(schema, schemas);
    return /^(state|status)$/.test(name) && flat.enum?.includes("all") && flat.default !== "all";
  });
  return states.length > 0 ? Object.fromEntries(states.map(([name]) => [name, "all"])) : undefined;
}

/** It says "ID", or just the resource, and not a name, a slug or a number. */
function takesId({ name }: Field): boolean {
  const { key } = splitName(name);
  return key === "" || ID_KEYS.has(key);
}

import { firstOf, groupBy } from "../infer/collections.js";
import { entityFields } from "../infer/entity.js";
import { keyProperty } from "../infer/keys.js";
import { propertiesIn } from "../infer/shapes.js";
import type { ManifestEntity } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";
import { defined } from "../runtime/json.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import type { Candidate } from "./candidates.js";
import { choicesOf, type Group, requiredOf } from "./joins.js";
import { operationName } from "./tools.js";

const MAX_ENTITIES = 6;

/** The things whose IDs the listed tools need, where a list can turn a name into that ID. */
export function draftEntities(
  groups: Group[],
  candidates: Candidate[],
  api: Api,
  bound: string[],
): Record<string, ManifestEntity> {
  const thingsOf = ({ fields }: Endpoint): string[] =>
    Object.values(fields).flatMap(({ thing }) => thing ?? []);
  const needed = groups
    .flatMap(choicesOf)
    .flatMap(({ endpoint }) => Object.values(endpoint.fields))
    .flatMap(({ thing, required }) => (thing && required ? [thing] : []));
  const users = groupBy(
    candidates.map(({ endpoint }) => endpoint),
    thingsOf,
  );
  const listed = groupBy(
    groups.flatMap(choicesOf).map(({ endpoint }) => endpoint),
    thingsOf,
  );
  const lists = groupBy(candidates, ({ endpoint }) =>
    endpoint.role === "list" && endpoint.risk === "read" ? [endpoint.thing] : [],
  );
  const entities = [...new Set(needed)].flatMap((thing): [string, ManifestEntity][] => {
    const entity = firstOf(lists.get(thing) ?? [], (list) => {
      const needs = requiredOf(list.endpoint).filter(
        (name) => !bound.includes(list.endpoint.fields[name]?.name ?? ""),
      );
      return list.atHome || list.searches
        ? entityFrom(list, needs, listed.get(thing) ?? [], users.get(thing) ?? [], api)
        : undefined;
    });
    return entity && /^[a-z][a-z0-9 ]*$/.test(thing) ? [[thing.replaceAll(" ", "_"), entity]] : [];
  });
  return Object.fromEntries(entities.slice(0, MAX_ENTITIES));
}

function entityFrom(
  { endpoint, outline }: Candidate,
  needs: string[],
  listed: Endpoint[],
  users: Endpoint[],
  api: Api,
): ManifestEntity | undefined {
  const { id: usual, labels, query } = entityFields(outline.operation, endpoint, api.schemas);
  const isSupplied = (name: string): boolean =>
    name === query || listed.every(({ fields }) => fields[name]?.required);
  if (!outline.item || !needs.every(isSupplied)) return undefined;

  // One entity serves every argument for its thing, so they must agree on which field they take.
  const properties = propertiesIn(outline.item.schema, api.schemas);
  const keys = users.flatMap(({ fields }) =>
    Object.values(fields).flatMap((field) =>
      field.thing === endpoint.thing
        ? [keyProperty(field, endpoint.thing, properties, api.schemas) ?? usual]
        : [],
    ),
  );
  const [id, ...rivals] = new Set(keys);
  if (id === undefined || rivals.length > 0 || labels.length === 0 || labels.includes(id)) return undefined;
  return defined({ search: operationName(endpoint), query, labels, id: id === usual ? undefined : id });
}

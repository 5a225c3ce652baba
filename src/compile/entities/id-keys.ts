import { findLastParameter } from "../../infer/resources/collection-paths.js";
import { inferRecord } from "../../infer/resources/entity.js";
import { chooseKey } from "../../infer/resources/entity-key.js";
import { findMostCommon, groupBy } from "../../infer/text/collections.js";
import { memoize } from "../../infer/text/memoize.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { own } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";
import { indexEntities } from "./entity-index.js";

/** More paths than this would not change which key is the most common. */
const MAX_COMPARED = 25;

const indexAddresses = memoize(({ endpoints }: Compilation) =>
  groupBy(
    [...endpoints.values()].flatMap((endpoint) => findLastParameter(endpoint) ?? []),
    ({ resource }) => (resource === undefined ? [] : [resource]),
  ),
);

/** The field of a write's response by which other operations address the record, where that is not `id`. */
export function inferIdKey(compilation: Compilation, endpoint: Endpoint): string | undefined {
  if (endpoint.risk === "read" || endpoint.role === "delete") return undefined;
  const { api, entities } = compilation;
  const { resource } = endpoint;
  const entity = own(entities, indexEntities(compilation).findByResource(resource) ?? "");
  const fields = (indexAddresses(compilation).get(resource) ?? []).slice(0, MAX_COMPARED);
  const chooseFor = memoize((field: Field): string[] => {
    if (field.entity !== undefined) return [field.key ?? own(entities, field.entity)?.id ?? "id"];
    const record = inferRecord(endpoint, api);
    const source = { resource, record, id: entity?.id ?? record.id ?? "id", isOwn: true };
    const { key, basis } = chooseKey(field, source, api.schemas);
    return basis === "doubtful" ? [] : [key];
  });
  const key = findMostCommon(fields.flatMap((field) => chooseFor(field))) ?? entity?.id;
  return key === "id" ? undefined : key;
}

import { findLastParameter } from "../../infer/resources/collection-paths.js";
import { inferRecord, type RecordShape } from "../../infer/resources/entity.js";
import { chooseKey } from "../../infer/resources/entity-key.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { findMostCommon, groupBy } from "../../runtime/text/collections.js";
import { own } from "../../runtime/text/json.js";
import { memoize, memoizeText } from "../../runtime/text/memoize.js";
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
  const key = shareIdKeys(compilation)(inferRecord(endpoint, compilation.api))(endpoint.resource);
  return key === "id" ? undefined : key;
}

const shareIdKeys = memoize((compilation: Compilation) =>
  memoize((record: RecordShape) => memoizeText((resource) => chooseIdKey(compilation, record, resource))),
);

function chooseIdKey(compilation: Compilation, record: RecordShape, resource: string): string {
  const { api, entities } = compilation;
  const entity = own(entities, indexEntities(compilation).findByResource(resource) ?? "");
  const fields = (indexAddresses(compilation).get(resource) ?? []).slice(0, MAX_COMPARED);
  const source = { resource, record, id: entity?.id ?? record.id ?? "id", isOwn: true };
  const keys = fields.flatMap((field) => {
    if (field.entity !== undefined) return [field.key ?? own(entities, field.entity)?.id ?? "id"];
    const { key, basis } = chooseKey(field, source, api.schemas);
    return basis === "doubtful" ? [] : [key];
  });
  return findMostCommon(keys) ?? entity?.id ?? "id";
}

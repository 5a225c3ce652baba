import { findLastParameter } from "../../infer/resources/collection-paths.js";
import { inferRecord } from "../../infer/resources/entity.js";
import { chooseKey } from "../../infer/resources/entity-key.js";
import type { Path } from "../../manifest/location.js";
import type { ManifestEntity } from "../../manifest/schema.js";
import { pluralizeNoun } from "../../runtime/call/context/naming.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import type { Entity } from "../../runtime/plan/plan.js";
import { requiredNames } from "../../runtime/plan/route.js";
import { getProperties, listTypes, type Schema } from "../../runtime/plan/schema.js";
import { templateNames } from "../../runtime/plan/uri-template.js";
import { defined, own } from "../../runtime/text/json.js";
import { didYouMean, listed } from "../../runtime/text/words.js";
import { type Compilation, requireArgument, requireEndpoint } from "../compilation.js";
import { getListItemSchema, getSchemaAt } from "../responses.js";

export function compileEntities(compilation: Compilation): void {
  for (const [name, declared] of Object.entries(compilation.manifest.entities ?? {})) {
    const entity = compileEntity(compilation, name, declared);
    if (entity) compilation.entities[name] = entity;
  }
}

function compileEntity(compilation: Compilation, name: string, declared: ManifestEntity): Entity | undefined {
  const path = ["entities", name];
  const search = requireRead(
    compilation,
    declared.search,
    [...path, "search"],
    `a list of ${pluralizeNoun(name)}`,
  );
  if (!search) return undefined;
  const record = inferRecord(search, compilation.api);
  checkFields(compilation, search, declared, path);
  const extra = Object.entries(declared.with ?? {}).map(([key, value]) => [
    requireArgument(compilation, search, key, [...path, "with", key], "key") ?? key,
    value,
  ]);
  const id = declared.id ?? record.id ?? "id";
  return defined({
    search: search.id,
    query: declared.query && requireArgument(compilation, search, declared.query, [...path, "query"]),
    with: extra.length > 0 ? Object.fromEntries(extra) : undefined,
    id,
    labels: declared.labels ?? (record.labels.length > 0 ? record.labels : ["name", "title"]),
    me: declared.me && compileMe(compilation, declared.me, [...path, "me"]),
    get:
      declared.get === undefined
        ? undefined
        : compileGet(compilation, declared.get, search, id, [...path, "get"]),
  });
}

function requireRead(
  compilation: Compilation,
  name: string,
  path: Path,
  wanted: string,
): Endpoint | undefined {
  const endpoint = requireEndpoint(compilation, name, path);
  if (endpoint?.risk === "destructive" || (endpoint?.risk === "write" && endpoint.role !== "list")) {
    const remedy = `Name ${wanted}, or set its \`risk: read\` under \`operations\`.`;
    compilation.diagnostics.error(path, `${endpoint.id} is a write, so it cannot look up names.`, remedy);
  }
  return endpoint;
}

function compileMe(compilation: Compilation, name: string, path: Path): string | undefined {
  const wanted = "the operation that reads the current user";
  const endpoint = requireRead(compilation, name, path, wanted);
  const needed = requiredNames(endpoint?.fields ?? {}).filter(
    (one) => !own(compilation.manifest.arguments, one),
  );
  if (needed.length > 0)
    compilation.diagnostics.error(path, `${endpoint?.id} requires ${listed(needed)}.`, `Name ${wanted}.`);
  return endpoint?.id;
}

function compileGet(
  compilation: Compilation,
  name: string,
  search: Endpoint,
  id: string,
  path: Path,
): Entity["get"] {
  const { api, diagnostics } = compilation;
  const wanted = "an operation that reads one record by a key";
  const endpoint = requireRead(compilation, name, path, wanted);
  if (!endpoint) return undefined;
  const last = findLastParameter(endpoint);
  const [argument, field] =
    Object.entries(endpoint.fields).findLast(([, one]) =>
      last ? one === last : one.required || one.resource === search.resource,
    ) ?? [];
  if (argument === undefined || !field) {
    diagnostics.error(path, `${endpoint.id} takes no key.`, `Name ${wanted}.`);
    return undefined;
  }
  const source = { resource: search.resource, record: inferRecord(search, api), id, isOwn: true };
  return { operation: endpoint.id, argument, key: chooseKey(field, source, api.schemas).key };
}

/** Warns of an `id` or a label that the spec's items do not have. */
function checkFields(
  compilation: Compilation,
  search: Endpoint,
  { id, labels = [] }: ManifestEntity,
  path: Path,
): void {
  const known = Object.keys(getProperties(getListItemSchema(compilation, search), compilation.api.schemas));
  const warnIfUnknown = (dotted: string | undefined, at: Path): void => {
    const [field] = dotted?.split(".") ?? [];
    if (field === undefined || known.length === 0 || known.includes(field)) return;
    compilation.diagnostics.warn(
      [...path, ...at],
      `the items of ${search.id} have no field "${field}" in the spec.`,
      didYouMean(field, known, "Check it against a real response."),
    );
  };
  warnIfUnknown(id, ["id"]);
  for (const [index, label] of labels.entries()) {
    for (const field of label.includes("{") ? templateNames(label) : [label])
      warnIfUnknown(field, ["labels", index]);
  }
}

/** The type of an entity's IDs, without the bounds and prose of the place where it was found. */
export function getIdSchema(compilation: Compilation, entity: Entity): Schema {
  const { endpoints, api } = compilation;
  const endpoint = endpoints.get(entity.search);
  const schema = endpoint
    ? getSchemaAt(getListItemSchema(compilation, endpoint), entity.id.split("."), api.schemas)
    : {};
  const [type, other] = listTypes(schema, api.schemas).filter((one) => one !== "null");
  return type && !other ? { type } : {};
}

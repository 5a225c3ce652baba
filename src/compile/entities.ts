import { inferEntityFields } from "../infer/resources/entity.js";
import type { ManifestEntity } from "../manifest/schema.js";
import { pluralizeNoun } from "../runtime/call/context/naming.js";
import type { Endpoint, Field } from "../runtime/plan/endpoint.js";
import type { Entity } from "../runtime/plan/plan.js";
import {
  getItemSchema,
  getProperties,
  listTypes,
  type Schema,
  type Schemas,
} from "../runtime/plan/schema.js";
import { defined, own } from "../runtime/text/json.js";
import { didYouMean, words } from "../runtime/text/words.js";
import { type Compilation, requireArgument, requireEndpoint } from "./compilation.js";
import { getListItemSchema, getSchemaAt } from "./responses.js";

/** Compiles `entities`, and lets every argument that holds one's ID take its names. */
export function applyEntities(compilation: Compilation): void {
  const { manifest, entities, endpoints } = compilation;
  const byResource = new Map<string, string>();
  for (const [name, declared] of Object.entries(manifest.entities ?? {})) {
    const entity = compileEntity(compilation, name, declared);
    if (!entity) continue;
    entities[name] = entity;
    byResource.set(words(name).join(" "), name);
  }
  // An entity may be named otherwise than the API names it, unless several share one search.
  for (const [name, { search }] of Object.entries(entities)) {
    const resource = endpoints.get(search)?.resource ?? "";
    const isAlone = Object.values(entities).filter((other) => other.search === search).length === 1;
    if (isAlone && !byResource.has(resource) && !/^(result|item|search)?$/.test(resource))
      byResource.set(resource, name);
  }
  if (byResource.size === 0) return;

  for (const endpoint of endpoints.values()) {
    let { fields } = endpoint;
    for (const [argument, field] of Object.entries(endpoint.fields)) {
      const name = byResource.get(field.resource ?? guessResource(argument, field));
      if (name === undefined || !takesNames(compilation, entities[name] as Entity, endpoint, argument))
        continue;
      fields = { ...fields, [argument]: { ...field, entity: name } };
    }
    if (fields !== endpoint.fields) endpoints.set(endpoint.id, { ...endpoint, fields });
  }
}

/** "space" for `space_id`, or for a `space` that is a number; as text it might hold a slug or a login. */
function guessResource(argument: string, { schema }: Field): string {
  if (/(_id|Id|ID)s?$/.test(argument)) return words(argument).slice(0, -1).join(" ");
  return schema.type === "integer" ? words(argument).join(" ") : "";
}

function takesNames(
  compilation: Compilation,
  entity: Entity,
  { id, fields }: Endpoint,
  argument: string,
): boolean {
  const { schema = {}, required } = fields[argument] ?? {};
  const isNeededToLookUp = entity.search === id && (entity.query === argument || required);
  return (
    !isNeededToLookUp &&
    holdsIds(schema, compilation.api.schemas) &&
    missingFor(compilation, entity, Object.keys(fields), argument).length === 0
  );
}

function holdsIds(schema: Schema, schemas: Schemas): boolean {
  const types = listTypes(getItemSchema(schema, schemas) ?? schema, schemas);
  return !types.some((type) => type === "object" || type === "boolean" || type === "array");
}

/** The search's required arguments that neither the entity nor a call with these inputs supplies. */
export function missingFor(
  { endpoints }: Compilation,
  entity: Entity,
  inputs: string[],
  self: string,
): string[] {
  const fields = Object.entries(endpoints.get(entity.search)?.fields ?? {});
  const isSupplied = (name: string): boolean =>
    name === entity.query || own(entity.with, name) !== undefined || (name !== self && inputs.includes(name));
  return fields.filter(([name, { required }]) => required && !isSupplied(name)).map(([name]) => name);
}

function compileEntity(compilation: Compilation, name: string, declared: ManifestEntity): Entity | undefined {
  const { diagnostics, api, names } = compilation;
  const path = ["entities", name];
  const endpoint = requireEndpoint(compilation, declared.search, [...path, "search"]);
  const operation = endpoint && names.find(endpoint.id);
  if (!endpoint || !operation) return undefined;
  if (endpoint.risk === "destructive" || (endpoint.risk === "write" && endpoint.role !== "list")) {
    const remedy = `Name a list of ${pluralizeNoun(name)}, or set its \`risk: read\` under \`operations\`.`;
    diagnostics.error(
      [...path, "search"],
      `${endpoint.id} changes things, so it cannot look up names.`,
      remedy,
    );
  }
  const inferred = inferEntityFields(operation, endpoint, api.schemas);
  const labels = declared.labels ?? (inferred.labels.length > 0 ? inferred.labels : ["name", "title"]);
  const known = Object.keys(getProperties(getListItemSchema(compilation, endpoint), api.schemas));
  const warnIfUnknown = (dotted: string | undefined, at: (string | number)[]): void => {
    const [field] = dotted?.split(".") ?? [];
    if (field === undefined || known.length === 0 || known.includes(field)) return;
    diagnostics.warn(
      [...path, ...at],
      `the items of ${endpoint.id} have no field "${field}" in the spec.`,
      didYouMean(field, known, "Check it against a real response."),
    );
  };
  warnIfUnknown(declared.id, ["id"]);
  for (const [index, label] of (declared.labels ?? []).entries()) warnIfUnknown(label, ["labels", index]);

  const extra = Object.entries(declared.with ?? {}).map(([key, value]) => [
    requireArgument(compilation, endpoint, key, [...path, "with", key], "key") ?? key,
    value,
  ]);
  return defined({
    search: endpoint.id,
    query: declared.query && requireArgument(compilation, endpoint, declared.query, [...path, "query"]),
    with: extra.length > 0 ? Object.fromEntries(extra) : undefined,
    id: declared.id ?? inferred.id ?? "id",
    labels,
  });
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

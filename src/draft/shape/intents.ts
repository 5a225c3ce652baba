import { canAggregate } from "../../compile/tool/aggregate.js";
import { canTakeMany } from "../../compile/tool/many.js";
import { canMerge } from "../../compile/tool/merge.js";
import { isWordFor } from "../../infer/resources/keys.js";
import { extractNoun, splitWords } from "../../infer/text/nouns.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import type { Api } from "../../openapi/api.js";
import { CONTROLS } from "../../runtime/call/context/controls.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import {
  flatten,
  getItemSchema,
  getProperties,
  type Schema,
  type Schemas,
} from "../../runtime/plan/schema.js";
import { findMap } from "../../runtime/text/collections.js";
import { defined, own, pickBy } from "../../runtime/text/json.js";
import { type Group, listNeeded } from "../group/group.js";
import { type Candidate, listFields } from "../select/candidates.js";
import { draftArguments } from "./arguments.js";

/** A body with more fields than this is not a wrapper around one of them. */
const MAX_BODY_FIELDS = 3;

/** The keys that let a tool do a whole task in one call, each where it fits. `endpoints` holds all in scope. */
export function draftIntentKeys(group: Group, api: Api, endpoints: Endpoint[]): Partial<ManifestTool> {
  const { choices, resource } = group;
  const overrides = draftArguments(group);
  const id = findRecordId(group, api.schemas);
  const basics = choices.filter(({ endpoint }) => endpoint.resource === resource);
  return defined({
    // A model that counts the rows of several pages by eye gets the count wrong.
    aggregate: choices.some(({ endpoint }) => endpoint.paging && canAggregate(endpoint)) || undefined,
    unwrap: findMap(basics, (choice) => findWrapper(choice, api.schemas)),
    many: id && (overrides[id]?.rename ?? id),
    merge: needsMerge(group, api, endpoints) || undefined,
    arguments: Object.keys(overrides).length > 0 ? overrides : undefined,
  });
}

/** The argument that names the record which a write changes or removes. */
function findRecordId({ kind, resource, choices }: Group, schemas: Schemas): string | undefined {
  if (kind !== "write" && kind !== "remove") return undefined;
  return findMap(choices, (choice) => {
    const { fields, role } = choice.endpoint;
    if (role === "create" && choice.endpoint.resource === resource) return undefined;
    return listNeeded(choice).findLast((name) => {
      const field = fields[name];
      return field?.resource === resource && canTakeMany(field, schemas) && !isReserved(name);
    });
  });
}

/** The compiler renames an argument that has the name of one of the tool's own. */
const isReserved = (name: string): boolean => name === "action" || Object.hasOwn(CONTROLS, name);

/** An update loses data if it is a PUT that leaves a field out, or if it replaces a list to add one item. */
function needsMerge({ kind, choices }: Group, api: Api, endpoints: Endpoint[]): boolean {
  if (kind !== "write") return false;
  const isMergeable = ({ endpoint }: Candidate): boolean => canMerge(api, endpoints, endpoint);
  const isReadable = ({ endpoint }: Candidate): boolean =>
    endpoints.some(
      ({ method, path }) => method === "GET" && path.replace(/\/$/, "") === endpoint.path.replace(/\/$/, ""),
    );
  // A merge starts with a read, which fails for a record that the PUT is about to create.
  const mayCreate = ({ endpoint, info }: Candidate): boolean =>
    endpoint.role === "create" ||
    /\b(create|upsert|add)/.test([...info.wording.sentence, ...splitWords(endpoint.id)].join(" "));
  const puts = choices.filter((choice) => choice.endpoint.method === "PUT" && isReadable(choice));
  if (puts.some((put) => mayCreate(put) || (put.endpoint.body && !isMergeable(put)))) return false;
  const hasList = (choice: Candidate): boolean =>
    listFields(choice).some((field) => field.in === "body" && getItemSchema(field.schema, api.schemas));
  return choices.some(
    (choice) =>
      (puts.includes(choice) || (choice.endpoint.role === "update" && hasList(choice))) &&
      isMergeable(choice),
  );
}

/** The object that holds all of a body, as `ticket` does in `{ "ticket": { "subject": "…" } }`. */
function findWrapper({ endpoint }: Candidate, schemas: Schemas): string | undefined {
  const listWritable = (schema: Schema): Record<string, Schema> =>
    pickBy(getProperties(schema, schemas), (property) => !flatten(property, schemas).readOnly);
  const body = Object.entries(endpoint.fields).filter(([, field]) => field.in === "body");
  if (body.length > MAX_BODY_FIELDS) return undefined;
  return findMap(body, ([name, { schema }]) => {
    const isWrapper = name === "data" || isWordFor(extractNoun(splitWords(name)), endpoint.resource);
    // The fields of a union depend on each other, so they stay together.
    const { anyOf, type = "object" } = flatten(schema, schemas);
    const fields = isWrapper && type === "object" && !anyOf ? listWritable(schema) : {};
    if (Object.keys(fields).length === 0) return undefined;
    return Object.keys(listWritable(own(fields, "attributes") ?? {})).length > 0
      ? `${name}.attributes`
      : name;
  });
}

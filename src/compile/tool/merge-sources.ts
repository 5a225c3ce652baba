import { getSuccessSchema } from "../../infer/responses/success.js";
import type { Api } from "../../openapi/api.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { requiredNames } from "../../runtime/plan/route.js";
import {
  flatten,
  getItemSchema,
  getProperties,
  listTypes,
  type Schema,
  type Schemas,
} from "../../runtime/plan/schema.js";
import { own } from "../../runtime/text/json.js";
import { getSchemaAt } from "../responses.js";
import { type MergeSource, SourceFinder } from "./source-finder.js";

/** An update, the read of its resource, and where that read supplies each value of the update's body. */
export interface MergeSources {
  write: Endpoint;
  read: Endpoint;
  sources: MergeSource[];
}

/** Returns undefined if the operation is no update, or if no read of the same URL exists. */
export function findMergeSources(api: Api, endpoints: Endpoint[], write: Endpoint): MergeSources | undefined {
  const read = isUpdate(write) ? endpoints.find((endpoint) => readsSameUrl(endpoint, write)) : undefined;
  if (!read) return undefined;
  const operation = api.operations.find(({ id }) => id === read.id);
  const response = (operation && getSuccessSchema(operation)) ?? {};
  return { write, read, sources: findSources(write, response, api.schemas) };
}

const isUpdate = ({ method, role, risk, fields }: Endpoint): boolean =>
  risk !== "read" &&
  (role === "update" || method === "PUT" || method === "PATCH") &&
  Object.values(fields).some((field) => field.in === "body" || field.in === "payload");

function readsSameUrl({ method, path, risk, fields }: Endpoint, write: Endpoint): boolean {
  const trim = (text: string): string => text.replace(/\/$/, "");
  const isSupplied = (name: string): unknown =>
    own(write.fields, name) ?? fields[name]?.fixed ?? fields[name]?.defaultName;
  return (
    method === "GET" &&
    risk === "read" &&
    trim(path) === trim(write.path) &&
    requiredNames(fields).every(isSupplied)
  );
}

function findSources(write: Endpoint, response: Schema, schemas: Schemas): MergeSource[] {
  const finder = new SourceFinder(schemas);
  const root = { path: [], schema: response };
  const listIn = (place: Field["in"]): MergeSource[] =>
    Object.entries(write.fields)
      .filter(([, field]) => field.in === place && field.fixed === undefined)
      .map(([argument, field]) => ({ ...field, path: [argument] }));
  const [named, payloads] = [listIn("body"), listIn("payload")];
  const isList = (schema: Schema): boolean => getItemSchema(schema, schemas) !== undefined;

  // A read that gives a list supplies a body that is that list, or has only it: `PUT /issues/{id}/labels`.
  if (isList(response)) {
    const all = [...named, ...payloads];
    return all.length > 1 ? all : all.map((only) => ({ ...only, ...finder.convert(only, root) }));
  }
  const sources = finder.find(named, root);
  // A free body takes what the resource has besides the fields that the spec names.
  const from = sources.find((source) => source.from && source.path.length === 1)?.from?.slice(0, -1) ?? [];
  const declared = Object.entries(getProperties(getSchemaAt(response, from, schemas), schemas))
    .filter(([, property]) => named.length > 0 || flatten(property, schemas).readOnly)
    .map(([name]) => name);
  const omit = [...new Set([...declared, ...named.map(({ name }) => name)])];
  const isObject = ({ schema }: MergeSource): boolean =>
    listTypes(schema, schemas).every((type) => type === "object");
  return [
    ...sources,
    ...payloads.map((payload) => (isObject(payload) ? { ...payload, from, omit } : payload)),
  ];
}

import { freeName, nameArguments } from "../../infer/operations/argument-names.js";
import { inferNestedField } from "../../infer/resources/nested-fields.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { findBoundInput } from "../../runtime/plan/route.js";
import { flatten, getProperties, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import type { Route, Template } from "../../runtime/plan/tool.js";
import { defined, isRecord, own, pickBy, put, putAt } from "../../runtime/text/json.js";
import { type Compilation, findArgument } from "../compilation.js";
import { bindField } from "../entities/bind-fields.js";
import type { Binder } from "./binder.js";

/** A field of a wrapper, and its path from the operation's argument down. */
interface WrappedField {
  path: string[];
  field: Field;
}

export const getWritable = (schema: Schema, schemas: Schemas): Record<string, Schema> =>
  pickBy(getProperties(schema, schemas), (property) => !flatten(property, schemas).readOnly);

/** A required field that allows one value only, such as JSON:API's `type`, needs no argument. */
function findConstant(wrapper: Schema, name: string, schemas: Schemas): unknown {
  const values = flatten(own(getProperties(wrapper, schemas), name) ?? {}, schemas).enum;
  return values?.length === 1 && flatten(wrapper, schemas).required?.includes(name) ? values[0] : undefined;
}

/** The fields of the wrapper at `path` and of the wrappers within it at `rest`. None where one is missing. */
function listWrappedFields(schema: Schema, path: string[], rest: string[], schemas: Schemas): WrappedField[] {
  const [next, ...further] = rest;
  const properties = getWritable(schema, schemas);
  const inner =
    next === undefined
      ? []
      : listWrappedFields(own(properties, next) ?? {}, [...path, next], further, schemas);
  if (next !== undefined && inner.length === 0) return [];
  const { required = [] } = flatten(schema, schemas);
  const beside = Object.entries(properties).filter(([name]) => name !== next);
  return [
    ...inner,
    ...beside.map(([name, property]) => ({
      path: [...path, name],
      field: defined<Field>({
        in: "body",
        name,
        schema: property,
        required: required.includes(name) || undefined,
        fixed: findConstant(schema, name, schemas),
      }),
    })),
  ];
}

/**
 * Like `binder.bind`, but the fields of the body's `wrapper` become inputs in its place.
 * Returns undefined where the operation's body has no such object.
 */
export function bindUnwrapped(
  compilation: Compilation,
  binder: Binder,
  endpoint: Endpoint,
  wrapper: string,
  inputs: Route["inputs"],
): Record<string, Template> | undefined {
  const { api } = compilation;
  const [outer = "", ...rest] = wrapper.split(".");
  const body = pickBy(endpoint.fields, (field) => field.in === "body");
  const argument = findArgument({ fields: body }, outer) ?? "";
  const wrapped = listWrappedFields(own(body, argument)?.schema ?? {}, [argument], rest, api.schemas);
  if (wrapped.length === 0) return undefined;

  const fields = pickBy(endpoint.fields, (_, name) => name !== argument);
  const paths = new Map<string, string[]>();
  for (const { path, field } of wrapped) {
    const [plain = ""] = Object.keys(nameArguments([field]));
    const name = freeName(plain, field, new Set(Object.keys(fields)));
    put(fields, name, bindField(compilation, endpoint, inferNestedField(field, endpoint, api)));
    paths.set(name, path);
  }
  const flat = binder.bind(endpoint, fields, inputs);
  const bound = pickBy(flat, (_, name) => !paths.has(name));
  for (const [name, path] of paths) {
    const template = own(flat, name) ?? fields[name]?.fixed;
    if (template !== undefined) putAt(bound, path, template);
    const input = own(inputs, findBoundInput(template) ?? "");
    if (input) input.field = fields[name];
  }
  return bound;
}

/** Whether a template lets the caller set all of a value: it is one input, or an input for each field. */
export function isPassedOn(template: Template, schema: Schema, schemas: Schemas): boolean {
  if (!isRecord(template)) return findBoundInput(template) !== undefined;
  const properties = Object.entries(getWritable(schema, schemas));
  return (
    properties.length > 0 &&
    properties.every(
      ([name, property]) =>
        findConstant(schema, name, schemas) !== undefined ||
        isPassedOn(own(template, name), property, schemas),
    )
  );
}

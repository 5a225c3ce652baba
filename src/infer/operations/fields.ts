import type { Operation, Parameter, RequestBody } from "../../openapi/api.js";
import { isXml, parseEssence } from "../../runtime/http/media-type.js";
import type { Body, Field } from "../../runtime/plan/endpoint.js";
import {
  flatten,
  getProperties,
  listTypes,
  listVariants,
  type Schema,
  type Schemas,
  toUnion,
} from "../../runtime/plan/schema.js";
import { defined, own } from "../../runtime/text/json.js";
import { memoize } from "../../runtime/text/memoize.js";
import { nameArguments } from "./argument-names.js";
import { isMergePatch, toMergePatchSchema } from "./merge-patch.js";

const PLACE_ORDER: Field["in"][] = ["path", "query", "querystring", "header", "cookie", "body", "payload"];

/** An operation's parameters and body, as one flat set of named arguments. */
export function inferFields(
  { parameters, body }: Operation,
  schemas: Schemas,
): { fields: Record<string, Field>; body?: Body } {
  const all = [
    ...parameters.map((parameter) => toField(parameter)),
    ...(body ? bodyFields(body, parameters, schemas) : []),
  ].sort((a, b) => PLACE_ORDER.indexOf(a.in) - PLACE_ORDER.indexOf(b.in));
  const fields = nameArguments(all);
  if (!body) return { fields };
  const anyOf = requiredSets(body, fields, schemas);
  const xml = isXml(parseEssence(body.mediaType)) ? flatten(body.schema, schemas).xml : undefined;
  return { fields, body: defined({ mediaType: body.mediaType, ...flag(body.required), anyOf, xml }) };
}

const flag = (required: boolean): { required?: true } => (required ? { required } : {});

// Operations that share a parameter or a body's schema share its fields, so that later work on them is done once.
const toField = memoize(
  ({ required, ...parameter }: Parameter): Field => ({ ...parameter, ...flag(required) }),
);

function bodyFields(
  { schema: declared, mediaType, required, encoding }: RequestBody,
  parameters: Parameter[],
  schemas: Schemas,
): Field[] {
  const schema = isMergePatch(mediaType) ? toMergePatchSchema(declared, schemas) : declared;
  const fields = listSchemaFields(findShape(schema, schemas), schemas);
  if (fields.length === 0) return [{ in: "payload", name: "body", schema, ...flag(required) }];
  return fields.map((field) => {
    // Specs often forget to mark the body itself as required, so its `required` list decides,
    // unless the body is only another way to send a parameter.
    const isTwin = (parameter: Parameter): boolean =>
      parameter.in === "query" && parameter.name === field.name;
    const isOptional = field.required && !required && parameters.some(isTwin);
    const serialization = field.in === "body" ? own(encoding, field.name) : undefined;
    if (!isOptional && !serialization) return field;
    return defined({ ...field, required: isOptional ? undefined : field.required, ...serialization });
  });
}

/** The named schema itself, where a body adds only a description or an example to it. */
function findShape(schema: Schema, schemas: Schemas): Schema {
  const { $ref, description, examples, ...rest } = schema;
  const target = $ref === undefined || Object.keys(rest).length > 0 ? undefined : own(schemas, $ref);
  return flatten(target ?? schema, schemas);
}

/** A field for each writable property, and one for whatever they do not cover. None if there is no such property. */
const listSchemaFields = memoize((schema: Schema, schemas: Schemas): Field[] => {
  const variants = listNonNullVariants(schema, schemas);
  const isRequired = (name: string): boolean => variants.every((variant) => variant.required?.includes(name));
  const fields = Object.entries(getProperties(schema, schemas))
    .filter(([, property]) => !flatten(property, schemas).readOnly)
    .map(([name, property]): Field => ({ in: "body", name, schema: property, ...flag(isRequired(name)) }));
  const rest = fields.length > 0 ? variants.flatMap(unnamedPart) : [];
  return rest.length === 0 ? fields : [...fields, { in: "payload", name: "body", schema: toUnion(rest) }];
});

const listNonNullVariants = memoize((schema: Schema, schemas: Schemas): Schema[] =>
  listVariants(schema, schemas).filter((variant) => listTypes(variant, schemas).join() !== "null"),
);

/** The part of a body that named fields do not cover: free-form keys, or a body that is not an object. */
function unnamedPart(variant: Schema): Schema[] {
  const { properties, additionalProperties, type = "object" } = variant;
  if (additionalProperties) {
    return [{ type: "object", additionalProperties, description: "Further fields of the request body." }];
  }
  return properties || [type].flat().includes("object") ? [] : [variant];
}

function requiredSets(
  body: RequestBody,
  fields: Record<string, Field>,
  schemas: Schemas,
): string[][] | undefined {
  const variants = body.required ? listNonNullVariants(findShape(body.schema, schemas), schemas) : [];
  if (variants.length < 2) return undefined;
  const optional = Object.entries(fields).filter(([, field]) => field.in === "body" && !field.required);
  const sets: string[][] = [];
  for (const { required = [] } of variants) {
    const set = optional.filter(([, field]) => required.includes(field.name)).map(([argument]) => argument);
    if (set.length === 0) return undefined;
    sets.push(set);
  }
  return [...new Map(sets.map((set) => [set.join(), set])).values()];
}

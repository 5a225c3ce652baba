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
import { memoize } from "../text/memoize.js";
import { nameArguments } from "./argument-names.js";
import { isMergePatch, toMergePatchSchema } from "./merge-patch.js";

const PLACE_ORDER: Field["in"][] = ["path", "query", "querystring", "header", "cookie", "body", "payload"];

/** An operation's parameters and body, as one flat set of named arguments. */
export function inferFields(
  { parameters, body }: Operation,
  schemas: Schemas,
): { fields: Record<string, Field>; body?: Body } {
  const all = [
    ...parameters.map(({ required, ...parameter }): Field => ({ ...parameter, ...flag(required) })),
    ...(body ? bodyFields(body, parameters, schemas) : []),
  ].sort((a, b) => PLACE_ORDER.indexOf(a.in) - PLACE_ORDER.indexOf(b.in));
  const fields = nameArguments(all);
  if (!body) return { fields };
  const anyOf = requiredSets(body, fields, schemas);
  const xml = isXml(parseEssence(body.mediaType)) ? flatten(body.schema, schemas).xml : undefined;
  return { fields, body: defined({ mediaType: body.mediaType, ...flag(body.required), anyOf, xml }) };
}

const flag = (required: boolean): { required?: true } => (required ? { required } : {});

function bodyFields(
  { schema: declared, mediaType, required, encoding }: RequestBody,
  parameters: Parameter[],
  schemas: Schemas,
): Field[] {
  const schema = isMergePatch(mediaType) ? toMergePatchSchema(declared, schemas) : declared;
  const named = writable(flatten(schema, schemas), schemas);
  if (named.length === 0) return [{ in: "payload", name: "body", schema, ...flag(required) }];

  const variants = listNonNullVariants(schema, schemas);
  // Specs often forget to mark the body itself as required, so its `required` list decides,
  // unless the body is only another way to send a parameter.
  const isRequired = (name: string): boolean =>
    variants.every((variant) => variant.required?.includes(name)) &&
    (required || !parameters.some((parameter) => parameter.in === "query" && parameter.name === name));
  const fields = named.map(
    ([name, property]): Field => ({
      in: "body",
      name,
      schema: property,
      ...flag(isRequired(name)),
      ...own(encoding, name),
    }),
  );
  const rest = variants.flatMap(unnamedPart);
  return rest.length === 0 ? fields : [...fields, { in: "payload", name: "body", schema: toUnion(rest) }];
}

const writable = memoize((schema: Schema, schemas: Schemas) =>
  Object.entries(getProperties(schema, schemas)).filter(
    ([, property]) => !flatten(property, schemas).readOnly,
  ),
);

const listNonNullVariants = (schema: Schema, schemas: Schemas): Schema[] =>
  listVariants(schema, schemas).filter((variant) => listTypes(variant, schemas).join() !== "null");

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
  const variants = listNonNullVariants(body.schema, schemas);
  if (variants.length < 2 || !body.required) return undefined;
  const optional = Object.entries(fields).filter(([, field]) => field.in === "body" && !field.required);
  const sets = variants.map(({ required = [] }) =>
    optional.filter(([, field]) => required.includes(field.name)).map(([argument]) => argument),
  );
  if (sets.some((set) => set.length === 0)) return undefined;
  return [...new Map(sets.map((set) => [set.join(), set])).values()];
}

// https://www.rfc-editor.org/rfc/rfc7396

import { flatten, listTypes, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import { defined, mapValues } from "../../runtime/text/json.js";

/** Objects below this depth are left free-form, which bounds the copy of a large or recursive schema. */
const MAX_DEPTH = 4;

export const isMergePatch = (mediaType: string): boolean => /merge-patch/i.test(mediaType);

/**
 * The schema of a merge patch, where null removes a member. Specs give the resource's own schema, which
 * allows no null, so this allows it for every optional member. A list is replaced whole, so its items stay.
 */
export function toMergePatchSchema(schema: Schema, schemas: Schemas, depth = 0): Schema {
  const flat = flatten(schema, schemas);
  const { properties, additionalProperties, anyOf, required = [], description, readOnly } = flat;
  if (!properties && !additionalProperties && !anyOf) return schema;
  if (depth >= MAX_DEPTH) return defined({ description, readOnly });
  const toPatch = (member: Schema): Schema => toMergePatchSchema(member, schemas, depth + 1);
  const toRemovable = (member: Schema): Schema => allowNull(toPatch(member), schemas);
  return defined({
    ...flat,
    anyOf: anyOf?.map(toPatch),
    properties:
      properties &&
      mapValues(properties, (member, name) => (required.includes(name) ? toPatch : toRemovable)(member)),
    additionalProperties: additionalProperties && toRemovable(additionalProperties),
  });
}

function allowNull(schema: Schema, schemas: Schemas): Schema {
  const types = listTypes(schema, schemas);
  if (types.length === 0 || types.includes("null")) return schema;
  const { description, readOnly, ...flat } = flatten(schema, schemas);
  const nullable: Schema =
    flat.anyOf || flat.subtypes
      ? { anyOf: [flat, { type: "null" }] }
      : { ...flat, type: [...types, "null"], enum: flat.enum && [...flat.enum, null] };
  return defined({ ...nullable, description, readOnly });
}

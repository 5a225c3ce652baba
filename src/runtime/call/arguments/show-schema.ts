import { flatten, type Schema, type Schemas } from "../../plan/schema.js";
import { defined, mapValues, pickBy, stringifyShown } from "../../text/json.js";

const MAX_DEPTH = 8;

/** A schema written out in place for a model to read, as deep as fits in about `maxLength` characters. */
export function showSchema(schema: Schema, schemas: Schemas, maxLength: number): Schema {
  let shown = writeOut(schema, schemas, 0, []);
  for (let depth = 1; depth <= MAX_DEPTH; depth++) {
    const deeper = writeOut(schema, schemas, depth, []);
    if (stringifyShown(deeper).length > maxLength) {
      const terse = writeOut(schema, schemas, depth, [], true);
      if (stringifyShown(terse).length > maxLength) break;
      shown = terse;
    } else shown = deeper;
  }
  return shown;
}

function writeOut(schema: Schema, schemas: Schemas, depth: number, above: Schema[], terse = false): Schema {
  const flat = flatten(schema, schemas);
  const {
    properties,
    items,
    additionalProperties,
    anyOf,
    subtypes,
    examples,
    title,
    xml,
    key,
    date,
    ...rest
  } = flat;
  if (terse && above.length > 1) delete rest.description;
  if (depth === 0 || above.includes(flat)) return rest;
  const inner = (part: Schema): Schema => writeOut(part, schemas, depth - 1, [...above, flat], terse);
  const isWritable = (property: Schema): boolean => !flatten(property, schemas).readOnly;
  return defined({
    ...rest,
    properties: properties && mapValues(pickBy(properties, isWritable), inner),
    items: items && inner(items),
    additionalProperties: additionalProperties && inner(additionalProperties),
    anyOf: (anyOf ?? subtypes?.map(($ref) => ({ $ref })))?.map(inner),
  });
}

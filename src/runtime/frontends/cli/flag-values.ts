import { coerceType } from "../../call/arguments/coerce.js";
import { type JsonType, listTypes, listVariants, type Schema, type Schemas } from "../../plan/schema.js";

const JSON_TYPES: JsonType[] = ["object", "array", "number", "boolean"];

export function isSwitch(schema: Schema, schemas: Schemas): boolean {
  const types = listTypes(schema, schemas).filter((type) => type !== "null");
  return types.length > 0 && types.every((type) => type === "boolean");
}

/** Converts the texts that were given for one flag to the argument's value. The runtime checks the value. */
export function parseFlagValue(texts: string[], schema: Schema, schemas: Schemas): unknown {
  const types = listTypes(schema, schemas).filter((type) => type !== "null");
  const [first = ""] = texts;
  const whole = parseText(first, schema, schemas);
  const takesOnlyLists = types.length > 0 && types.every((type) => type === "array");
  if (texts.length === 1 && (!takesOnlyLists || whole === null || Array.isArray(whole))) return whole;
  const item = { anyOf: listVariants(schema, schemas).flatMap(({ items }) => items ?? []) };
  return texts.map((text) => parseText(text, item.anyOf.length > 0 ? item : {}, schemas));
}

function parseText(text: string, schema: Schema, schemas: Schemas): unknown {
  const declared = listTypes(schema, schemas);
  const takesText = declared.length === 0 || declared.includes("string");
  if (!takesText) return coerceType(text, declared);
  const others = declared.length === 0 ? JSON_TYPES : declared.filter((type) => !/string|null/.test(type));
  const value = others.length > 0 ? coerceType(text, others) : text;
  // Where text is allowed too, "007" and "1.10" stay text, since as numbers they would lose characters.
  return typeof value === "object" || String(value) === text ? value : text;
}

import { type JsonType, typeOfValue } from "../../plan/schema.js";
import { parseJson } from "../../text/json.js";

export function hasType(value: unknown, types: JsonType[]): boolean {
  const type = typeOfValue(value);
  return types.length === 0 || types.includes(type) || (type === "integer" && types.includes("number"));
}

export const mayBeRounded = (value: unknown): boolean =>
  Number.isInteger(value) && !Number.isSafeInteger(value);

/** The value that a model meant where it sent JSON or a number as text, or an ID as a number. */
export function coerceType(value: unknown, types: JsonType[]): unknown {
  if (hasType(value, types)) return value;
  const meant = typeof value === "string" ? fromText(value.trim()) : asText(value);
  return meant !== undefined && hasType(meant, types) ? meant : value;
}

const asText = (value: unknown): string | undefined =>
  typeof value === "bigint" || (typeof value === "number" && !mayBeRounded(value))
    ? String(value)
    : undefined;

function fromText(written: string): unknown {
  // People write a ticket's number as #12.
  const text = written.replace(/^#(?=\d+$)/, "");
  if (/^-?\d+$/.test(text)) return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  try {
    const value = parseJson(/^(true|false)$/i.test(text) ? text.toLowerCase() : text);
    return typeof value === "number" && !Number.isFinite(value) ? undefined : value;
  } catch {
    return undefined;
  }
}

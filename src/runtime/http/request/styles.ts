// https://spec.openapis.org/oas/v3.2.0#style-examples

import type { Field, Serialization } from "../../plan/endpoint.js";
import { isRecord, stringifyExact } from "../../text/json.js";
import { isJson, parseEssence } from "../media-type.js";

export type Pair = [name: string, value: string];
export type Escape = (text: string) => string;
type Styled = Serialization & { name: string };

const DELIMITERS: Record<string, string> = { spaceDelimited: " ", pipeDelimited: "|", tabDelimited: "\t" };

export const verbatim: Escape = (text) => text;

/** Converting to bytes and back replaces a lone surrogate, on which `encodeURIComponent` would throw. */
export const percentEncode: Escape = (text) =>
  /^[\w.~-]*$/.test(text) ? text : encodeURIComponent(Buffer.from(text).toString());

/** An encoder for `allowReserved`, which leaves the `reserved` characters and existing escapes as they are. */
export const encodeExcept =
  (reserved: string): Escape =>
  (text) =>
    text.replace(/%[\da-f]{2}|./gisu, (part) =>
      reserved.includes(part) || part.length === 3 ? part : percentEncode(part),
    );

export const isAbsent = (value: unknown): value is null | undefined => value === undefined || value === null;

/** Writes a value as text. A list or object that is nested too deep for a style becomes JSON. */
export function stringifyValue(value: unknown): string {
  if (isAbsent(value)) return "";
  if (typeof value === "object") return stringifyExact(value);
  return Number.isInteger(value) ? BigInt(value as number).toString() : String(value);
}

export const stringifyDocument = (value: unknown, mediaType: string): string =>
  isJson(parseEssence(mediaType)) ? stringifyExact(value) : stringifyValue(value);

const listEntries = (value: object): [string, unknown][] =>
  Object.entries(value).filter(([, part]) => !isAbsent(part));

/** A list's items, an object's keys and values in turn, or the value alone. */
function listPieces(value: unknown): string[] {
  if (Array.isArray(value)) return value.filter((item) => !isAbsent(item)).map(stringifyValue);
  return (isRecord(value) ? listEntries(value).flat() : [value]).map(stringifyValue);
}

export const joinSeparated = ({ separator }: Field, value: unknown): unknown =>
  separator !== undefined && Array.isArray(value) ? listPieces(value).join(separator) : value;

/** For a path or a header: the styles `simple`, `label` and `matrix`. */
export function toText(field: Styled, value: unknown, encode: Escape): string {
  const { style, explode = false, mediaType } = field;
  if (mediaType) return encode(stringifyDocument(value, mediaType));
  if (!style && typeof value !== "object") return encode(stringifyValue(value));
  if (style === "matrix") {
    const pairs = toPairs({ name: field.name, explode }, value, encode);
    return pairs.map(([name, text]) => (text ? `;${name}=${text}` : `;${name}`)).join("");
  }
  const pieces =
    explode && isRecord(value)
      ? listEntries(value).map(([key, part]) => `${encode(key)}=${encode(stringifyValue(part))}`)
      : listPieces(value).map(encode);
  return style === "label" ? `.${pieces.join(explode ? "." : ",")}` : pieces.join(delimiter(style, encode));
}

/** For a query, a cookie or a form: the styles that name their values. */
export function toPairs(field: Styled, value: unknown, encode: Escape): Pair[] {
  const { name, style = "form", explode = style === "form" || style === "cookie", mediaType } = field;
  const pair = (key: string, text: string): Pair => [encode(key), encode(text)];
  const nested = (key: string, part: unknown): Pair[] => {
    if (typeof part !== "object" || part === null) return [pair(key, stringifyValue(part))];
    return Object.entries(part).flatMap(([inner, child]) => nested(`${key}[${inner}]`, child));
  };
  const spread = (key: string, part: unknown): Pair[] =>
    Array.isArray(part) ? listPieces(part).map((text) => pair(key, text)) : nested(key, part);

  if (mediaType) return [pair(name, stringifyDocument(value, mediaType))];
  if (style === "deepObject") return nested(name, value);
  if (explode)
    return isRecord(value)
      ? listEntries(value).flatMap(([key, part]) => spread(key, part))
      : spread(name, value);
  const pieces = listPieces(value).map(encode);
  return pieces.length > 0 ? [[encode(name), pieces.join(delimiter(style, encode))]] : [];
}

function delimiter(style: Serialization["style"], encode: Escape): string {
  const special = style && DELIMITERS[style];
  return special ? encode(special) : ",";
}

const keepInQuery = encodeExcept(":/?@!$'()*,;=[]");

export const queryPairs = (field: Styled, value: unknown): Pair[] =>
  toPairs(field, value, field.allowReserved ? keepInQuery : percentEncode);

export const joinPairs = (pairs: Pair[], separator = "&"): string =>
  pairs.map(([name, value]) => (name ? `${name}=${value}` : value)).join(separator);

/** The inverse of `joinPairs`. A piece without a name stays whole, as a value. */
export function splitPairs(query: string): Pair[] {
  return query
    .split("&")
    .filter(Boolean)
    .map((piece) => {
      const at = piece.indexOf("=");
      return at > 0 ? [piece.slice(0, at), piece.slice(at + 1)] : ["", piece];
    });
}

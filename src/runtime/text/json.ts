import { createHash, randomUUID } from "node:crypto";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Reads an own property, so that a key from outside, such as "constructor", never reaches the prototype. */
export function own<T>(record: Record<string, T> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** Writes an own property, even one named `__proto__`. `Object.fromEntries` is as safe, but slower. */
export function put<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Writes a value at a path, making the objects on the way. */
export function putAt(record: Record<string, unknown>, [key = "", ...rest]: string[], value: unknown): void {
  const inner = own(record, key) ?? {};
  put(record, key, rest.length === 0 ? value : inner);
  if (rest.length > 0) putAt(inner as Record<string, unknown>, rest, value);
}

export function valueAt(value: unknown, path: readonly string[]): unknown {
  return path.reduce(
    (current, key) =>
      typeof current === "object" ? own(current as Record<string, unknown>, key) : undefined,
    value,
  );
}

export function mapValues<From, To>(
  record: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  const mapped: Record<string, To> = {};
  for (const key of Object.keys(record)) put(mapped, key, change(record[key] as From, key));
  return mapped;
}

export function pickBy<T>(
  record: Record<string, T>,
  keep: (value: T, key: string) => boolean,
): Record<string, T> {
  const picked: Record<string, T> = {};
  for (const key of Object.keys(record)) if (keep(record[key] as T, key)) put(picked, key, record[key] as T);
  return picked;
}

/** Drops the keys that are undefined. */
export function defined<T extends object>(record: T): T {
  return pickBy(record as Record<string, unknown>, (value) => value !== undefined) as T;
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;

/** Written out, since the regex engine can then skip ahead. With `{16}` it takes four times as long. */
const SIXTEEN_DIGITS = new RegExp("\\d".repeat(16));

const LONG_INTEGER = /(?<![^\s:,[])-?\d{16,}(?=\s*(?:[,\]}]|$))/g;

const quotedIfUnsafe = (token: string): string =>
  /^-?[1-9]\d{15,}$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;

/** `JSON.parse`, except that an integer beyond 2^53 becomes text and so keeps its digits. */
export function parseJson(text: string): unknown {
  if (!SIXTEEN_DIGITS.test(text)) return JSON.parse(text);
  try {
    return JSON.parse(text.replace(LONG_INTEGER, quotedIfUnsafe));
  } catch {
    // The fast pattern also matched digits inside a string, which broke the syntax. The slow one skips
    // strings.
    return JSON.parse(text.replace(STRING_OR_NUMBER, quotedIfUnsafe));
  }
}

/** The places at which `parseJson` turned an integer of this text into text. */
export function findLongIntegers(text: string, parsed: unknown): string[][] {
  if (!SIXTEEN_DIGITS.test(text)) return [];
  const paths: string[][] = [];
  const visit = (plain: unknown, value: unknown, path: string[]): void => {
    if (typeof plain === "number" && typeof value === "string") paths.push(path);
    if (typeof plain !== "object" || plain === null) return;
    for (const [key, part] of Object.entries(plain)) visit(part, valueAt(value, [key]), [...path, key]);
  };
  visit(JSON.parse(text), parsed, []);
  return paths;
}

const BIGINT_MARK = randomUUID();
const MARKED_BIGINT = new RegExp(`"${BIGINT_MARK}(-?\\d+)"`, "g");

/** JSON for the API: a bigint is written as a bare number. */
export function stringifyExact(value: unknown): string {
  const text = JSON.stringify(value, (_, part) => (typeof part === "bigint" ? BIGINT_MARK + part : part));
  return text.replace(MARKED_BIGINT, "$1");
}

/** JSON for the model: a bigint is written as text. */
export function stringifyShown(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    // A replacer halves the speed, so it is used only for the rare value that contains a bigint.
    return JSON.stringify(value, (_, part) => (typeof part === "bigint" ? String(part) : part));
  }
}

/** A hash of a value that does not depend on the order of its keys. */
export function fingerprint(value: unknown): string {
  const text = JSON.stringify(value, (_, part) => {
    if (typeof part === "bigint") return String(part);
    return isRecord(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part;
  });
  return createHash("sha256").update(text).digest("base64url");
}

/** True for a falsy value and for an object with no keys. */
export const isNothing = (value: unknown): boolean =>
  !value || (isRecord(value) && Object.keys(value).length === 0);

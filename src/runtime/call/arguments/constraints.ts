import type { Schema } from "../../plan/schema.js";
import { fingerprint, isRecord, stringifyShown } from "../../text/json.js";
import { listed } from "../../text/words.js";

const MAX_LISTED_VALUES = 50;

/** How a value of the right type breaks a flat schema's limits, as the end of "It must …". */
export function findBrokenLimit(value: unknown, schema: Schema): string | undefined {
  if (schema.enum && !schema.enum.some((allowed) => same(allowed, value))) {
    return `be ${listed(schema.enum.map(stringifyShown), "or", MAX_LISTED_VALUES)}`;
  }
  if (typeof value === "number" || typeof value === "bigint") return brokenBound(value, schema);
  if (typeof value === "string") {
    const { minLength, maxLength, pattern } = schema;
    if (pattern !== undefined && expressionFor(pattern)?.test(value) === false) return `match ${pattern}`;
    if (minLength === undefined && maxLength === undefined) return undefined;
    return brokenSize([...value].length, minLength, maxLength, "characters");
  }
  if (Array.isArray(value)) {
    if (schema.uniqueItems && new Set(value.map(fingerprint)).size < value.length) return "repeat no item";
    return brokenSize(value.length, schema.minItems, schema.maxItems, "items");
  }
  if (!isRecord(value)) return undefined;
  return brokenSize(Object.keys(value).length, schema.minProperties, schema.maxProperties, "fields");
}

function same(allowed: unknown, value: unknown): boolean {
  if (typeof value === "bigint") return String(allowed) === String(value);
  return typeof value === "object" ? fingerprint(allowed) === fingerprint(value) : allowed === value;
}

function brokenBound(value: number | bigint, schema: Schema): string | undefined {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf } = schema;
  if (minimum !== undefined && value < minimum) return `be at least ${minimum}`;
  if (maximum !== undefined && value > maximum) return `be at most ${maximum}`;
  if (exclusiveMinimum !== undefined && value <= exclusiveMinimum) return `be more than ${exclusiveMinimum}`;
  if (exclusiveMaximum !== undefined && value >= exclusiveMaximum) return `be less than ${exclusiveMaximum}`;
  if (!multipleOf) return undefined;
  // 19.99 / 0.01 is not whole in binary floating point.
  const times = Number(value) / multipleOf;
  return Math.abs(times - Math.round(times)) > 1e-6 ? `be a multiple of ${multipleOf}` : undefined;
}

function brokenSize(size: number, least = 0, most = Infinity, unit = ""): string | undefined {
  if (size < least) return `have at least ${least} ${unit}`;
  return size > most ? `have at most ${most} ${unit}` : undefined;
}

const expressions = new Map<string, RegExp | undefined>();

/** A pattern from another regex dialect is left for the API to check. */
function expressionFor(pattern: string): RegExp | undefined {
  if (!expressions.has(pattern)) {
    // Without the `u` flag these would compile, and mean something else.
    const foreign = /\\[AZzhpPQ]|\[:\w+:\]|&&\[|^\/.*\/[a-z]*$/.test(pattern);
    const strict = /\[:\w+:\]|^\/.*\/[a-z]*$/.test(pattern) ? undefined : tryRegExp(pattern, "u");
    expressions.set(pattern, strict ?? (foreign ? undefined : tryRegExp(pattern, "")));
  }
  return expressions.get(pattern);
}

function tryRegExp(pattern: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return undefined;
  }
}

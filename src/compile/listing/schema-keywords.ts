import { type JsonType, type Schema, typeOfValue } from "../../runtime/plan/schema.js";
import { pickBy } from "../../runtime/text/json.js";
import { listed } from "../../runtime/text/words.js";

/** How much of a schema is shown. Lengths are in characters. */
export interface Detail {
  /** The length of an argument's own description, and of those below it. */
  prose: number;
  nestedProse: number;
  /** How many levels of objects show their fields, and how many fields each. */
  depth: number;
  fields: number;
  /** How many object variants are listed one by one before they are merged. */
  variants: number;
  /** The length up to which an enum is listed whole. */
  enum: number;
  /** The length of a note that names the values or fields which were left out. */
  note: number;
  /** Whether bounds, patterns, defaults and examples are shown. */
  constraints: boolean;
}

const TELLING_FORMATS = new Set(
  "date date-time time duration email uri uuid ipv4 ipv6 byte binary".split(" "),
);
const NUMBER_KEYWORDS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"] as const;
const KEYWORDS: Partial<Record<JsonType, readonly (keyof Schema)[]>> = {
  string: ["format", "minLength", "maxLength", "pattern"],
  integer: NUMBER_KEYWORDS,
  number: NUMBER_KEYWORDS,
  array: ["minItems", "maxItems"],
};
const MAX_SAMPLE_LENGTH = 40;

/** A property name that every client takes, and that none mistakes for a keyword. */
export const isPlainName = (name: string): boolean => /^[\w.-]{1,64}$/.test(name) && name !== "__proto__";

/** "a, b and 5 more" within about `maxLength`; empty where not even one fits. */
export function asManyAsFit(items: string[], maxLength: number, conjunction = "and"): string {
  let length = 0;
  const tooMany = items.findIndex((item) => {
    length += item.length + 2;
    return length > maxLength;
  });
  return tooMany === 0 ? "" : listed(items, conjunction, tooMany < 0 ? items.length : tooMany);
}

/** The values of one type, as an enum where all fit and else as a note. Undefined for an open variant. */
export function showEnum(type: JsonType, variants: Schema[], detail: Detail): Schema | undefined {
  const values = [...new Set(variants.flatMap((variant) => variant.enum ?? []))].filter((value) =>
    isOfType(value, type),
  );
  if (values.length === 0 || (type === "boolean" && values.length === 2)) return undefined;
  const isClosed = variants.every((variant) => variant.enum?.every((value) => typeof value !== "bigint"));
  if (isClosed && JSON.stringify(values).length <= detail.enum) return { enum: values };
  const named = asManyAsFit(
    values
      .filter((value) => value !== "")
      .map((value) => JSON.stringify(value).replace(/^"([\w./:+-]+)"$/, "$1")),
    Math.min(detail.note, 100),
    "or",
  );
  return named ? { description: `${isClosed ? "One of" : "Such as"} ${named}.` } : {};
}

function isOfType(value: unknown, type: JsonType): boolean {
  if (typeof value === "number")
    return type === "number" ? Number.isFinite(value) : type === typeOfValue(value);
  return typeof value !== "object" && typeof value === type;
}

/** The constraints that all variants share and that tell a model something. */
export function showConstraints(type: JsonType, [first = {}, ...others]: Schema[], detail: Detail): Schema {
  const keywords = (KEYWORDS[type] ?? []).filter(
    (keyword) =>
      (detail.constraints || (keyword === "format" && detail.note > 0)) &&
      others.every((other) => other[keyword] === first[keyword]),
  );
  return pickBy(Object.fromEntries(keywords.map((keyword) => [keyword, first[keyword]])), isInformative);
}

function isInformative(value: unknown, keyword: string): boolean {
  if (keyword === "format") return TELLING_FORMATS.has(String(value));
  if (keyword === "pattern") return typeof value === "string" && isPortablePattern(value);
  if (typeof value !== "number") return false;
  // The range of a machine integer, or a length that no model would reach, is noise.
  if (/imum$/.test(keyword)) return Math.abs(value) < 2 ** 31 - 1;
  return Number.isInteger(value) && value > (keyword === "minLength" ? 1 : 0) && value < 250;
}

/** Clients compile patterns with RE2 or in Unicode mode; neither takes all that specs contain. */
function isPortablePattern(pattern: string): boolean {
  if (pattern.length > 60 || /\(\?[^:]|\\[1-9kpPu]|^\^?\.[*+]\$?$/.test(pattern)) return false;
  try {
    return Boolean(new RegExp(pattern, "u"));
  } catch {
    return false;
  }
}

/** The default where the shape takes it; else one example of free text, as a description. */
export function showSamples(full: Schema, shape: Schema, about: string): Schema {
  const isShown = (value: unknown): boolean =>
    value !== "" &&
    typeof shape.type === "string" &&
    isOfType(value, shape.type) &&
    String(value).length <= MAX_SAMPLE_LENGTH &&
    (shape.enum?.includes(value) ?? true);
  if (full.default !== false && isShown(full.default)) return { default: full.default };
  const example = full.examples?.find(isShown);
  const isFreeText = shape.type === "string" && !shape.enum && !shape.format && !full.enum;
  if (!isFreeText || typeof example !== "string" || example === "string" || about.includes(example))
    return {};
  return { description: `E.g. ${JSON.stringify(example)}.` };
}

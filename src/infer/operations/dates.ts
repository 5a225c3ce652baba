import type { Field } from "../../runtime/plan/endpoint.js";
import type { DateFormat } from "../../runtime/plan/schema.js";
import { listVariants, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import { findMap } from "../../runtime/text/collections.js";
import { memoizeText } from "../../runtime/text/memoize.js";
import { classifySchema, readDescription } from "../responses/shapes.js";
import { splitWords } from "../text/nouns.js";

const FORMATS = new Map<string, DateFormat>([
  ["date", "date"],
  ["date-time", "date-time"],
  ["datetime", "date-time"],
  ["unix-time", "unix"],
  ["unix-timestamp", "unix"],
  ["unixtime", "unix"],
]);

const TIME_WORD =
  /^(date|datetime|time|timestamp|since|until|before|after|from|to|start|end|oldest|latest|created|updated|modified|expires|expiry|expiration|due|deadline|at|on)$/;
const NOT_A_MOMENT =
  /^(id|ids|zone|format|range|ranges|type|field|duration|interval|period|offset|unit|ttl|cursor)$/;

const namesMoment = memoizeText((name) => {
  const parts = splitWords(name);
  return parts.some((word) => TIME_WORD.test(word)) && !NOT_A_MOMENT.test(parts.at(-1) ?? "");
});

/** The form in which an argument takes a date. A wrong guess would corrupt a value, so an unclear case gets no format. */
export function inferDateFormat({ name, schema }: Field, schemas: Schemas): DateFormat | undefined {
  const kind = classifySchema(schema, schemas);
  if (kind !== "text" && kind !== "number") return undefined;
  const variants = listVariants(schema, schemas).filter((variant) => !variant.enum);
  const declared = findMap(variants, ({ format = "" }) => FORMATS.get(format.toLowerCase()));
  if (declared && (kind === "text" || declared.startsWith("unix"))) return declared;
  const takesRange = variants.some(({ properties }) => properties);
  if (variants.length === 0 || takesRange || !namesMoment(name)) return undefined;
  const isNumeric = kind === "number" || variants.some(({ type }) => type === "integer");
  const example = findMap(variants, ({ examples }: Schema) => examples?.[0]);
  const about = readDescription(schema, schemas);
  const format = fromExample(example) ?? fromDescription(about, example !== undefined);
  if (!format?.startsWith("unix")) return isNumeric ? undefined : format;
  // Text that may be "a Unix timestamp, or a phrase" is left for the API to parse.
  return isNumeric || !/\bor\b/.test(about) ? format : undefined;
}

function fromExample(example: unknown): DateFormat | undefined {
  const text = String(example);
  if (/^\d{4}-\d\d-\d\d$/.test(text)) return "date";
  if (/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)$/.test(text)) return "date-time";
  return undefined;
}

function fromDescription(about: string, hasOtherExample: boolean): DateFormat | undefined {
  if (/\b(unix|epoch|posix)\b/i.test(about)) {
    if (/\b(micro|nano)seconds|\b(iso|rfc)\b/i.test(about)) return undefined;
    return /\b(millis|milliseconds?|ms)\b/i.test(about) ? "unix-ms" : "unix";
  }
  if (hasOtherExample || /\b(duration|interval|range)\b/i.test(about)) return undefined;
  if (/yyyy-mm-dd'?T/i.test(about)) return "date-time";
  if (/yyyy-mm-dd(?![ _]?hh)/i.test(about)) return "date";
  if (/yyyy/i.test(about) || !/\b(iso[ -]?8601|rfc[ -]?3339)\b/i.test(about)) return undefined;
  return /time/i.test(about) ? "date-time" : undefined;
}

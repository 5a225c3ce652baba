import type { InputParameter } from "../../../plan/operation-registry.js";
import { periodEdge } from "../../../plan/route.js";
import {
  type DateFormat,
  flatten,
  getItemSchema,
  getProperties,
  listVariants,
  type Schema,
  type Schemas,
} from "../../../plan/schema.js";
import { isRecord, own, put } from "../../../text/json.js";
import { words } from "../../../text/words.js";
import { convertDate, isNativeDate } from "./convert.js";
import type { Clock } from "./period.js";

/** An argument with its dates in the API's form, at any depth, and by place what each was taken to mean. */
export async function convertDates(
  value: unknown,
  { schema, date, field }: InputParameter,
  name: string,
  schemas: Schemas,
  clock: Clock,
): Promise<{ value: unknown; meanings: Record<string, string>; pastDeadlines: string[] }> {
  const meanings: Record<string, string> = {};
  const pastDeadlines: string[] = [];
  async function convert(
    text: unknown,
    format: DateFormat,
    edge: "start" | "end",
    place: string,
  ): Promise<unknown> {
    const result = await convertDate(text, format, edge, clock);
    if (result) meanings[place] = result.meaning;
    if (result && isPastDeadline(text, place)) pastDeadlines.push(place);
    return result?.value ?? text;
  }
  async function visit(
    part: unknown,
    shape: Schema | undefined,
    place: string,
    key: string,
  ): Promise<unknown> {
    if (!shape) return part;
    if (Array.isArray(part)) {
      const items = getItemSchema(shape, schemas);
      return Promise.all(part.map((item, index) => visit(item, items, `${place}[${index}]`, key)));
    }
    if (isPlainObject(part)) {
      const properties = getProperties(shape, schemas);
      const converted = {};
      for (const [inner, item] of Object.entries(part))
        put(converted, inner, await visit(item, own(properties, inner), `${place}.${inner}`, inner));
      return converted;
    }
    const format = typeof part === "string" ? findDateFormat(shape, schemas) : undefined;
    return format && !isNativeDate(part, format) ? convert(part, format, periodEdge(key), place) : part;
  }

  if (!date && !field?.date)
    return {
      value: typeof value === "object" ? await visit(value, schema, name, name) : value,
      meanings,
      pastDeadlines,
    };
  if (field?.date && isNativeDate(value, field.date)) return { value, meanings, pastDeadlines };
  // A workflow gets one form, UTC, in which dates can be compared as text.
  return {
    value: await convert(value, field?.date ?? "date-time", date ?? periodEdge(name), name),
    meanings,
    pastDeadlines,
  };
}

/** A bare "2h" means two hours ago, which is seldom what a due date or an expiry was meant to be. */
const isPastDeadline = (text: unknown, place: string): boolean =>
  /^\d+ ?[a-z]+$/i.test(String(text)) &&
  words(place.split(".").at(-1) ?? "").some((word) =>
    /^(due|deadline|ends?|until|expir\w+|remind\w*)$/.test(word),
  );

/** A handler may pass a `Date` or bytes, which must not be taken apart. */
const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && Object.getPrototypeOf(value) === Object.prototype;

function findDateFormat(schema: Schema, schemas: Schemas): DateFormat | undefined {
  const [{ format } = {}, other] = listVariants(schema, schemas).filter(({ type }) => type !== "null");
  const declared = !other && (format === "date" || format === "date-time") ? format : undefined;
  return flatten(schema, schemas).date ?? declared;
}

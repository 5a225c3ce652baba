import type { DateFormat } from "../../../plan/endpoint.js";
import type { InputParameter } from "../../../plan/operation-registry.js";
import { periodEdge } from "../../../plan/route.js";
import {
  getItemSchema,
  getProperties,
  listVariants,
  type Schema,
  type Schemas,
} from "../../../plan/schema.js";
import { isRecord, own } from "../../../text/json.js";
import { convertDate, isNativeDate } from "./convert.js";

/** An argument with its dates in the API's form, at any depth, and by place what each was taken to mean. */
export async function convertDates(
  value: unknown,
  { schema, date, field }: InputParameter,
  name: string,
  schemas: Schemas,
  zone: string,
): Promise<{ value: unknown; meanings: Record<string, string> }> {
  const meanings: Record<string, string> = {};
  async function converted(
    text: unknown,
    format: DateFormat,
    edge: "start" | "end",
    place: string,
  ): Promise<unknown> {
    const result = await convertDate(text, format, edge, zone);
    if (result) meanings[place] = result.meaning;
    return result?.value ?? text;
  }
  async function within(
    part: unknown,
    shape: Schema | undefined,
    place: string,
    key: string,
  ): Promise<unknown> {
    if (!shape) return part;
    if (Array.isArray(part)) {
      const items = getItemSchema(shape, schemas);
      return Promise.all(part.map((item, index) => within(item, items, `${place}[${index}]`, key)));
    }
    if (isRecord(part)) {
      const properties = getProperties(shape, schemas);
      const entries = Object.entries(part).map(async ([inner, item]) => [
        inner,
        await within(item, own(properties, inner), `${place}.${inner}`, inner),
      ]);
      return Object.fromEntries(await Promise.all(entries));
    }
    const [{ format } = {}, other] = listVariants(shape, schemas).filter(({ type }) => type !== "null");
    const isDate = !other && (format === "date" || format === "date-time");
    return isDate && !isNativeDate(part, format) ? converted(part, format, periodEdge(key), place) : part;
  }

  if (!date)
    return { value: typeof value === "object" ? await within(value, schema, name, name) : value, meanings };
  if (field?.date && isNativeDate(value, field.date)) return { value, meanings };
  // A workflow gets one form, UTC, in which dates can be compared as text.
  return { value: await converted(value, field?.date ?? "date-time", date, name), meanings };
}

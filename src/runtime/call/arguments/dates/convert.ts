import type { DateFormat } from "../../../plan/schema.js";
import { describeMoment, findMoment, formatMoment } from "./moment.js";
import { type Clock, parsePeriod } from "./period.js";

const NATIVE: Partial<Record<DateFormat, RegExp>> = {
  date: /^\d{4}-\d\d-\d\d$/,
  "date-time": /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/,
};

export const isNativeDate = (value: unknown, format: DateFormat): boolean =>
  typeof value !== "string" || Boolean(NATIVE[format]?.test(value));

/** A date or a phrase in `format`, and what it was taken to mean. Undefined where it is neither. */
export async function convertDate(
  value: unknown,
  format: DateFormat,
  edge: "start" | "end",
  clock: Clock,
): Promise<{ value: string | number; meaning: string } | undefined> {
  const period = typeof value === "string" ? parsePeriod(value) : undefined;
  if (!period) return undefined;
  const moment = await findMoment(period, edge, clock);
  return { value: formatMoment(moment, format), meaning: describeMoment(moment, format) };
}

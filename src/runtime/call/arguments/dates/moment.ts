import type { DateTime } from "luxon";
import type { DateFormat } from "../../../plan/schema.js";
import type { Clock, Period } from "./period.js";

/** The first or last moment of a period, in a zone. Weeks start on Monday. */
export async function findMoment(period: Period, edge: "start" | "end", clock: Clock): Promise<DateTime> {
  // Most calls have no date, so Luxon loads with the first that does.
  const { DateTime } = await import("luxon");
  const now = DateTime.fromMillis(clock.now, { zone: clock.zone || "system" });
  if ("span" in period) {
    const far = now.plus({ [period.unit]: period.span });
    return period.moment || period.span < 0 === (edge === "start") ? far : now;
  }
  const within =
    "iso" in period
      ? DateTime.fromISO(period.iso, { zone: now.zone })
      : now.plus({ [period.unit]: period.shift });
  if (!period.unit) return within;
  return edge === "start" ? within.startOf(period.unit) : within.endOf(period.unit);
}

const wholeSeconds = (moment: DateTime): string =>
  moment.startOf("second").toISO({ suppressMilliseconds: true }) ?? "";

export function formatMoment(moment: DateTime, format: DateFormat): string | number {
  if (format === "date") return moment.toISODate() ?? "";
  if (format === "date-time") return wholeSeconds(moment.toUTC());
  return format === "unix" ? moment.toUnixInteger() : moment.toMillis();
}

/** For the result, which says what a phrase was taken to mean. */
export const describeMoment = (moment: DateTime, format: DateFormat): string =>
  `${format === "date" ? moment.toISODate() : wholeSeconds(moment)} (${moment.zoneName})`;

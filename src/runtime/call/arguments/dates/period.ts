import type { DateTimeUnit } from "luxon";

/** A stretch of time as it was phrased, independent of the clock and the time zone. */
export type Period =
  | { iso: string; unit?: DateTimeUnit }
  /** A whole calendar unit, `shift` units from the present one. */
  | { unit: DateTimeUnit; shift: number }
  /** From now, or up to now; `moment` where only the far end is meant. */
  | { unit: DateTimeUnit; span: number; moment: boolean };

/** The moment from which phrases count, in ms, and the IANA zone. An empty zone is the machine's. */
export interface Clock {
  now: number;
  zone: string;
}

const UNITS: [RegExp, DateTimeUnit][] = [
  [/^(s|secs?|seconds?)$/, "second"],
  [/^(m|mins?|minutes?)$/, "minute"],
  [/^(h|hrs?|hours?)$/, "hour"],
  [/^(d|days?)$/, "day"],
  [/^(w|wks?|weeks?)$/, "week"],
  [/^(mo|mos|months?)$/, "month"],
  [/^(q|quarters?)$/, "quarter"],
  [/^(y|yrs?|years?)$/, "year"],
];

const NAMED = new Map<string, Period>([
  ["now", { unit: "second", span: 0, moment: true }],
  ["today", { unit: "day", shift: 0 }],
  ["yesterday", { unit: "day", shift: -1 }],
  ["tomorrow", { unit: "day", shift: 1 }],
]);

const SHIFTS: Record<string, number> = { this: 0, last: -1, previous: -1, next: 1 };

const ISO =
  /^(\d{4})-(\d\d)(?:-(\d\d)([T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?)?)?$/i;

export function parsePeriod(given: string): Period | undefined {
  const iso = ISO.exec(given.trim());
  if (iso) {
    const [text, year, month, day, time] = iso;
    const date = new Date(Date.UTC(2000 + (Number(year) % 400), Number(month) - 1, Number(day ?? 1)));
    if (date.getUTCMonth() !== Number(month) - 1) return undefined;
    return { iso: text.replace(" ", "T").toUpperCase(), unit: time ? undefined : day ? "day" : "month" };
  }
  const text = given
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, " ");
  const [, lead, count, word = "", ago] =
    /^(this |last |previous |past |next |in |[+-])?(\d{1,5})? ?([a-z]+)( ago)?$/.exec(text) ?? [];
  const unit = UNITS.find(([pattern]) => pattern.test(word))?.[1];
  if (!unit) return NAMED.get(text);
  const direction = lead?.trim() ?? "";
  const shift = SHIFTS[direction];
  if (count === undefined && direction !== "past") return shift === undefined ? undefined : { unit, shift };
  const sign = ["next", "in", "+"].includes(direction) ? 1 : -1;
  const moment = Boolean(ago) || !["last", "previous", "past", "next"].includes(direction);
  return { unit, span: sign * Number(count ?? 1), moment };
}

export const isDate = (text: string): boolean => parsePeriod(text) !== undefined;

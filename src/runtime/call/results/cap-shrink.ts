import { isRecord, stringifyShown } from "../../text/json.js";
import { shorten } from "../../text/words.js";

export interface Cut {
  /** Where the cut list, text or object sits in the value. */
  path: string[];
  kept: number;
  total: number;
  unit: "items" | "characters" | "fields";
}

export interface Shrunk {
  data: unknown;
  cuts: Cut[];
}

/** If each large field would get fewer characters than this, the object is treated as a map: its first fields are kept whole. */
const LEAST_SHARE = 400;
const MOST_SHARERS = 10;

/** Returns a function that cuts `root` to roughly a given number of JSON characters. */
export function createShrinker(root: unknown, rootSize: number): (characters: number) => Shrunk {
  const sizes = new Map<unknown, number>([[root, rootSize]]);
  let cuts: Cut[] = [];

  function measure(value: unknown): number {
    const size = sizes.get(value) ?? (stringifyShown(value) ?? "null").length;
    if (size > LEAST_SHARE) sizes.set(value, size);
    return size;
  }

  function shrink(value: unknown, room: number, path: string[]): unknown {
    if (measure(value) <= room) return value;
    if (typeof value === "string") return shrinkText(value, room, path);
    if (Array.isArray(value)) return shrinkList(value, room, path);
    return isRecord(value) ? shrinkRecord(value, room, path) : value;
  }

  function shrinkText(text: string, room: number, path: string[]): string {
    // Escapes make a text longer in JSON than it is.
    const length = Math.floor(((room - 2) * text.length) / measure(text));
    const kept = shorten(text, Math.max(length, 1));
    if (kept !== text) cuts.push({ path, kept: kept.length - 1, total: text.length, unit: "characters" });
    return kept;
  }

  /** Keeps whole items. The first item is cut only if it is too large by itself. */
  function shrinkList(list: unknown[], room: number, path: string[]): unknown[] {
    const whole = countFitting(list, room, measure);
    const kept = whole === 0 && room >= LEAST_SHARE ? 1 : whole;
    if (kept < list.length) cuts.push({ path, kept, total: list.length, unit: "items" });
    return list.slice(0, kept).map((item) => (whole > 0 ? item : shrink(item, room - 2, [...path, "0"])));
  }

  /** Small fields, such as IDs, totals and cursors, stay whole; the large ones share what is left. */
  function shrinkRecord(record: Record<string, unknown>, room: number, path: string[]): unknown {
    const keys = Object.keys(record);
    const sharing = keys.length * 8 < room ? shareOut(record, keys, room) : undefined;
    if (sharing) {
      const shrunk = new Map(
        sharing.large.map((key) => [key, shrink(record[key], sharing.share, [...path, key])]),
      );
      return Object.fromEntries(keys.map((key) => [key, shrunk.get(key) ?? record[key]]));
    }
    const whole = countFitting(keys, room, (key) => key.length + 3 + measure(record[key]));
    const [first = ""] = keys;
    const kept = whole === 0 && room - first.length >= LEAST_SHARE ? 1 : whole;
    if (kept < keys.length) cuts.push({ path, kept, total: keys.length, unit: "fields" });
    const part = (key: string): unknown =>
      whole > 0 ? record[key] : shrink(record[key], room - key.length - 5, [...path, key]);
    return Object.fromEntries(keys.slice(0, kept).map((key) => [key, part(key)]));
  }

  /** The fields that must be cut, largest first, and the room for each. Absent where they are too many. */
  function shareOut(
    record: Record<string, unknown>,
    keys: string[],
    room: number,
  ): { large: string[]; share: number } | undefined {
    const large = keys.map((key) => ({ key, size: measure(record[key]) })).sort((a, b) => b.size - a.size);
    let left = keys.reduce((rest, key) => rest - key.length - 4, room - 1);
    for (let last = large.at(-1); last && last.size * large.length <= left; last = large.at(-1)) {
      left -= last.size;
      large.pop();
    }
    const share = Math.floor(left / Math.max(large.length, 1));
    const isEnough = large.length <= MOST_SHARERS && share >= (large.length === 1 ? 2 : LEAST_SHARE);
    return isEnough ? { large: large.map(({ key }) => key), share } : undefined;
  }

  return (characters) => {
    cuts = [];
    return { data: shrink(root, characters, []), cuts };
  };
}

function countFitting<Item>(items: Item[], room: number, measure: (item: Item) => number): number {
  let left = room - 1;
  const firstOver = items.findIndex((item) => {
    left -= measure(item) + 1;
    return left < 0;
  });
  return firstOver === -1 ? items.length : firstOver;
}

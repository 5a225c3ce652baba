import { isSameNumber } from "../../text/decimal.js";
import { fingerprint, isRecord, own, put, stringifyShown } from "../../text/json.js";

/** Objects are merged key by key. Any other value replaces the present one. */
export function layOver(current: unknown, given: unknown): unknown {
  if (!isRecord(current) || !isRecord(given)) return given;
  const merged = { ...current };
  for (const [key, value] of Object.entries(given)) put(merged, key, layOver(own(current, key), value));
  return merged;
}

export const toList = (value: unknown): unknown[] => [value ?? []].flat();

/** Applies `add_<field>` and `remove_<field>` to the list that was given, or else to the present one. */
export function editList(
  given: unknown,
  current: unknown,
  { added, removed }: { added: unknown[]; removed: unknown[] },
): unknown {
  if (added.length + removed.length === 0) return given;
  const items = toList(given === undefined ? current : given).filter(
    (item) => !removed.some((one) => matches(item, one)),
  );
  for (const one of added) {
    if (items.some((item) => matches(item, one))) continue;
    // An object with the ID of an item changes that item, since a list cannot hold one ID twice.
    const id = isRecord(one) ? one.id : undefined;
    const at = items.findIndex((item) => isRecord(item) && isSame(item.id, id ?? undefined));
    if (at < 0) items.push(one);
    else items[at] = layOver(items[at], one);
  }
  return items;
}

/** An object matches an item that has all of its fields, so `{ name: "bug" }` matches a whole label. */
const matches = (item: unknown, wanted: unknown): boolean =>
  isSame(
    isRecord(item) && isRecord(wanted) && Object.keys(wanted).length > 0 ? layOver(item, wanted) : wanted,
    item,
  );

/** An ID or an amount may be a number in a request and text in a response, and an empty list may come as null. */
export function isSame(first: unknown, second: unknown): boolean {
  const normalize = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.length > 0 ? value.map(normalize) : null;
    if (isRecord(value))
      return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, normalize(part)]));
    return typeof value === "number" ? String(value) : value;
  };
  if (isSameNumber(first, second) && /\./.test(`${first}${second}`)) return true;
  return second !== undefined && fingerprint(normalize(first)) === fingerprint(normalize(second));
}

/** Says why an edit of the list `name` may not do what was meant. */
export function findEditDoubt(
  name: string,
  current: unknown,
  { added, removed }: { added: unknown[]; removed: unknown[] },
): string | undefined {
  if (current === undefined && added.length + removed.length > 0)
    return `The read gave no ${name}, so the list was taken to be empty.`;
  const fold = (value: unknown): string => stringifyShown(value).toLowerCase();
  const missed = removed.filter((one) => !toList(current).some((item) => matches(item, one))).map(fold);
  const alike = toList(current).find((item) => missed.includes(fold(item)));
  return alike === undefined
    ? undefined
    : `${name} still has ${stringifyShown(alike)}, since its letter case differs.`;
}

import { CONTROLS } from "../../runtime/call/context/controls.js";
import type { Field } from "../../runtime/plan/endpoint.js";
import { put } from "../../runtime/text/json.js";
import { memoizeText } from "../../runtime/text/memoize.js";

const MAX_LENGTH = 64;

const getLocation = (field: Field): string => (field.in === "payload" ? "body" : field.in);

/** Gives each field a name that every client takes. Earlier fields win a clash. */
export function nameArguments(fields: Field[]): Record<string, Field> {
  const taken = new Set(Object.keys(CONTROLS));
  const claim = (name: string): string => {
    taken.add(name);
    return name;
  };
  // The API's own names are assigned first, so that a generated `body_id` never displaces one.
  const kept = fields.map(plainName).map((name) => (taken.has(name) ? undefined : claim(name)));
  const named: Record<string, Field> = {};
  for (const [index, field] of fields.entries())
    put(named, kept[index] ?? claim(freeName(plainName(field), field, taken)), field);
  return named;
}

const plainName = (field: Field): string => toIdentifier(field.name) || getLocation(field);

const toIdentifier = memoizeText((name) =>
  name
    .replaceAll("<", "_lt")
    .replaceAll(">", "_gt")
    .replace(/[^A-Za-z0-9_]+/g, "_")
    .replace(/^_+|_+$/g, "")
    .slice(0, MAX_LENGTH),
);

/** Returns `name` if it is free. Otherwise it is prefixed with the field's location, and numbered if need be. */
export function freeName(name: string, field: Field, taken: ReadonlySet<string>): string {
  if (!taken.has(name)) return name;
  const prefixed = `${getLocation(field)}_${name}`;
  for (let count = 1; ; count++) {
    const suffix = count === 1 ? "" : `_${count}`;
    const candidate = prefixed.slice(0, MAX_LENGTH - suffix.length) + suffix;
    if (!taken.has(candidate)) return candidate;
  }
}

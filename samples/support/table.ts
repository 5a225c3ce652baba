import { ApiError, type Fields } from "./handler.js";

export interface Row extends Fields {
  id: number;
  created_at: string;
}

/** Rows in the order they were added, with rising IDs. */
export class Table {
  rows: Row[] = [];
  private nextId: number;

  constructor(
    readonly noun: string,
    private readonly firstId = 1,
    private readonly defaults: Fields = {},
  ) {
    this.nextId = firstId;
  }

  /** The rows that have all these values. An undefined value matches any. */
  where(values: Fields): Row[] {
    const wanted = Object.entries(values).filter(([, value]) => value !== undefined);
    return this.rows.filter((row) => wanted.every(([key, value]) => row[key] === value));
  }

  /** The first row that has these values, or a 404. */
  one(values: Fields): Row {
    const [row] = this.where(values);
    if (row) return row;
    const wanted = Object.entries(values).map(([key, value]) => `${key} ${value}`);
    throw new ApiError(404, "not_found", `There is no ${this.noun} with ${wanted.join(" and ")}.`);
  }

  get(id: unknown): Row {
    return this.one({ id: id ?? null });
  }

  add(fields: Fields): Row {
    // The first `fields` only sets the order of the keys.
    const row = { id: this.nextId++, ...fields, ...this.defaults, created_at: daysAgo(0), ...fields };
    this.rows.push(row);
    return row;
  }

  remove(...gone: Row[]): void {
    this.rows = this.rows.filter((row) => !gone.includes(row));
  }

  clear(): void {
    this.rows = [];
    this.nextId = this.firstId;
  }
}

/** Whether one of these fields contains the text, in any letter case. No text matches every row. */
export function mentions(row: Fields, fields: string[], text: unknown): boolean {
  const wanted = String(text ?? "").toLowerCase();
  return fields.some((field) => `${row[field] ?? ""}`.toLowerCase().includes(wanted));
}

/** Whether a time is at or after `from` and before `until`, each where it is given. */
export function within(time: unknown, from: unknown, until?: unknown): boolean {
  const at = Date.parse(String(time));
  return !(at < Date.parse(String(from))) && !(at >= Date.parse(String(until)));
}

export const daysAgo = (days: number): string => new Date(Date.now() - days * 86_400_000).toISOString();

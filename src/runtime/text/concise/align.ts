// Gives the rows of a list the same fields, so that a model can read them as a table and trust an absence.
import { isRecord, own, put } from "../json.js";

/** A value as it was trimmed, and as it was before. */
interface Cell<Value = unknown> {
  shown: Value;
  full: Value;
}

type Row = Record<string, unknown>;

const MAX_DEPTH = 8;
/** Rows whose fields together are more than this many times those of an average row are of different kinds. */
const MAX_SPREAD = 2;

/** `mentions` holds the trimmed records that were cut down to their IDs and names. */
export function alignRows(shown: unknown, full: unknown, mentions: WeakSet<object>): unknown {
  /** A column holds the values at one path, such as `labels[].name`, from all rows. */
  function alignColumn(cells: Cell[], depth: number): unknown[] {
    if (depth > MAX_DEPTH) return cells.map((cell) => cell.shown);
    const rows = cells.filter(isRowCell);
    const lists = cells.filter(isListCell);
    const aligned = new Map<Cell, unknown>();
    if (rows.length > 0)
      for (const [at, row] of alignRecords(rows, depth).entries()) aligned.set(rows[at] as Cell, row);
    if (lists.length > 0) {
      const items = lists.flatMap((list) =>
        list.shown.map((item, at) => ({ shown: item, full: list.full[at] })),
      );
      const values = alignColumn(items, depth + 1);
      let start = 0;
      for (const list of lists) {
        aligned.set(list, values.slice(start, start + list.shown.length));
        start += list.shown.length;
      }
    }
    return cells.map((cell) => aligned.get(cell) ?? cell.shown);
  }

  function alignRecords(rows: Cell<Row>[], depth: number): Row[] {
    const keys = new Set<string>();
    const anywhere = new Set<string>();
    let fieldCount = 0;
    for (const row of rows) {
      for (const key of Object.keys(row.shown)) keys.add(key);
      for (const key of Object.keys(row.full)) anywhere.add(key);
      fieldCount += Object.keys(row.full).length;
    }
    if (anywhere.size * rows.length > fieldCount * MAX_SPREAD) return rows.map((row) => row.shown);
    // A resource that is only mentioned in one row is only mentioned in all.
    for (const { shown, full } of rows.filter((row) => mentions.has(row.shown))) {
      for (const key of keys) if (!Object.hasOwn(shown, key) && !isEmpty(own(full, key))) keys.delete(key);
    }

    const aligned = rows.map((): Row => ({}));
    for (const key of [...anywhere].filter((one) => keys.has(one))) {
      const cells = rows.map(({ shown, full }) => ({
        shown: own(shown, key) ?? own(full, key) ?? null,
        full: own(full, key),
      }));
      const isNested = cells.some((cell) => typeof cell.shown === "object" && cell.shown !== null);
      const values = isNested ? alignColumn(cells, depth + 1) : cells.map((cell) => cell.shown);
      for (const [at, row] of aligned.entries()) put(row, key, values[at]);
    }
    return aligned;
  }

  return alignColumn([{ shown, full }], 0)[0];
}

const isEmpty = (value: unknown): boolean => value === undefined || value === null || value === "";

/** A date, or another value that writes itself, is no row. */
const isRowCell = (cell: Cell): cell is Cell<Row> =>
  isRecord(cell.shown) && isRecord(cell.full) && typeof cell.shown.toJSON !== "function";

const isListCell = (cell: Cell): cell is Cell<unknown[]> =>
  Array.isArray(cell.shown) && Array.isArray(cell.full) && cell.shown.length === cell.full.length;

import type { KeyPath } from "./source.js";

/** Called with each key and list item in the order of the text. `path` is reused, so copy it to keep it. */
export type Visitor = (path: KeyPath, offset: number) => void;

/** Visits a text's keys and list items, down to a depth. */
export type KeyScanner = (depth: number, visit: Visitor) => void;

/** Finds the offset of a path in the text, or else of its nearest parent. */
export function findKeyOffset(scan: KeyScanner, wanted: KeyPath): number {
  let best = { length: 0, offset: 0 };
  scan(wanted.length, (path, offset) => {
    const leadsThere = path.length >= best.length && path.every((key, at) => `${key}` === `${wanted[at]}`);
    if (leadsThere) best = { length: path.length, offset };
  });
  return best.offset;
}

/** Finds the keys that appear twice in one object, down to a depth. */
export function findRepeatedKeys(scan: KeyScanner, depth: number): KeyPath[] {
  const siblings: Set<string | number | undefined>[] = [];
  const repeated: KeyPath[] = [];
  scan(depth, (path) => {
    siblings.length = path.length;
    const seen = siblings[path.length - 1] ?? new Set();
    if (seen.has(path.at(-1)) && path.at(-1) !== "<<") repeated.push([...path]);
    siblings[path.length - 1] = seen.add(path.at(-1));
  });
  return repeated;
}

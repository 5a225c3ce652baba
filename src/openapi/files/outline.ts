import type { Path } from "./source.js";

/** Is told of each key and list item in the order of the text. `path` is reused, so copy it to keep it. */
export type Visitor = (path: Path, offset: number) => void;

/** Goes through a text's keys and list items, down to a depth. */
export type Outline = (depth: number, visit: Visitor) => void;

/** Where a path stands in the text, or else its nearest parent. */
export function offsetIn(outline: Outline, wanted: Path): number {
  let best = { length: 0, offset: 0 };
  outline(wanted.length, (path, offset) => {
    const leadsThere = path.length >= best.length && path.every((key, at) => `${key}` === `${wanted[at]}`);
    if (leadsThere) best = { length: path.length, offset };
  });
  return best.offset;
}

/** The keys that stand twice in one object, down to a depth. */
export function repeatedKeysIn(outline: Outline, depth: number): Path[] {
  const siblings: Set<string | number | undefined>[] = [];
  const repeated: Path[] = [];
  outline(depth, (path) => {
    siblings.length = path.length;
    const seen = siblings[path.length - 1] ?? new Set();
    if (seen.has(path.at(-1)) && path.at(-1) !== "<<") repeated.push([...path]);
    siblings[path.length - 1] = seen.add(path.at(-1));
  });
  return repeated;
}

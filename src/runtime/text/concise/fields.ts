import { isRecord } from "../json.js";

/** Dotted paths as a tree. A list is passed through, so `labels.name` reaches into each label. */
export interface PathTree {
  /** A path ends here. */
  whole: boolean;
  below: Map<string, PathTree>;
}

export function buildPathTree(dotted: readonly string[]): PathTree {
  const root: PathTree = { whole: false, below: new Map() };
  for (const path of dotted) add(root, path.replaceAll("[]", "").split("."));
  return root;
}

function add(paths: PathTree, steps: string[]): void {
  if (steps.length === 0) paths.whole = true;
  // A key may hold dots itself, as `@odata.count` does.
  for (const length of new Set(steps.length > 0 ? [1, steps.length] : [])) {
    const key = steps.slice(0, length).join(".");
    const next = paths.below.get(key) ?? { whole: false, below: new Map() };
    paths.below.set(key, next);
    add(next, steps.slice(length));
  }
}

/** Exactly these fields. In an envelope that has none of them, they are taken from what it wraps. */
export function pickFields(value: unknown, paths: PathTree, omitted: Set<string>, depth = 0): unknown {
  if (Array.isArray(value) && depth < 3)
    return value.map((item) => pickFields(item, paths, omitted, depth + 1));
  if (!isRecord(value) || depth >= 3 || !isEnvelope(value, paths)) return pick(value, paths, "", omitted);
  return Object.fromEntries(
    Object.entries(value).map(([key, part]) => [
      key,
      holdsAny(part, paths) ? pickFields(part, paths, omitted, depth + 1) : part,
    ]),
  );
}

const hasAny = (value: unknown, paths: PathTree): boolean =>
  isRecord(value) && Object.keys(value).some((key) => paths.below.has(key));

const holdsAny = (part: unknown, paths: PathTree): boolean =>
  [part].flat().some((item) => hasAny(item, paths));

const isEnvelope = (record: Record<string, unknown>, paths: PathTree): boolean =>
  !hasAny(record, paths) &&
  Object.values(record).some((part) => holdsAny(part, paths) || (Array.isArray(part) && part.length === 0));

function pick(value: unknown, paths: PathTree, prefix: string, omitted: Set<string>): unknown {
  if (paths.whole) return value;
  if (Array.isArray(value))
    return value.map((item) => (isRecord(item) ? pick(item, paths, prefix, omitted) : item));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, part]) => {
      const below = paths.below.get(key);
      if (below) return [[key, pick(part, below, `${prefix}${key}.`, omitted)]];
      if (part !== null && part !== "") omitted.add(prefix + key);
      return [];
    }),
  );
}

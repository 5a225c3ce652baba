/** `Map.groupBy`, which Node 20 lacks. An item may have any number of keys. */
export function groupBy<Item>(items: Iterable<Item>, getKeys: (item: Item) => string[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const keys = getKeys(item);
    for (const key of keys.length > 1 ? new Set(keys) : keys) {
      const group = groups.get(key);
      if (group) group.push(item);
      else groups.set(key, [item]);
    }
  }
  return groups;
}

/** Sorts by score, highest first. Items with equal scores keep their order. */
export function sortByScore<Item>(items: Item[], score: (item: Item) => number): Item[] {
  return items
    .map((item) => ({ item, points: score(item) }))
    .sort((a, b) => b.points - a.points)
    .map(({ item }) => item);
}

export function findMostCommon(values: string[]): string | undefined {
  return sortByScore([...groupBy(values, (value) => [value]).values()], (group) => group.length)[0]?.[0];
}

/** Tries each item in turn, and returns the first result that is not undefined. */
export function findMap<Item, Result>(
  items: Iterable<Item>,
  attempt: (item: Item) => Result | undefined,
): Result | undefined {
  for (const item of items) {
    const result = attempt(item);
    if (result !== undefined) return result;
  }
  return undefined;
}

/** Drops each item whose key an earlier item already has. */
export function uniqueBy<Item>(items: Item[], getKey: (item: Item) => string): Item[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(getKey(item)).size);
}

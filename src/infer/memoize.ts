/** Remembers results by text: a spec repeats the same few thousand names. */
export function memoizeText<Result>(compute: (text: string) => Result): (text: string) => Result {
  return remembering(new Map<string, Result>(), compute);
}

/** Remembers results by the first argument, for as long as that object lives. */
export function memoize<Key extends object, Rest extends unknown[], Result>(
  compute: (key: Key, ...rest: Rest) => Result,
): (key: Key, ...rest: Rest) => Result {
  return remembering(new WeakMap<Key, Result>(), compute);
}

function remembering<Key, Rest extends unknown[], Result>(
  known: { has(key: Key): boolean; get(key: Key): Result | undefined; set(key: Key, result: Result): void },
  compute: (key: Key, ...rest: Rest) => Result,
): (key: Key, ...rest: Rest) => Result {
  return (key, ...rest) => {
    if (!known.has(key)) known.set(key, compute(key, ...rest));
    return known.get(key) as Result;
  };
}

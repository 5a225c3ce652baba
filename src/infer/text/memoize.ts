/** Caches results by text, because a spec repeats the same few thousand names. */
export function memoizeText<Result extends NonNullable<unknown>>(
  compute: (text: string) => Result,
): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => known.get(text) ?? keep(known, text, compute(text));
}

/** Caches results by the first argument, for as long as that object lives. */
export function memoize<Key extends object, Context, Result extends NonNullable<unknown>>(
  compute: (key: Key, context: Context) => Result,
): (key: Key, ...context: unknown extends Context ? [] : [Context]) => Result;
export function memoize<Key extends object, Result>(
  compute: (key: Key, context: unknown) => Result,
): (key: Key, context?: unknown) => Result {
  const known = new WeakMap<Key, Result>();
  return (key, context) => known.get(key) ?? keep(known, key, compute(key, context));
}

function keep<Key, Result>(known: { set(key: Key, result: Result): void }, key: Key, result: Result): Result {
  known.set(key, result);
  return result;
}

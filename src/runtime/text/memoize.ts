/** The texts may come from responses, so the cache is bounded. */
const MAX_TEXTS = 100_000;
const MAX_TEXT_LENGTH = 300;

/** Caches results by text, because a spec and its responses repeat the same few thousand names. */
export function memoizeText<Result extends NonNullable<unknown>>(
  compute: (text: string) => Result,
): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    let result = known.get(text);
    if (result === undefined) {
      result = compute(text);
      if (known.size >= MAX_TEXTS) known.clear();
      if (text.length <= MAX_TEXT_LENGTH) known.set(text, result);
    }
    return result;
  };
}

/** Caches results by the first argument, for as long as that object lives. */
export function memoize<Key extends object, Context, Result extends NonNullable<unknown>>(
  compute: (key: Key, context: Context) => Result,
): (key: Key, ...context: unknown extends Context ? [] : [Context]) => Result;
export function memoize<Key extends object, Result>(
  compute: (key: Key, context: unknown) => Result,
): (key: Key, context?: unknown) => Result {
  const known = new WeakMap<Key, Result>();
  return (key, context) => {
    let result = known.get(key);
    if (result === undefined) {
      result = compute(key, context);
      known.set(key, result);
    }
    return result;
  };
}

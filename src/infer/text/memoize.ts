export { memoizeText } from "../../runtime/text/memoize.js";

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

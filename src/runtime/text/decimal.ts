const DECIMAL_TEXT = /^\s*[-+]?(\d+\.?\d*|\.\d+)\s*$/;

/** Reads a number, or decimal text such as "12.50", which is how many APIs write money. */
export function toDecimal(value: unknown): number | undefined {
  const isDecimal =
    typeof value === "string"
      ? DECIMAL_TEXT.test(value)
      : typeof value === "bigint" || Number.isFinite(value);
  return isDecimal ? Number(value) : undefined;
}

/** Reads two values as numbers that compare exactly, also beyond 2^53. Returns undefined unless both are numbers. */
export function toComparable(left: unknown, right: unknown): [number, number] | [bigint, bigint] | undefined {
  const [first, second] = [toDecimal(left), toDecimal(right)];
  if (first === undefined || second === undefined) return undefined;
  const mayBeRounded =
    first === second &&
    !Number.isSafeInteger(first) &&
    [left, right].every((one) => /^-?\d+$/.test(String(one)));
  return mayBeRounded ? [BigInt(String(left)), BigInt(String(right))] : [first, second];
}

/** Whether a number and a text are the same number, as 100 and "100.00" are. */
export function isSameNumber(left: unknown, right: unknown): boolean {
  const pair = typeof left === typeof right ? undefined : toComparable(left, right);
  return pair !== undefined && pair[0] === pair[1];
}

/**
 * Adds values that `toDecimal` accepts. The arithmetic is decimal, so 0.1 and 0.2 make 0.3.
 * An integer beyond 2^53 is returned as text, which keeps its digits.
 */
export function sumDecimals(values: unknown[]): number | string {
  let total = 0n;
  let scale = 0;
  for (const value of values) {
    const [mantissa = "", exponent = "0"] = String(value).trim().split("e");
    const [whole, fraction = ""] = mantissa.split(".");
    const places = fraction.length - Number(exponent);
    if (places > scale) [total, scale] = [total * 10n ** BigInt(places - scale), places];
    total += BigInt(whole + fraction) * 10n ** BigInt(scale - places);
  }
  const sum = Number(`${total}e-${scale}`);
  return scale === 0 && !Number.isSafeInteger(sum) ? String(total) : sum;
}

import type { Schema } from "../../../plan/schema.js";
import { words } from "../../../text/words.js";

const MAX_VALUES = 50;

const BY_WORD = new Map<string, number>([
  ...["limit", "size", "per", "max", "count", "amount", "price"].map((word): [string, number] => [word, 10]),
  ["year", 2024],
  ["port", 8080],
  ["timestamp", 1_705_309_200],
]);

/** Numbers to try: one that suits the name, its neighbours, then those at the bounds. */
export function* exampleNumbers(schema: Schema, name: string, type: "integer" | "number"): Generator<number> {
  const low = Math.max(schema.minimum ?? -Infinity, schema.exclusiveMinimum ?? -Infinity);
  const high = Math.min(schema.maximum ?? Infinity, schema.exclusiveMaximum ?? Infinity);
  const suited = words(name).flatMap((word) => BY_WORD.get(word) ?? [])[0] ?? 1;
  const step = schema.multipleOf || 1;
  const start = Math.round(Math.min(Math.max(suited, low), high) / step);
  for (const direction of [1, -1]) {
    for (let offset = 0; offset < MAX_VALUES; offset++) {
      // Rounding hides the error of a decimal step, and `+ 0` the sign of zero.
      yield Number(((start + direction * offset) * step).toPrecision(15)) + 0;
    }
  }
  if (type === "number") yield* [(low + high) / 2, low, high].filter(Number.isFinite);
}

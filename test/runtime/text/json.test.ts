import fc from "fast-check";
import { expect, test } from "vitest";
import { mapValues, parseJson, stringifyExact, stringifyShown } from "../../../src/runtime/text/json.js";

test("an integer beyond 2^53 keeps its digits, whatever stands around it", () => {
  const huge = fc.bigInt({ min: 2n ** 53n, max: 2n ** 70n }).chain((n) => fc.constantFrom(n, -n));
  const lookalike = huge.chain((n) => fc.constantFrom(`${n}`, `a: ${n}, b`, `[${n}]`, `\\ ${n}}`));
  const leaf = fc.oneof(huge, lookalike, fc.constantFrom(0.1234567890123456, 1234567890123456, 1e21));
  const property = fc.property(
    fc.array(fc.oneof(leaf, fc.record({ key: leaf }, { noNullPrototype: true }))),
    (value) => {
      expect(parseJson(stringifyExact(value))).toEqual(JSON.parse(stringifyShown(value)));
    },
  );
  fc.assert(property, { seed: 3 });
});

test("__proto__ is just a key", () => {
  expect(JSON.stringify(mapValues(JSON.parse('{"__proto__":1}'), () => ({ a: 1 })))).toBe(
    '{"__proto__":{"a":1}}',
  );
});

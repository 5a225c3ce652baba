import {
  type InputSignature,
  type JSONValue,
  type TreeInterpreter,
  TYPE_ARRAY,
  TYPE_EXPREF,
  TYPE_NULL,
  TYPE_NUMBER,
  TYPE_STRING,
} from "@jmespath-community/jmespath";
import { sumDecimals, toDecimal } from "./decimal.js";
import type { ExpressionNode } from "./jmespath-syntax.js";
import { stringifyShown } from "./json.js";
import { shorten } from "./words.js";

const LIST: InputSignature = { types: [TYPE_ARRAY] };
const EXPRESSION: InputSignature = { types: [TYPE_EXPREF] };
const BOUND: InputSignature = { types: [TYPE_NUMBER, TYPE_NULL], optional: true };

/** Adds `count_by`, `sum_by` and `slice` to JMESPath's own functions. */
export function addFunctions(interpreter: typeof TreeInterpreter): void {
  const evaluate = (expression: unknown, item: unknown): unknown[] =>
    [interpreter.visit(expression as ExpressionNode, item as JSONValue)].flat();

  /** An item whose key is a list joins the group of each element. */
  const measureGroups = (
    items: unknown,
    key: unknown,
    measure: (group: unknown[]) => JSONValue,
  ): JSONValue => {
    const groups = new Map<string, unknown[]>();
    for (const item of items as unknown[]) {
      const names = evaluate(key, item).map((name) =>
        typeof name === "string" ? name : stringifyShown(name),
      );
      for (const name of new Set(names.length > 0 ? names : ["null"])) {
        if (!groups.get(name)?.push(item)) groups.set(name, [item]);
      }
    }
    const measured = Array.from(groups, ([name, group]) => [name, measure(group)] as const);
    return Object.fromEntries(measured.sort(([, a], [, b]) => Number(b) - Number(a)));
  };

  const sum = (items: unknown, amount: unknown): JSONValue => {
    const values = (items as unknown[])
      .flatMap((item) => evaluate(amount, item))
      .filter((one) => one !== null);
    const wrong = values.find((value) => toDecimal(value) === undefined);
    if (wrong !== undefined) throw new Error(`sum_by() cannot add ${shorten(stringifyShown(wrong), 60)}.`);
    return sumDecimals(values);
  };

  const { runtime } = interpreter;
  runtime.register("count_by", ([items, key]) => measureGroups(items, key, (group) => group.length), [
    LIST,
    EXPRESSION,
  ]);
  runtime.register(
    "sum_by",
    ([items, first, second]) =>
      second ? measureGroups(items, first, (group) => sum(group, second)) : sum(items, first),
    [LIST, EXPRESSION, { ...EXPRESSION, optional: true }],
  );
  runtime.register(
    "slice",
    ([list, start = null, stop = null, step = null]) => {
      if ([start, stop, step].some((bound) => bound !== null && !Number.isInteger(bound)))
        throw new Error("The bounds of a slice must be whole numbers.");
      const slice = { type: "Slice", start, stop, step } as ExpressionNode;
      return interpreter.visit(slice, list as JSONValue) as JSONValue;
    },
    [{ types: [TYPE_ARRAY, TYPE_STRING, TYPE_NULL] }, BOUND, BOUND, BOUND],
  );
}

import { expect, test } from "vitest";
import { parseExpression, search } from "../../../src/runtime/text/jmespath.js";

const data = {
  inputs: { on: true, off: false, count: 2, none: [] },
  list: [1, 2, 3, 4],
  word: "planet",
  rows: [
    { id: "9007199254740993", kind: "bug", tags: ["ui", "api"], cost: "0.10", done: true },
    { id: "9007199254740992", kind: "task", tags: ["api"], cost: 0.2, done: false },
    { id: "3", kind: "task", tags: [], cost: "100", done: false },
    { id: "4", kind: null, tags: null, cost: null },
  ],
};

const evaluate = (expression: string) => search(parseExpression(expression), data);

test.each<[string, unknown]>([
  // Variables
  ["let $n = `7` in map(&$n, list[:2])", [7, 7]],
  ["let $sign = -1 in sort_by(list, &(@ * $sign))", [4, 3, 2, 1]],
  [
    "map(&(let $n = @ in map(&(@ + $n), $.list[:2])), list[:2])",
    [
      [2, 3],
      [3, 4],
    ],
  ],
  [
    "let $a = '', $b = `0`, $c = `false`, $d = missing in let $e = 'x' in [$a, $b, $c, $d]",
    ["", 0, false, null],
  ],
  ["let $a = 1 in [let $a = 2 in $a, $a]", [2, 1]],
  // A projection before a ternary's colon
  ["list ? list[0:1] : `[]`", [1]],
  ["list ? list[?@ > `3`] : `[]`", [4]],
  [
    "{ a: inputs.on ? inputs.off ? list[] : list[*] : list[1:], b: 'x ? y : z' }",
    { a: data.list, b: "x ? y : z" },
  ],
  // Negation
  ["!inputs.off == !!inputs.on", true],
  ["!inputs.on == !!inputs.none", true],
  ["[!!inputs.off, !!!inputs.on, !!inputs.none[], !!rows[?done]]", [false, false, false, true]],
  // Slices
  ["list[:inputs.count]", [1, 2]],
  ["list[-inputs.count:]", [3, 4]],
  ["list[:inputs.missing]", data.list],
  ["list | [1:length(@) - 1]", [2, 3]],
  ["rows[:inputs.count].kind", ["bug", "task"]],
  ["rows[:2].tags[:inputs.count - 1]", [["ui"], ["api"]]],
  ["let $n = 3 in word[:$n]", "pla"],
  ["list[:inputs.on ? 1 : 3]", [1]],
  ["slice(list, 1, inputs.count + 1)", [2, 3]],
  ["[list[::-1], list[-1], list[1:3], missing[:inputs.count]]", [[4, 3, 2, 1], 4, [2, 3], null]],
  // Counts and sums
  [
    "items(count_by(rows, &kind))",
    [
      ["task", 2],
      ["bug", 1],
      ["null", 1],
    ],
  ],
  ["count_by(rows, &tags)", { api: 2, ui: 1, null: 2 }],
  ["count_by(['constructor', '__proto__'], &@) | values(@)", [1, 1]],
  ["sum_by(rows[:2], &cost)", 0.3],
  ["sum_by(rows[:2], &id)", "18014398509481985"],
  ["sum_by(`[1e-7, 1e21, -1e21]`, &@)", 1e-7],
  ["sum_by(rows, &kind, &cost)", { task: 100.2, bug: 0.1, null: 0 }],
  // Literals and order
  ["rows[?cost > 0.15].cost", [0.2, "100"]],
  ["rows[?cost >= '20'].cost", ["100"]],
  ["rows[?id > 9007199254740992].kind", ["bug"]],
  ["['2026-02-01' > '2026-01-31T10:00:00Z', 'a' < 1]", [true, null]],
  ["rows[?done == false].kind", ["task", "task"]],
  ["rows[?kind = 'bug'].cost", ["0.10"]],
  ["[length(missing), inputs.constructor]", [0, null]],
])("%s", (expression, value) => expect(evaluate(expression)).toEqual(value));

test.each([
  ["sum_by(rows, &kind)", 'cannot add "bug"'],
  ["list[:word]", "Invalid type"],
  ["list[:inputs.count / 4]", "whole numbers"],
  ["[let $a = 1 in $a, $a]", "$a"],
  ["list]", "Syntax error"],
  ["word == 'planet", "never closed"],
  ["rows[?done", "Syntax error"],
  ["inputs.on ? 1", "Syntax error"],
])("%s is an error", (expression, message) => expect(() => evaluate(expression)).toThrow(message));

import { runInThisContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { docComment } from "../../src/emit/handlers/schema-types.js";
import { json, literal, oneLine } from "../../src/emit/literal.js";
import { createUniqueNamer, slugify, toFileStem, toIdentifier } from "../../src/emit/names.js";
import { readOwnFolder } from "../../src/emit/own-files.js";
import { HELPERS } from "../../src/emit/templates.js";

const SEEDED = { seed: 7, numRuns: 300 };
const TRAPS = [
  '"',
  "'",
  "`",
  "${",
  "*/",
  "/*",
  "{{",
  "}}",
  "\\",
  "\n",
  "\r",
  " ",
  "\0",
  "\u2028",
  "\u2029",
  "\u202e",
  "\ud800",
  "\udc00",
  "😀",
];

const text = fc.oneof(
  fc.constantFrom("__proto__", "constructor", "default", ""),
  fc
    .array(fc.oneof(fc.constantFrom(...TRAPS), fc.string({ unit: "binary" })), { maxLength: 40 })
    .map((parts) => parts.join("")),
);

const valuesOf = (...scalars: fc.Arbitrary<unknown>[]) =>
  fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.boolean(),
      fc.constant(null),
      ...scalars,
      fc.array(tie("value"), { maxLength: 4 }),
      fc.array(fc.tuple(text, tie("value")), { maxLength: 4 }).map(Object.fromEntries),
    ),
  })).value;

/** As it would come back from a file. */
const saved = (source: string) => Buffer.from(source).toString();

/** Own keys only, so that a `__proto__` which became a prototype shows up as missing. */
const shape = (value: unknown): unknown =>
  typeof value === "object" && value !== null
    ? [Array.isArray(value), Object.entries(value).map(([key, member]) => [key, shape(member)])]
    : value;

describe("any value survives the trip", () => {
  test("into code", () => {
    fc.assert(
      fc.property(valuesOf(fc.double(), fc.bigInt()), (value) => {
        expect(shape(runInThisContext(`(${saved(literal(value))})`))).toEqual(shape(value));
      }),
      SEEDED,
    );
  });

  test("into JSON", () => {
    fc.assert(
      fc.property(valuesOf(fc.integer()), (value) => {
        expect(shape(JSON.parse(saved(json(value))))).toEqual(shape(value));
      }),
      SEEDED,
    );
  });

  test("and no text ends its comment", () => {
    fc.assert(
      fc.property(text, (words) => {
        expect(runInThisContext(`[// ${oneLine(words)}, 0\n${docComment(words)} 1]`)).toEqual([1]);
      }),
      SEEDED,
    );
  });
});

test("what fits stays on a line, and long text is cut after its newlines", () => {
  const value = { name: "find", "x-y": [1, 2], description: `${"word ".repeat(15)}\n${"more ".repeat(15)}` };
  expect(literal(value).split("\n")).toEqual([
    "{",
    '  name: "find",',
    '  "x-y": [1, 2],',
    `  description: "${"word ".repeat(15)}\\n" +`,
    `    "${"more ".repeat(15)}",`,
    "}",
  ]);
});

test("templates show no value but through a helper", () => {
  const allowed = new RegExp(`^\\{\\{(#(each|if|unless) |/|else|(${Object.keys(HELPERS).join("|")}) )`);
  const bare = [...readOwnFolder("templates/server", ".hbs")].flatMap(([path, template]) =>
    (template.match(/\{\{.*?\}\}/g) ?? [])
      .filter((tag) => !allowed.test(tag))
      .map((tag) => `${path}: ${tag}`),
  );
  // A type is code that SchemaTypes has already printed.
  expect(bare).toEqual(["src/handler-types.ts.hbs: {{{type}}"]);
});

describe("names", () => {
  test("any text gives an identifier", () => {
    fc.assert(
      fc.property(fc.oneof(text, fc.constantFrom("await", "eval", "class", "2fa")), (name) => {
        const declared = `(async () => { "use strict"; const ${toIdentifier(name)} = 1; })`;
        expect(runInThisContext(declared)).toBeTypeOf("function");
      }),
      SEEDED,
    );
  });

  test.each([
    ["find_spaces", "find_spaces"],
    ["con", "con_"],
    ["LPT1", "LPT1_"],
    ["types.d", "types_d"],
    ["../up", "___up"],
  ])("the file of %s is %s", (name, stem) => expect(toFileStem(name)).toBe(stem));

  test("names that differ only in case are kept apart", () => {
    expect(["find", "Find", "find_2", "FIND"].map(createUniqueNamer())).toEqual([
      "find",
      "Find_2",
      "find_2_2",
      "FIND_3",
    ]);
  });

  test.each([
    ["Café API", "cafe-api"],
    ["my_server", "my-server"],
    ["通知", "api"],
  ])("the package of %s is %s", (name, expected) => expect(slugify(name)).toBe(expected));
});

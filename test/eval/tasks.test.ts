import { describe, expect, it } from "vitest";
import { checkAnswer } from "../../src/eval/answer.js";
import { compileTasks } from "../../src/eval/fixtures.js";
import { parseTasks } from "../../src/eval/tasks.js";
import { loadSample } from "../samples/sample.js";

const project = await loadSample("notes");

/** A file whose check starts at line 5. */
const withCheck = (...lines: string[]) =>
  ["tasks:", "  - name: one", "    prompt: Go.", "    check:", ...lines.map((line) => `      ${line}`)].join(
    "\n",
  );

const THAT = 'that: ["${{ steps.a }}"]';

describe("a mistake in a tasks file is reported at its line", () => {
  it.each([
    [withCheck("contans: [a]"), /^t.yaml:5:7: .*Did you mean "contains"/],
    [withCheck("lacks: [a]"), /^t.yaml:4:5: a model that does nothing would pass/],
    [withCheck("matches: ("), /^t.yaml:5:16: this is not a regular expression/],
    [withCheck("that: [steps.a]"), /^t.yaml:5:14: this is text/],
    [withCheck('that: ["${{ `1` }} == 2"]'), /^t.yaml:5:14: this is text/],
    [withCheck('that: ["${{ `true` }}",', '  "${{ steps.[ }}"]'), /^t.yaml:6:9: /],
    [withCheck(THAT), /^t.yaml:5:14: .*"a"/],
    [withCheck("contains: [a]", "read: [{ operation: listTags }]"), /^t.yaml:6:7: nothing looks at/],
    [withCheck(THAT, "read: [{ id: a, operation: listTag }]"), /^t.yaml:6:34: .*Did you mean "listTags"/],
    [withCheck(THAT, "read: [{ id: a, operation: getNote }]"), /^t.yaml:6:\d+: .*note_id/],
    [
      withCheck(THAT, "read: [{ id: a, operation: deleteNote, with: { note_id: 1 } }]"),
      /^t.yaml:6:7: these steps write/,
    ],
    [withCheck("contains: [a]").replace("one", "../one"), /^t.yaml:2:11: this name cannot be/],
    [
      `${withCheck("contains: [a]")}\n  - { name: one, prompt: Go., check: { contains: [a] } }`,
      /^t.yaml:6:13: another task/,
    ],
    ["tasks: []", /^t.yaml:1:1: /],
    ["", /^t.yaml:1:1: the file is empty/],
  ])("%#", (text, message) => {
    expect(() => compileTasks(project, parseTasks(text, "t.yaml"))).toThrow(message);
  });
});

it("warns of a field that the spec does not have", () => {
  const text = withCheck('that: ["${{ steps.a[?nmae] }}"]', "read: [{ id: a, operation: listTags }]");
  const { warnings } = compileTasks(project, parseTasks(text, "t.yaml"));
  expect(warnings).toMatchObject([{ place: { line: 5 }, remedy: expect.stringContaining('"name"') }]);
});

it.each([
  ["mira okafor", "It is **Mira\n Okafor**.", true],
  ["Java", "In JavaScript.", false],
  ["C++", "Use C++20.", true],
  ["a.c", "abc", false],
  [3, "There are 3.", true],
  [3, "30, 13, 3.5 or 0.3", false],
  [1240, "1,240 members", true],
  [240, "1,240 members", false],
  ["O'Neil", "O’Neil’s post", true],
  ["東京", "答えは東京です", true],
])("%j in %j is %s", (phrase, answer, found) => {
  expect(checkAnswer({ contains: [phrase] }, answer)).toHaveLength(found ? 0 : 1);
  expect(checkAnswer({ lacks: [phrase] }, answer)).toHaveLength(found ? 1 : 0);
});

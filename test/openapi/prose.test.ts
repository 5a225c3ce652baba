import fc from "fast-check";
import { expect, it } from "vitest";
import { firstSentence, prose } from "../../src/openapi/prose.js";

it.each([
  ["<p>Lists <b>pets</b> &amp; owners</p><p>Paged.</p>", "Lists pets & owners. Paged."],
  ["See [the guide](https://x.example/a_(b)) ![logo](l.png)", "See the guide"],
  ["## Usage\n**Note:** takes `id`\nand more", "Usage. Note: takes `id` and more"],
  ["Takes List<Pet> as <owner>/<name>, if a < b", "Takes List<Pet> as <owner>/<name>, if a < b"],
  ["Run it.\n```sh\ncurl x\n```\nDone.<script>alert(1)</script><!-- hidden -->", "Run it. Done."],
  ["One of:\n- a\n- b", "One of: a. b"],
  ["red\u001b[31m\u202e text\u{e0041}", "red[31m text"],
  ["?a=1&copy=2", "?a=1&copy=2"],
])("cleans %j", (text, plain) => {
  expect(prose(text, 200)).toBe(plain);
});

it("cuts at a sentence, or else at a word", () => {
  expect(prose("One here. Two, e.g. this. Three is long.", 30)).toBe("One here. Two, e.g. this.");
  expect(prose("A sentence that runs on, and on", 26)).toBe("A sentence that runs on…");
  expect(firstSentence("Reads v1.2 files, i.e. old ones. More.", 100)).toBe(
    "Reads v1.2 files, i.e. old ones.",
  );
  expect(firstSentence("获取用户。更多内容。", 100)).toBe("获取用户。");
});

it("gives one well-formed line within the length, for any text", () => {
  const property = fc.property(fc.string({ unit: "binary", maxLength: 200 }), fc.nat(60), (text, length) => {
    for (const plain of [prose(text, length), firstSentence(text, length)]) {
      expect(plain.length).toBeLessThanOrEqual(length);
      expect(plain).not.toMatch(/\p{Cc}|\p{Cs}/u);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

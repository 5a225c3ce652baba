import { type Check, compilePattern } from "./tasks.js";

/** Each way in which the model's final answer fails a check; none where it passes. */
export function checkAnswer({ contains = [], lacks = [], matches }: Check, answer: string): string[] {
  return [
    ...contains
      .filter((phrase) => !containsPhrase(answer, phrase))
      .map((phrase) => `The answer lacks "${phrase}".`),
    ...lacks
      .filter((phrase) => containsPhrase(answer, phrase))
      .map((phrase) => `The answer has "${phrase}".`),
    ...(matches && !compilePattern(matches).test(answer) ? [`The answer does not match /${matches}/.`] : []),
  ];
}

// Scripts that are written without spaces have no word edges to look for.
const WORD = /(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}]/u.source;

/** Whole words in any letter case: "Java" is not in "JavaScript", nor 3 in "30" or "3.5". */
function containsPhrase(answer: string, phrase: string | number): boolean {
  const wanted = normalize(String(phrase));
  const literal = wanted.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const before = new RegExp(`^${WORD}`, "u").test(wanted) ? `(?<!${WORD}|\\d\\.(?=\\d))` : "";
  const after = new RegExp(`${WORD}$`, "u").test(wanted) ? `(?!${WORD}|(?<=\\d)\\.\\d)` : "";
  return new RegExp(before + literal + after, "u").test(normalize(answer));
}

/** Evens out what a model varies freely: case, spacing, curly apostrophes and the commas in 1,240. */
const normalize = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replaceAll("’", "'")
    .replace(/(?<=\d),(?=\d{3}(?!\d))/g, "");

import { parse } from "yaml";
import type * as z from "zod";
import { type Problem, Problems } from "../problem.js";

/** More unknown keys than this mean that a block stands under the wrong key, not that each key is a typo. */
const MAX_UNKNOWN_KEYS = 8;

/**
 * One wrongly indented line moves everything below it, which makes many errors. This finds such a line, by
 * shifting the lines around the first error until the file fits its schema, and throws one problem for it.
 */
export function throwIfMisplaced(text: string, problems: Problem[], schema: z.ZodType): void {
  const [first, second] = problems.toSorted((a, b) => (a.place.line ?? 0) - (b.place.line ?? 0));
  if (!first || !second) return;
  const lines = text.split("\n");
  const { file, line = 1 } = first.place;
  for (const number of [line, line + 1, line - 1]) {
    const [, indent = "", content = ""] = /^( *)([^\s#].*)/.exec(lines[number - 1] ?? "") ?? [];
    for (const width of content ? [-2, 2, -4, 4].map((shift) => indent.length + shift) : []) {
      if (width < 0 || !fits(lines.with(number - 1, " ".repeat(width) + content).join("\n"), schema))
        continue;
      throw new Problems([
        {
          place: { file, line: number, column: indent.length + 1 },
          message: `this line is indented too ${width < indent.length ? "far" : "little"}.`,
          remedy: width === 0 ? "Remove the spaces before it." : `Indent it by ${width} spaces.`,
        },
      ]);
    }
  }

  const unknown = problems.filter(({ message }) => / has no key "/.test(message));
  if (unknown.length <= MAX_UNKNOWN_KEYS) return;
  const remedy = `${unknown.length} keys from here on are unknown, so a line above them is probably missing or wrongly indented.`;
  throw new Problems([{ ...first, remedy }]);
}

function fits(text: string, schema: z.ZodType): boolean {
  try {
    return schema.safeParse(parse(text, { merge: true, logLevel: "error" })).success;
  } catch {
    return false;
  }
}

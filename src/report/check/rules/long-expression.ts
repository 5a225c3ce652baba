import type { Path } from "../../../manifest/location.js";
import { splitTemplate } from "../../../runtime/plan/expression.js";
import type { Rule } from "../rule.js";

const MAX_LENGTH = 200;

/** The keys whose text is an expression even without `${{ }}` around it. */
const BARE = /^(if|forEach|check|that|confirm|approval|count|amount)$/;

function measure(text: string, path: Path): number {
  const isBare = !text.includes("${{") && BARE.test(String(path.at(-1))) && !path.includes("with");
  const expressions = isBare
    ? [text]
    : splitTemplate(text).flatMap((piece) => (typeof piece === "string" ? [] : piece.expression));
  return Math.max(0, ...expressions.map((expression) => expression.replace(/\s+/g, " ").length));
}

function listLengths(value: unknown, path: Path): { path: Path; length: number }[] {
  if (typeof value === "string") return [{ path, length: measure(value, path) }];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) =>
    listLengths(part, [...path, Array.isArray(value) ? Number(key) : key]),
  );
}

const TEMPLATE_KEYS = [
  "steps",
  "result",
  "summary",
  "preview",
  "next",
  "undo",
  "confirm",
  "approval",
  "caps",
] as const;

/** Reports each tool's longest expression, if it is too long to read. */
export const longExpression: Rule = ({ source, compiled }) =>
  // A manifest with errors may hold an expression that cannot be split.
  Object.entries(compiled ? (source.manifest.tools ?? {}) : {}).flatMap(([name, tool]) => {
    const [longest] = TEMPLATE_KEYS.flatMap((key) => listLengths(tool[key], ["tools", name, key])).sort(
      (a, b) => b.length - a.length,
    );
    if (!longest || longest.length <= MAX_LENGTH) return [];
    return {
      subjects: [name],
      place: source.locate(longest.path),
      message: `${name} has an expression of ${longest.length} characters, which is hard to read and to change.`,
      remedy: "Write this tool as a `handler`: its TypeScript has types, and you can test it.",
    };
  });

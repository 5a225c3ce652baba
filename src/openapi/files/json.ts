import { parseJson } from "../../runtime/text/json.js";
import { findKeyOffset, findRepeatedKeys, type KeyScanner } from "./key-scanner.js";
import type { ParsedText } from "./source.js";

/**
 * JSON is searched for repeated keys down to `paths`, a path and a method, where a repeat loses a whole
 * operation.
 */
const OPERATION_DEPTH = 3;

const SPACE = /\s*/y;
/**
 * The repeats are limited because the regex engine keeps state for each. The loop continues where the match
 * stops.
 */
const UP_TO_BRACKET = /[^"{}[\]]*(?:"[^"\\]*"[^"{}[\]]*){0,200}/y;

/** Throws a SyntaxError. */
export function parseJsonText(text: string): ParsedText {
  const value = parseJson(text);
  const scan = createJsonScanner(text);
  return {
    value,
    repeatedKeys: findRepeatedKeys(scan, OPERATION_DEPTH),
    findOffset: (path) => findKeyOffset(scan, path),
  };
}

/** Scans the keys of valid JSON. A parser that keeps positions would take ten times as long. */
function createJsonScanner(text: string): KeyScanner {
  return (maxDepth, visit) => {
    const path: (string | number)[] = [];
    let depth = 0;
    let entryStarts = false;
    for (let at = 0; at < text.length; at++) {
      const skip = depth > maxDepth ? UP_TO_BRACKET : SPACE;
      skip.lastIndex = at;
      skip.test(text);
      at = skip.lastIndex;
      const char = text[at];
      const start = at;
      if (char === '"') at = closingQuote(text, at);
      if (char === "}" || char === "]") {
        if (depth-- <= maxDepth) path.pop();
      } else if (entryStarts && depth <= maxDepth) {
        const previous = path.pop();
        path.push(typeof previous === "number" ? previous + 1 : JSON.parse(text.slice(start, at + 1)));
        visit(path, start);
      }
      const opens = char === "{" || char === "[";
      if (opens && ++depth <= maxDepth) path.push(char === "[" ? -1 : "");
      entryStarts = opens || char === ",";
    }
  };
}

function closingQuote(text: string, opening: number): number {
  for (let quote = text.indexOf('"', opening + 1); ; quote = text.indexOf('"', quote + 1)) {
    let before = quote - 1;
    while (text[before] === "\\") before--;
    if ((quote - before) % 2 === 1) return quote;
  }
}

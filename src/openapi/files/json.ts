import { parseJson } from "../../runtime/text/json.js";
import { type Outline, offsetIn, repeatedKeysIn } from "./outline.js";
import type { Parsed } from "./source.js";

/** As deep as `paths`, a path and a method, where a repeated key loses a whole operation. */
const OPERATION_DEPTH = 3;

const SPACE = /\s*/y;
/** Bounded, since a regular expression remembers each repeat; the loop goes on where it stops. */
const UP_TO_BRACKET = /[^"{}[\]]*(?:"[^"\\]*"[^"{}[\]]*){0,200}/y;

/** Throws a SyntaxError. */
export function parseJsonText(text: string): Parsed {
  const value = parseJson(text);
  const outline = outlineOf(text);
  return {
    value,
    repeatedKeys: repeatedKeysIn(outline, OPERATION_DEPTH),
    offsetOf: (path) => offsetIn(outline, path),
  };
}

/** For valid JSON only. A parser that keeps positions takes ten times as long. */
function outlineOf(text: string): Outline {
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

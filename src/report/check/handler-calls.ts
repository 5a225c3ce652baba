/** A call of an operation in a handler's code. */
export interface HandlerCall {
  operation: string;
  /** The arguments that are given a literal value. */
  fixed: string[];
}

const CALL =
  /(?:\bapi\s*(?:\.\s*([\w$]+)|\[\s*["'`]([^"'`]+)["'`]\s*\])\s*\(|\ball\s*\(\s*["'`]([^"'`]+)["'`])/g;
const LITERAL_PROPERTY = /([\w$]+)["']?\s*:\s*(?:true|false|-?[\d.]+|"[^"]*"|'[^']*')\s*(?=[,}])/g;

/**
 * Finds the calls that are written as `api.name(...)` or `all("name")`. This reads the text and does not parse
 * it, so it misses a call that is made through another variable or in another file.
 */
export function findHandlerCalls(code: string): HandlerCall[] {
  return [...code.matchAll(CALL)].map((match) => {
    const args = readUntilClosed(code, match.index + match[0].length);
    return {
      operation: match[1] ?? match[2] ?? match[3] ?? "",
      fixed: [...args.matchAll(LITERAL_PROPERTY)].map(([, name = ""]) => name),
    };
  });
}

function readUntilClosed(code: string, start: number): string {
  let end = start;
  for (let depth = 1; depth > 0 && end < code.length; end++) {
    if (code[end] === "(") depth++;
    if (code[end] === ")") depth--;
  }
  return code.slice(start, end);
}

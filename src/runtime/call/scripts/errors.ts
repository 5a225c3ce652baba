import { printCallee } from "../../catalog/signatures/quote.js";
import { Failure } from "../../failure.js";
import type { Endpoint } from "../../plan/endpoint.js";
import type { ScriptError, ScriptLimit } from "../../sandbox/protocol.js";
import type { ScriptSettings } from "../../sandbox/settings.js";
import { shorten } from "../../text/words.js";

const GLOBALS =
  'A script has only api.<operation>(args), all("<operation>", args), console.log, and atob and btoa for base64. There are no modules, timers, files or network.';

/** What to do about the mistakes that models make most, by the error's name and message. */
const ADVICE: [RegExp, string][] = [
  [/^ReferenceError: (all|api) is not initialized/, "A variable hides the function of that name. Rename it."],
  [
    /^ReferenceError: Buffer /,
    "For base64, use btoa(text) and atob(text); for UTF-8, TextEncoder and TextDecoder.",
  ],
  [
    /^ReferenceError: (could not load|(fetch|require|process|set(Timeout|Interval)|Intl|crypto|structuredClone|URL\w*) is not)/,
    GLOBALS,
  ],
  [
    /^SyntaxError/,
    "Write the body of an async function: statements that end in a return, with no import or export.",
  ],
];
const MISREAD = /^TypeError: .*(of (undefined|null)|not a function|not iterable|[Cc]annot convert)/;

/** An error in a script's own code. `lastResponse` describes what the API gave it last. */
export function explainScriptError(
  { name, message, limit }: ScriptError,
  settings: ScriptSettings,
  lastResponse?: string,
): Failure {
  if (limit) return explainLimit(limit, settings);
  const text = name === "Error" ? message : `${name}: ${message}`;
  const advice = MISREAD.test(text)
    ? (lastResponse ?? "Is an await missing?")
    : ADVICE.find(([pattern]) => pattern.test(text))?.[1];
  return new Failure("validation", text, { suggestion: advice ?? "Correct the script and send it again." });
}

function explainLimit(limit: ScriptLimit, settings: ScriptSettings): Failure {
  switch (limit) {
    case "time":
      return new Failure(
        "timeout",
        `The script computed for longer than its time limit of ${settings.scriptTimeoutMs} ms.`,
        {
          suggestion: "Look for an endless loop. The clock stands still in a script, so it cannot wait.",
        },
      );
    case "memory":
      return new Failure(
        "business",
        `The script needed more than its memory limit of ${settings.scriptMemoryBytes} bytes.`,
        {
          suggestion: "Narrow what it reads, or read page by page and keep only what you need.",
        },
      );
    case "source":
      return new Failure(
        "validation",
        `The script is longer than its size limit of ${settings.scriptSourceBytes} bytes.`,
        {
          suggestion: "Shorten it, or split the work between several scripts.",
        },
      );
    case "output":
      return new Failure(
        "business",
        `The script returned and logged more than its output limit of ${settings.scriptOutputBytes} bytes.`,
        {
          suggestion: "Return only the fields or the counts that you need.",
        },
      );
  }
}

/** `all` of an operation that is not known to list anything is the script's mistake, and not the manifest's. */
export function explainNoList(failure: Failure, endpoint?: Endpoint): Failure {
  if (failure.report.errorCategory !== "internal" || failure.refusal || !endpoint || endpoint.role === "list")
    return failure;
  return failure.with({
    errorCategory: "validation",
    suggestion: `Call ${printCallee(endpoint.id)}(args) instead.`,
  });
}

/** Leads a failure's message with its line, and quotes that line. */
export function locateFailure(failure: Failure, source: string, reported?: number): Failure {
  if (reported === undefined) return failure;
  const lines = source.split(/\r\n?|\n/);
  // A bracket that is never closed is noticed only after the last line.
  const line = Math.min(reported, lines.length);
  const quoted = lines.length > 1 ? shorten(lines[line - 1]?.trim() ?? "", 160) : undefined;
  const { message, attempted = quoted } = failure.report;
  return failure.with({ line, message: `Script line ${line}: ${message}`, attempted });
}

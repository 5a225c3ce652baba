import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
} from "yaml";
import type * as z from "zod";
import { type Place, type Problem, Problems } from "../problem.js";
import { findCutValues } from "./cut-values.js";
import { throwIfMisplaced } from "./indentation.js";
import type { Path, YamlSource } from "./location.js";
import { describeIssues } from "./schema-problems.js";

const MAX_ALIASES = 10_000;

const REMEDIES: Record<string, string> = {
  DUPLICATE_KEY: "Remove or rename one of the two.",
  TAB_AS_INDENT: "Indent with spaces.",
  MULTIPLE_DOCS: "Keep one document in the file.",
};

/** Reads YAML that must fit `schema`, or throws every problem at its line. */
export function parseYaml<T>(text: string, file: string, schema: z.ZodType<T>): YamlSource<T> {
  const source = readYaml(text, file, schema);
  const parsed = schema.safeParse(source.value);
  if (parsed.success) return { ...source, value: parsed.data };
  const problems = describeIssues(parsed.error.issues, schema, source);
  throwIfMisplaced(text, problems, schema);
  throw new Problems(problems);
}

/** Reads YAML without checking it. `schema` only helps to find the cause of syntax errors. */
export function readYaml(text: string, file: string, schema: z.ZodType): YamlSource<unknown> {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, logLevel: "error" });
  const placeAt = (offset = 0): Place => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: Math.max(line, 1), column: col };
  };
  // After one mistake of syntax the parser misreads what follows, so its later errors would only mislead.
  const broken = document.errors.findIndex(({ code }) => code !== "DUPLICATE_KEY");
  const problems = document.errors.slice(0, broken < 0 ? undefined : broken + 1).map(
    ({ pos, message, code }): Problem => ({
      place: placeAt(pos[0]),
      message: `this is not valid YAML: ${message.replace(/[.;].*$/s, "")}.`,
      remedy:
        REMEDIES[code] ??
        findHiddenCause(text, placeAt(pos[0])) ??
        "Check the indentation, and quote text that holds a colon or ${{ }}.",
    }),
  );
  const missingAnchors = new Set<string>();
  visit(document, {
    Alias(_, alias) {
      if (broken >= 0 || alias.resolve(document) || missingAnchors.has(alias.source)) return;
      missingAnchors.add(alias.source);
      const message = `no anchor is called "${alias.source}".`;
      problems.push({
        place: placeAt(alias.range?.[0]),
        message,
        remedy: "Define it above, or quote the text.",
      });
    },
    Scalar(_, scalar) {
      // An integer with a leading zero, such as the month 08, or beyond 2^53 keeps its digits as text.
      const { source = "", value } = scalar;
      if (/^0\d+$/.test(source) || (/^-?\d+$/.test(source) && !Number.isSafeInteger(value)))
        scalar.value = source;
    },
  });
  throwIfMisplaced(text, problems, schema);
  if (problems.length > 0) throw new Problems(problems);
  return {
    value: toPlainValue(document, placeAt()),
    file,
    warnings: findCutValues(document, text, placeAt),
    locate: (path, part = "value") => placeAt(findOffset(document, path, part)),
  };
}

const HIDDEN_CAUSES: [RegExp, string][] = [
  [/^\s*```/m, "Remove the ``` lines around it."],
  [/^ *\t/m, "Indent with spaces, not tabs."],
  [/\u00a0/, "Replace the no-break space here with a plain one."],
];

/** Looks on and beside the line for a common cause that the parser's message does not name. */
function findHiddenCause(text: string, { line = 1 }: Place): string | undefined {
  const around = text
    .split("\n")
    .slice(Math.max(line - 2, 0), line + 1)
    .join("\n");
  return HIDDEN_CAUSES.find(([pattern]) => pattern.test(around))?.[1];
}

function toPlainValue(document: Document, place: Place): unknown {
  try {
    // The JSON round trip copies values that share an anchor, and throws for an anchor that contains itself.
    return JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: MAX_ALIASES }) ?? null));
  } catch (error) {
    const message = `its anchors cannot be expanded: ${(error as Error).message.split("\n")[0]}.`;
    throw new Problems([{ place, message, remedy: "Write the values out." }]);
  }
}

function findOffset(document: Document, path: Path, part: "key" | "value"): number | undefined {
  let entry: Entry = { key: document.contents, value: document.contents };
  for (const key of path) {
    const child = findChild(document, entry.value, key);
    if (!child) return getStart(entry.key);
    entry = child;
  }
  const isWritten = isScalar(entry.value) && entry.value.source !== "";
  return getStart(part === "value" && isWritten ? entry.value : entry.key);
}

interface Entry {
  key: unknown;
  value: unknown;
}

const getStart = (node: unknown): number | undefined => (isNode(node) ? node.range?.[0] : undefined);

function findChild(document: Document, parent: unknown, key: string | number): Entry | undefined {
  const node = isAlias(parent) ? parent.resolve(document) : parent;
  if (isSeq(node)) {
    const item = node.items[Number(key)];
    return item === undefined ? undefined : { key: item, value: item };
  }
  if (!isMap(node)) return undefined;
  const pairNamed = (name: string): Entry | undefined =>
    node.items.find((pair) => isScalar(pair.key) && pair.key.source === name);
  const merged = pairNamed("<<")?.value;
  const sources = isSeq(merged) ? merged.items : merged ? [merged] : [];
  return pairNamed(String(key)) ?? sources.map((source) => findChild(document, source, key)).find(Boolean);
}

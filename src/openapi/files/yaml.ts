import {
  CORE_SCHEMA,
  constructFromEvents,
  defineScalarTag,
  EVENT_ID,
  type Event,
  getScalarValue,
  intCoreTag,
  mergeTag,
  parseEvents,
  YAMLException,
} from "js-yaml";
import { findKeyOffset, findRepeatedKeys, type KeyScanner } from "./key-scanner.js";
import { LIMITS } from "./limits.js";
import { refuse } from "./refuse.js";
import { type ParsedText, placeAt } from "./source.js";
import { keepTextAsWritten } from "./yaml-text.js";

/** An integer beyond 2^53 becomes text and so keeps its digits. */
const exactIntegerTag = defineScalarTag<unknown>(intCoreTag.tagName, {
  ...intCoreTag,
  resolve: (source, ...rest) =>
    /^-?\d{16,}$/.test(source) && !Number.isSafeInteger(Number(source))
      ? source
      : intCoreTag.resolve(source, ...rest),
});

const textTags = ["timestamp", "binary", "value"].map((name) =>
  defineScalarTag(`tag:yaml.org,2002:${name}`, { resolve: (source) => source, identify: () => false }),
);

// The core schema leaves dates, `yes` and `no` as text, as OpenAPI asks.
const SCHEMA = CORE_SCHEMA.withTags(mergeTag, exactIntegerTag, textTags);
const MAX_MERGED_KEYS = 1_000_000;

/** `language` is the format that the author intended, since this parser also reads slightly invalid JSON. */
export function parseYamlText(text: string, file: string, language: "YAML" | "JSON"): ParsedText {
  try {
    const events = parseEvents(text, { maxDepth: LIMITS.depth });
    keepTextAsWritten(events, text);
    const options = { source: text, schema: SCHEMA, json: true, maxTotalMergeKeys: MAX_MERGED_KEYS };
    const documents = constructFromEvents(events, options).filter((document) => document !== null);
    if (documents.length > 1) {
      refuse({ file }, `this file holds ${documents.length} YAML documents.`, "Give each its own file.");
    }
    const scan = createYamlScanner(events, text);
    return {
      value: documents[0],
      repeatedKeys: findRepeatedKeys(scan, LIMITS.depth),
      findOffset: (path) => findKeyOffset(scan, path),
    };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const place = error.mark ? placeAt(file, text, error.mark.position) : { file };
    if (error.reason.includes("maxDepth")) {
      refuse(place, `this nests deeper than the limit of ${LIMITS.depth} levels.`, "Flatten it with $ref.");
    }
    if (error.reason.includes("maxTotalMergeKeys")) {
      refuse(
        place,
        `YAML aliases merge more than the limit of ${MAX_MERGED_KEYS} keys.`,
        "Use $ref instead.",
      );
    }
    return refuse(
      place,
      `this is not valid ${language}: ${error.reason}.`,
      error.reason.startsWith("tab") ? "Indent with spaces." : remedyNear(text, error.mark?.position ?? 0),
    );
  }
}

/** Chooses a remedy. Text copied from a web page often contains no-break spaces, which cannot be seen. */
const remedyNear = (text: string, position: number): string =>
  text.slice(Math.max(0, position - 200), position + 80).includes("\u00a0")
    ? "Replace the no-break spaces near here with plain ones."
    : "Correct it here or just before.";

function createYamlScanner(events: Event[], text: string): KeyScanner {
  return (maxDepth, visit) => {
    const open: { isMapping: boolean; children: number }[] = [];
    const path: (string | number)[] = [];
    for (const event of events) {
      if (event.type === EVENT_ID.POP) open.pop();
      if (event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) continue;
      const parent = open.at(-1);
      const index = parent ? parent.children++ : 0;
      if (parent && open.length <= maxDepth && !(parent.isMapping && index % 2 === 1)) {
        path.length = open.length - 1;
        path.push(parent.isMapping && event.type === EVENT_ID.SCALAR ? getScalarValue(text, event) : index);
        visit(path, getEventStart(event, text));
      }
      if ("start" in event) open.push({ isMapping: event.type === EVENT_ID.MAPPING, children: 0 });
    }
  };
}

function getEventStart(event: Extract<Event, { anchorStart: number }>, text: string): number {
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart;
  if (event.type !== EVENT_ID.SCALAR) return event.start;
  return /["']/.test(text.charAt(event.valueStart - 1)) ? event.valueStart - 1 : event.valueStart;
}

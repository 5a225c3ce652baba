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
import { LIMITS } from "./limits.js";
import { type Outline, offsetIn, repeatedKeysIn } from "./outline.js";
import { refuse } from "./refuse.js";
import { type Parsed, placeAt } from "./source.js";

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

/** `language` is what the text was meant to be, since YAML also reads JSON that is slightly off. */
export function parseYamlText(text: string, file: string, language: "YAML" | "JSON"): Parsed {
  try {
    const events = parseEvents(text, { maxDepth: LIMITS.depth });
    const options = { source: text, schema: SCHEMA, json: true, maxTotalMergeKeys: MAX_MERGED_KEYS };
    const documents = constructFromEvents(events, options).filter((document) => document !== null);
    if (documents.length > 1) {
      refuse({ file }, `this file holds ${documents.length} YAML documents.`, "Give each its own file.");
    }
    const outline = outlineOf(events, text);
    return {
      value: documents[0],
      repeatedKeys: repeatedKeysIn(outline, LIMITS.depth),
      offsetOf: (path) => offsetIn(outline, path),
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
      remedyNear(text, error.mark?.position ?? 0),
    );
  }
}

/** A no-break space comes with text copied from a page, and cannot be seen. */
const remedyNear = (text: string, position: number): string =>
  text.slice(Math.max(0, position - 200), position + 80).includes("\u00a0")
    ? "Replace the no-break spaces near here with plain ones."
    : "Correct it here or just before.";

function outlineOf(events: Event[], text: string): Outline {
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
        visit(path, startOf(event, text));
      }
      if ("start" in event) open.push({ isMapping: event.type === EVENT_ID.MAPPING, children: 0 });
    }
  };
}

function startOf(event: Extract<Event, { anchorStart: number }>, text: string): number {
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart;
  if (event.type !== EVENT_ID.SCALAR) return event.start;
  return /["']/.test(text.charAt(event.valueStart - 1)) ? event.valueStart - 1 : event.valueStart;
}

import { EVENT_ID, type Event, getScalarValue, SCALAR_STYLE } from "js-yaml";

type ScalarEvent = Extract<Event, { type: typeof EVENT_ID.SCALAR }>;

/** The keywords that hold values of the schema that they stand in. */
const VALUE_KEYWORDS = new Set(["enum", "const", "default", "example", "examples", "x-example"]);
/** The keywords whose schema gives the type of the values beside them. */
const TYPE_HOLDERS = new Set(["schema", "items"]);

/** An open mapping or sequence. */
interface Collection {
  isMapping: boolean;
  children: number;
  /** The key whose value is being read. In a sequence, it is the key that the sequence stands under. */
  key: string;
  types: string[];
  values: ScalarEvent[];
}

/**
 * Marks the unquoted values of a `type: string` schema as quoted, so that they keep their spelling. YAML would
 * read `08` as 8 and `1.10` as 1.1, and the API would then be sent another text than the spec's.
 */
export function keepTextAsWritten(events: Event[], text: string): void {
  const open: Collection[] = [];
  for (const event of events) {
    if (event.type === EVENT_ID.DOCUMENT) continue;
    if (event.type === EVENT_ID.POP) {
      const closed = open.pop();
      if (closed) close(closed, open.at(-1), text);
      continue;
    }
    const parent = open.at(-1);
    const isKey = parent?.isMapping && parent.children++ % 2 === 0;
    if (parent && event.type === EVENT_ID.SCALAR) {
      if (isKey) parent.key = getScalarValue(text, event);
      else if (parent.key === "type") parent.types.push(getScalarValue(text, event));
      else if (VALUE_KEYWORDS.has(parent.key)) parent.values.push(event);
    } else if ("start" in event) {
      const isMapping = event.type === EVENT_ID.MAPPING;
      open.push({ isMapping, children: 0, key: parent?.key ?? "", types: [], values: [] });
    }
  }
}

function close({ isMapping, types, values }: Collection, parent: Collection | undefined, text: string): void {
  if (parent && (!isMapping || TYPE_HOLDERS.has(parent.key))) parent.types.push(...types);
  if (!isMapping) {
    for (const value of values) parent?.values.push(value);
    return;
  }
  if (values.length === 0) return;
  const named = types.filter((type) => type !== "null" && type !== "array");
  // An enum with no type is text if some of its values are quoted, as in ['07', 08].
  const isText =
    named.length > 0
      ? named.every((type) => type === "string")
      : values.some(({ style }) => style !== SCALAR_STYLE.PLAIN);
  const spelling = named.length > 0 ? /^([-+.\d][\w.+-]*|true|false)$/i : /^0\d+$/;
  for (const value of isText ? values : []) {
    const isUnquoted = value.style === SCALAR_STYLE.PLAIN && value.tagStart < 0;
    if (isUnquoted && spelling.test(getScalarValue(text, value))) value.style = SCALAR_STYLE.SINGLE_QUOTED;
  }
}

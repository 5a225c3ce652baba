import { stringifyShown } from "../runtime/text/json.js";
import { memoizeText } from "../runtime/text/memoize.js";
import { escapeCharacter } from "../runtime/text/printable.js";

const WIDTH = 110;

/** These characters are legal in a JSON string, but they end a line of JavaScript or hide text from a reviewer. */
const INVISIBLE = /[\u007f-\u009f\u2028\u2029\ufeff\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;

export const escapeInvisible = (jsonText: string): string => jsonText.replace(INVISIBLE, escapeCharacter);

/** A value as JSON on one line, which is also safe in code and after `//`. */
export const oneLine = (value: unknown): string => escapeInvisible(stringifyShown(value));

interface Dialect {
  key(name: string): string;
  scalar(value: unknown): string;
  /** Formats a scalar that is too wide for its line. */
  long(value: unknown, indent: string): string;
  lastComma: string;
}

const JSON_DIALECT: Dialect = {
  key: memoizeText(oneLine),
  scalar: (value) => oneLine(value ?? null),
  long: oneLine,
  lastComma: "",
};

export const propertyName = (name: string): string =>
  /^[A-Za-z_$][\w$]*$/.test(name) ? name : oneLine(name);

const CODE_DIALECT: Dialect = {
  // Written in any other way, this key would set the object's prototype.
  key: (name) => (name === "__proto__" ? '["__proto__"]' : propertyName(name)),
  scalar(value) {
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value === "string") return oneLine(value);
    return Object.is(value, -0) ? "-0" : String(value);
  },
  long(value, indent) {
    if (typeof value !== "string") return CODE_DIALECT.scalar(value);
    return wrap(value, WIDTH - indent.length - 8)
      .map(oneLine)
      .join(` +\n${indent}  `);
  },
  lastComma: ",",
};

/** A value as TypeScript source. Whatever text it holds stays text. `column` is where it starts on its line. */
export const literal = (value: unknown, indent = "", column = indent.length): string =>
  layOut(value, CODE_DIALECT, indent, column);

/** A value as JSON that is easy to review: what fits on a line stays on one. */
export const json = (value: unknown, indent = "", column = indent.length): string =>
  layOut(value, JSON_DIALECT, indent, column);

function layOut(value: unknown, dialect: Dialect, indent: string, column: number): string {
  const flat = formatFlat(WIDTH - column - 1, value, dialect);
  if (flat !== undefined) return flat;
  if (typeof value !== "object" || value === null) return dialect.long(value ?? null, indent);
  const inner = `${indent}  `;
  const lines = listMembers(value).map(([key, member]) => {
    const lead = key === undefined ? inner : `${inner}${dialect.key(key)}: `;
    return lead + layOut(member, dialect, inner, lead.length);
  });
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  if (lines.length === 0) return `${open}${close}`;
  return `${open}\n${lines.join(",\n")}${dialect.lastComma}\n${indent}${close}`;
}

/** The value on one line, or undefined as soon as that would be wider than `room`. */
function formatFlat(room: number, value: unknown, dialect: Dialect): string | undefined {
  if (room < 0 || (typeof value === "string" && value.length > room)) return undefined;
  let text = "";
  if (typeof value !== "object" || value === null) text = dialect.scalar(value);
  else {
    const isList = Array.isArray(value);
    // The members are not listed first, since a large value is given up after a few of them.
    for (const key in value) {
      const member = (value as Record<string, unknown>)[key];
      if (member === undefined && !isList) continue;
      text += `${text && ", "}${isList ? "" : `${dialect.key(key)}: `}`;
      const part = formatFlat(room - text.length - 2, member, dialect);
      if (part === undefined) return undefined;
      text += part;
    }
    text = isList ? `[${text}]` : `{${text && ` ${text} `}}`;
  }
  return text.length <= room ? text : undefined;
}

const listMembers = (value: object): [key: string | undefined, member: unknown][] =>
  Array.isArray(value)
    ? value.map((item) => [undefined, item])
    : Object.entries(value).filter(([, member]) => member !== undefined);

/** Splits text after each newline and after the last space that fits. The pieces join to the same text. */
function wrap(text: string, width: number): string[] {
  const pieces = [""];
  for (const word of text.split(/(?<=[ \n])/)) {
    const last = pieces.at(-1) ?? "";
    if (last && (last.endsWith("\n") || last.length + word.length > width)) pieces.push(word);
    else pieces[pieces.length - 1] = last + word;
  }
  return pieces;
}

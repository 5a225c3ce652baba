import type { Field } from "../../plan/endpoint.js";
import { invalid } from "./invalid.js";
import { keeping, type Pair, percentEncode, splitPairs, toText } from "./styles.js";

/** A field together with the argument that gave its value. */
export interface Given {
  argument: string;
  field: Field;
  value: unknown;
}

const PLACEHOLDER = /\{([^{}]+)\}/g;
/** Also behind an encoded slash or before a `;`, since many servers and proxies decode before they route. */
const DOT_SEGMENT = /(^|\/|%2f|%5c)(\.|%2e){1,2}($|\/|%2f|%5c|;|%3b)/i;

const keepInSegment = keeping(":@!$&'()*+,;=");
const keepInSegments = keeping("/@!$&'()*+,=");
/** For the literal text of a path, which a spec may give encoded or not. */
export const encodePath = keeping("/?:@!$&'()*+,;=[]");

/** Literal text, already encoded, and the names of placeholders, in turn. */
type Pattern = string[];

interface Template {
  segments: Pattern[];
  /** Some specs write a fixed query into the path. */
  query?: Pattern;
}

const templates = new Map<string, Template>();

function parse(text: string): Template {
  const patternOf = (part: string): Pattern =>
    part.split(PLACEHOLDER).map((piece, index) => (index % 2 ? piece : encodePath(piece)));
  // None of these marks counts within braces.
  const [path = "", query] = text.replace(/#(?![^{]*\}).*/, "").split(/\?(?![^{]*\})(.*)/);
  const segments = path.replace(/^(?!\/|$)/, "/").split(/\/(?![^{]*\})/);
  const template = { segments: segments.map(patternOf), query: query ? patternOf(query) : undefined };
  templates.set(text, template);
  return template;
}

/** Fills a path template. A `{name}` that no field fills stays, for a credential. */
export function fillPath(text: string, given: Given[]): { path: string; query: Pair[] } {
  const { segments, query } = templates.get(text) ?? parse(text);
  const fill = (pattern: Pattern): string => {
    let filled = "";
    let last: Given | undefined;
    for (const [index, piece] of pattern.entries()) {
      const match = index % 2 ? given.find(({ field }) => field.name === piece) : undefined;
      if (match) filled += segmentValue(match);
      else filled += index % 2 ? `{${piece}}` : piece;
      last = match ?? last;
    }
    if (last && DOT_SEGMENT.test(filled)) throw offRoute(last, 'holds "." or ".." as a path segment');
    return filled;
  };
  return { path: segments.map(fill).join("/"), query: query ? splitPairs(fill(query)) : [] };
}

function segmentValue(given: Given): string {
  const { field, value } = given;
  // `{+name}` and `{name+}` are how a spec asks for a value of several segments.
  const reserved = /^\+|\+$/.test(field.name) ? keepInSegments : keepInSegment;
  const text = toText(field, value, field.allowReserved ? reserved : percentEncode);
  if (/(^|\/)(\/|$)/.test(text)) throw offRoute(given, text ? "has an empty segment" : "is empty");
  return text;
}

const offRoute = ({ argument }: Given, problem: string): Error =>
  invalid(argument, `${problem}, which would lead to another route`, "Give the thing's own ID or name.");

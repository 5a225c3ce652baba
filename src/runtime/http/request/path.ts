import type { Field } from "../../plan/endpoint.js";
import { invalidArgument } from "./invalid.js";
import { type Escape, encodeExcept, type Pair, percentEncode, splitPairs, toText } from "./styles.js";

/** A field together with the argument that gave its value. */
export interface FieldValue {
  argument: string;
  field: Field;
  value: unknown;
}

const PLACEHOLDER = /\{([^{}]+)\}/g;
/** Also matches beside an encoded slash or a `;`, since many servers and proxies decode before they route. */
const DOT_SEGMENT = /(^|\/|%2f|%5c)(\.|%2e){1,2}($|\/|%2f|%5c|;|%3b)/i;

const keepInSegment = encodeExcept(":@!$&'()*+,;=");
const keepInSegments = encodeExcept("/@!$&'()*+,=");
/** For the literal text of a path, which a spec may give encoded or not. */
export const encodePath = encodeExcept("/?:@!$&'()*+,;=[]");

/** Alternates between encoded literal text and placeholder names. */
type Pattern = string[];

interface PathTemplate {
  segments: Pattern[];
  /** Some specs write a fixed query into the path. */
  query?: Pattern;
}

const templates = new Map<string, PathTemplate>();

function parse(text: string): PathTemplate {
  const parsePattern = (part: string): Pattern =>
    part.split(PLACEHOLDER).map((piece, index) => (index % 2 ? piece : encodePath(piece)));
  // A `#`, `?` or `/` inside braces is part of a placeholder's name.
  const [path = "", query] = text.replace(/#(?![^{]*\}).*/, "").split(/\?(?![^{]*\})(.*)/);
  const segments = path.replace(/^(?!\/|$)/, "/").split(/\/(?![^{]*\})/);
  const template = { segments: segments.map(parsePattern), query: query ? parsePattern(query) : undefined };
  templates.set(text, template);
  return template;
}

/** Fills a path template. A `{name}` that no field fills is left for a credential to fill. */
export function fillPath(text: string, given: FieldValue[]): { path: string; query: Pair[] } {
  const { segments, query } = templates.get(text) ?? parse(text);
  const fill = (pattern: Pattern): string => {
    let filled = "";
    let last: FieldValue | undefined;
    for (const [index, piece] of pattern.entries()) {
      const match = index % 2 ? given.find(({ field }) => field.name === piece) : undefined;
      if (match) filled += segmentValue(match);
      else filled += index % 2 ? `{${piece}}` : piece;
      last = match ?? last;
    }
    if (last && DOT_SEGMENT.test(filled)) throw wrongRoute(last, 'holds "." or ".." as a path segment');
    return filled;
  };
  return { path: segments.map(fill).join("/"), query: query ? splitPairs(fill(query)) : [] };
}

function segmentValue(given: FieldValue): string {
  const { field, value } = given;
  // A path such as Azure's `/subscriptions/1` is often given with the slash that the template already has.
  const text = toText(field, value, chooseEncoder(field)).replace(/^\/(?=.)/, "");
  if (/(^|\/)(\/|$)/.test(text)) throw wrongRoute(given, text ? "has an empty segment" : "is empty");
  return text;
}

function chooseEncoder({ allowReserved, isMultiSegment }: Field): Escape {
  if (allowReserved) return isMultiSegment ? keepInSegments : keepInSegment;
  return isMultiSegment ? (text) => text.split("/").map(percentEncode).join("/") : percentEncode;
}

const wrongRoute = ({ argument }: FieldValue, problem: string): Error =>
  invalidArgument(
    argument,
    `${problem}, which would lead to another route`,
    "Give the resource's own ID or name.",
  );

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

/** Fills a path template. A `{name}` that no field fills stays, for a credential. */
export function fillPath(template: string, given: Given[]): { path: string; query: Pair[] } {
  const [path = "", query = ""] = template.replace(/#(?![^{]*\}).*/, "").split(/\?(?![^{]*\})(.*)/);
  const fill = (text: string): { text: string; used: Given[] } => {
    const used: Given[] = [];
    const pieces = text.split(PLACEHOLDER).map((piece, index) => {
      if (index % 2 === 0) return /^[\w.-]*$/.test(piece) ? piece : encodePath(piece);
      const match = given.find(({ field }) => field.name === piece);
      if (match) used.push(match);
      return match ? segmentValue(match) : `{${piece}}`;
    });
    return { text: pieces.join(""), used };
  };
  const segments = path.split(/\/(?![^{]*\})/).map((segment) => {
    const { text, used } = fill(segment);
    if (used[0] && DOT_SEGMENT.test(text)) throw offRoute(used[0], 'holds "." or ".." as a path segment');
    return text;
  });
  return {
    path: segments.join("/").replace(/^(?!\/|$)/, "/"),
    query: query ? splitPairs(fill(query).text) : [],
  };
}

function segmentValue(given: Given): string {
  const { field, value } = given;
  // `{+name}` and `{name+}` are how a spec asks for a value of several segments.
  const reserved = /^\+|\+$/.test(field.name) ? keepInSegments : keepInSegment;
  const text = toText(field, value, field.allowReserved ? reserved : percentEncode);
  if (text.split("/").includes("")) throw offRoute(given, text ? "has an empty segment" : "is empty");
  return text;
}

const offRoute = ({ argument }: Given, problem: string): Error =>
  invalid(argument, `${problem}, which would lead to another route`, "Give the thing's own ID or name.");

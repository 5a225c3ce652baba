import type { Place } from "../../problem.js";

export type Path = readonly (string | number)[];

/** One parsed file of a spec. */
export interface Source {
  /** What its `$ref`s are relative to. */
  url: URL;
  /** How messages name it. */
  file: string;
  value: unknown;
  /** What its `$ref`s point to outside itself. */
  outsideRefs: string[];
  /** Keys that were written twice in one object, of which only the last was read. */
  repeatedKeys: Path[];
  /** The place of a value's key, or of its nearest parent that the text has. */
  locate(path: Path): Place;
}

/** What a parser gives. */
export interface Parsed {
  value: unknown;
  repeatedKeys: Path[];
  offsetOf(path: Path): number;
}

export function placeAt(file: string, text: string, offset: number): Place {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf("\n"); end !== -1 && end < offset; end = text.indexOf("\n", end + 1)) {
    line += 1;
    lineStart = end + 1;
  }
  return { file, line, column: offset - lineStart + 1 };
}

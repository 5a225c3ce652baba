import type { Place } from "../../problem.js";

export type KeyPath = readonly (string | number)[];

/** One parsed file of a spec. */
export interface SpecSource {
  /** The URL that its `$ref`s are relative to. */
  url: URL;
  /** The file's name in messages. */
  file: string;
  value: unknown;
  /** Its `$ref`s that point to other files. */
  outsideRefs: string[];
  /** Keys that were written twice in one object, of which only the last was read. */
  repeatedKeys: KeyPath[];
  /** Finds the position of a value's key, or of its nearest parent that is in the text. */
  locate(path: KeyPath): Place;
}

/** The result of the JSON or the YAML parser. */
export interface ParsedText {
  value: unknown;
  repeatedKeys: KeyPath[];
  findOffset(path: KeyPath): number;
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

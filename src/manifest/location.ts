import type { Place, Problem } from "../problem.js";

export type Path = (string | number)[];

/** Finds the position of a value, or of its key. A missing value gets the position of its nearest parent. */
export type Locate = (path: Path, part?: "key" | "value") => Place;

export interface YamlSource<T> {
  value: T;
  file: string;
  locate: Locate;
  /** What is valid YAML, but probably not what the author meant. */
  warnings: Problem[];
}

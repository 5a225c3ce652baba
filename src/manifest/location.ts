import type { Place } from "../problem.js";

export type Path = (string | number)[];

/** Finds a value in the file, or its key. What is missing is placed at its nearest parent. */
export type Locate = (path: Path, part?: "key" | "value") => Place;

export interface YamlSource<T> {
  value: T;
  file: string;
  locate: Locate;
}

import type { Values } from "../../plan/endpoint.js";
import type { Label } from "./naming.js";

/** One name in a call's arguments. If the argument is a list, `index` is the name's position in it. */
export interface Mention {
  argument: string;
  index?: number;
  entity: string;
  value: string;
}

/** A name that matched no resource. */
export interface UnmatchedName extends Mention {
  closest: string[];
  attempted: string;
  /** The arguments of the lookup request. */
  searched: Values;
}

/** A call's inputs with IDs in place of names and dates in place of phrases. Plain data, so it can be stored. */
export interface Resolution {
  inputs: Values;
  /** By input: the name of what was chosen, or the ID where no name is known. */
  names: Values;
  labels: Label[];
  /** What each name and date was taken to mean, as the result shows it. */
  resolved: Values;
  /** The dates as they were given. */
  phrases: Values;
  /** Values that matched no name and are being tried as IDs. */
  guesses: UnmatchedName[];
}

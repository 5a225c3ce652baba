import type { Values } from "../../plan/endpoint.js";
import type { Label } from "./naming.js";

/** The keys and list positions that lead to a value. */
export type ValuePath = (string | number)[];

/** One name in a call's arguments. */
export interface Mention {
  entity: string;
  /** The name that is looked up, and the value as the caller wrote it. */
  value: string;
  written: string;
  /** Where the name, or the list that has it, is in the call's inputs. Absent for a script's request. */
  path?: ValuePath;
  /** Set where several names may be joined in one text. */
  separator?: string;
}

/** A name that matched no resource. */
export interface UnmatchedName extends Mention {
  closest: string[];
  attempted: string;
  /** Whether the list was read to its end. */
  isWhole: boolean;
  isInPath: boolean;
  /** The operation of the lookup request, and its arguments. */
  search: string;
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

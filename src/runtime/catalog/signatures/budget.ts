// How much a signature may show. Each list of details runs from the fullest to the barest.
import type { TypeDetail } from "./type-printer.js";

const ALL = Number.POSITIVE_INFINITY;
export const ARGUMENT_DETAILS: TypeDetail[] = [
  { fields: [ALL, 30, 15, 8], options: 40, notes: "useful" },
  { fields: [ALL, 20, 10, 5], options: 20, notes: "syntax" },
  { fields: [ALL, 8, 4], options: 12, notes: "syntax" },
  { fields: [ALL], options: 8, notes: "syntax" },
  { fields: [ALL, 8, 4], options: 8, notes: "none" },
  { fields: [ALL], options: 5, notes: "none" },
  { fields: [24], options: 4, notes: "none" },
  { fields: [8], options: 2, notes: "none" },
];
export const RESPONSE_DETAILS: TypeDetail[] = [
  [200, 40, 10],
  [48, 12, 4],
  [40, 8],
  [32, 4],
  [28, 2],
  [28],
  [14],
  [6],
  [2],
  [],
].map((fields) => ({ fields, options: Math.min(12, (fields[0] ?? 0) / 2 + 1), notes: "none" }));
export const RESPONSE_TOKENS = { read: 280, write: 60, whole: 2500 };
/** The signatures of up to three operations get this many tokens, and each further one a third more. */
export const TOKENS_FOR_THREE = 1050;

/** A little above a real tokenizer's count, which would take a third of a second to load. */
export const estimateTokens = (text: string): number =>
  text.match(/ ?[A-Z]?[a-z]{1,8}| ?[A-Z]{1,2}|\d{1,3}|_[a-z]{1,5}| ?[!-/:-@[-`{-~]{1,2}|[^ ]/g)?.length ?? 0;

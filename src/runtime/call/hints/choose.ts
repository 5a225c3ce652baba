import type { Hint } from "../../failure.js";
import { uniqueBy } from "../../text/collections.js";
import { stringifyShown } from "../../text/json.js";

export const MAX_HINTS = 3;
/** Of those, at most this many are inferred, beside the next page. */
export const MAX_INFERRED_HINTS = 2;

/** The first three distinct hints. */
export const chooseHints = (hints: Hint[]): Hint[] =>
  uniqueBy(hints, (hint) => stringifyShown([hint.tool, hint.arguments])).slice(0, MAX_HINTS);

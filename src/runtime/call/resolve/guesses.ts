import type { Resolution } from "../context/resolution.js";
import { listIn } from "../requests/paging/items.js";
import type { Outcome } from "../requests/run.js";
import type { Session } from "../requests/session.js";
import { nameNotFound } from "./failures.js";

/** A filter on an ID that does not exist gives an empty list, which must not pass for "there are none". */
export function checkGuesses(
  { call }: Session,
  { guesses }: Resolution,
  { value, source, writes }: Outcome,
): void {
  if (guesses.length === 0 || writes.length > 0 || listIn(value, source?.endpoint)?.items.length !== 0)
    return;
  const filter = guesses.find(({ isInPath }) => !isInPath);
  if (filter) throw nameNotFound(call, filter);
}

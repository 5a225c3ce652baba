import { listIn } from "../paging/items.js";
import type { Outcome } from "../steps/run.js";
import type { Session } from "../steps/session.js";
import { notFound } from "./failures.js";
import type { Resolution } from "./resolve.js";

/** A filter on an ID that does not exist gives an empty list, which must not pass for "there are none". */
export function checkGuesses(
  { call }: Session,
  { guesses }: Resolution,
  { value, source, writes }: Outcome,
): void {
  if (guesses.length === 0 || writes.length > 0 || listIn(value, source?.endpoint)?.items.length !== 0)
    return;
  const filter = guesses.find(({ argument }) => call.directory.fieldFor(call.route, argument)?.in !== "path");
  if (filter) throw notFound(call, filter);
}

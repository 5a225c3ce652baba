import { VERBS, type VerbMeaning } from "../../runtime/text/verbs.js";
import { wordSet } from "./nouns.js";

/** The verbs that can be trusted in an operation's name, summary or path. */
export const MEANINGS: ReadonlyMap<string, VerbMeaning> = new Map(
  [...VERBS].filter(([, { spokenOnly }]) => !spokenOnly),
);

/** Verbs that change nothing when a GET uses them. */
export const HARMLESS =
  wordSet(`analyze authenticate authorize calculate compute convert deliver detect estimate
  evaluate extract new parse predict render translate validate`);

/** Verbs that a GET often uses for computing a result: "Execute a query", "Generate a chart". */
export const OFTEN_HARMLESS = wordSet("execute generate make open request run verify");

/** Verbs of a read whose result is yes or no. */
export const ASKS_WHETHER = wordSet("can check contains exists has is");

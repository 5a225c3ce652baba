import { countTokens } from "../../text/count-tokens.js";
import { stringifyShown } from "../../text/json.js";
import { type Cut, createShrinker, type Shrunk } from "./cap-shrink.js";

export type { Cut };

export interface Fitted {
  data: unknown;
  /** The outermost and largest cut. */
  cut?: Cut;
  /** The further cuts, if one was not enough. */
  otherCuts?: Cut[];
}

const USUAL_CHARACTERS_PER_TOKEN = 3;
/** Only padding has more characters in a token, so a longer text is cut before its tokens are counted. */
const MOST_CHARACTERS_PER_TOKEN = 16;
const FULL_ENOUGH = 0.95;
const TRIES = 6;

/** Cuts a value until its JSON fits in `maxTokens`. */
export async function fit(data: unknown, maxTokens: number): Promise<Fitted> {
  const text = stringifyShown(data) ?? "";
  // No token is shorter than a byte.
  if (Buffer.byteLength(text) <= maxTokens) return { data };

  // Cutting by characters is cheap and counting tokens is not, so each count corrects the next cut.
  const shrink = createShrinker(data, text.length);
  const ceiling = Math.min(text.length, maxTokens * MOST_CHARACTERS_PER_TOKEN);
  let [fits, overflows] = [0, ceiling + 1];
  let characters = Math.min(ceiling, maxTokens * USUAL_CHARACTERS_PER_TOKEN);
  let best: Shrunk | undefined;
  for (let tries = 1; characters > fits && !(best && tries > TRIES); tries++) {
    const shrunk = shrink(characters);
    const tokens = await countTokens(stringifyShown(shrunk.data));
    if (tokens > maxTokens) overflows = characters;
    else [best, fits] = [shrunk, characters];
    const guess = Math.floor((characters * maxTokens) / tokens);
    // A value that may just fit whole is tried whole.
    if (tokens <= maxTokens && overflows > ceiling && guess >= ceiling * FULL_ENOUGH) characters = ceiling;
    else if (tokens <= maxTokens && tokens >= maxTokens * FULL_ENOUGH) break;
    else characters = Math.min(Math.floor(guess * 0.98), Math.floor((fits + overflows * 9) / 10));
  }
  const { data: kept, cuts } = best ?? shrink(0);
  const [cut, ...otherCuts] = cuts;
  return { data: kept, ...(cut && { cut }), ...(otherCuts.length > 0 && { otherCuts }) };
}

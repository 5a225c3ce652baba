import RandExp from "randexp";
import type { Schema } from "../../../plan/schema.js";
import { own } from "../../../text/json.js";
import { words } from "../../../text/words.js";

const MAX_VALUES = 30;
const MAX_LENGTH = 10_000;

/** By format, or by a word of the name. Hosts and addresses are those set aside for documentation. */
const SAMPLES: Record<string, string> = {
  "date-time": "2024-01-15T09:00:00Z",
  date: "2024-01-15",
  time: "09:00:00Z",
  duration: "PT1H",
  email: "ada@example.com",
  uri: "https://example.com",
  url: "https://example.com",
  hostname: "example.com",
  domain: "example.com",
  ipv4: "192.0.2.1",
  ip: "192.0.2.1",
  ipv6: "2001:db8::1",
  uuid: "123e4567-e89b-42d3-a456-426614174000",
  guid: "123e4567-e89b-42d3-a456-426614174000",
  byte: "SGVsbG8=",
  binary: "Hello",
  int32: "1",
  int64: "1",
  decimal: "1",
  number: "1",
  id: "123",
  ids: "123",
  phone: "+15555550100",
  currency: "USD",
  country: "US",
  language: "en",
  locale: "en-US",
  timezone: "UTC",
};

/** A member of each Unicode category, by its first letter: `\p{N}` has "1". */
const UNICODE_SAMPLES: Record<string, string> = { N: "1", P: "_", S: "=", Z: " " };

/** Texts to try: one that suits the format or name, then ones made from the pattern, then numbered ones. */
export function* exampleTexts(schema: Schema, name: string): Generator<string> {
  const { format = "", pattern, minLength = 0, maxLength = Infinity } = schema;
  const suited = own(SAMPLES, format) ?? own(SAMPLES, words(name).at(-1) ?? "") ?? "example";
  const sized = (text: string, end = ""): string =>
    (text.slice(0, Math.max(maxLength - end.length, 0)) + end).padEnd(Math.min(minLength, MAX_LENGTH), "0");
  if (maxLength > 0) yield sized(suited);
  if (pattern) {
    yield* ["123", "EXAMPLE"].map((text) => sized(text));
    for (const text of matching(pattern, Math.max(minLength, 4))) yield sized(text);
  }
  for (let count = 2; count < MAX_VALUES; count++) yield sized(suited, count.toString(36));
}

/** Texts that match the pattern, the same on every run. Repeats stay near `length` at first, then vary. */
function* matching(pattern: string, length: number): Generator<string> {
  // The library would build whatever a count such as {1000000} asks for.
  if (/\{\d{5}/.test(pattern)) return;
  let seed = 1;
  try {
    const source = pattern.replace(/\\[pP]\{(\w)\w*\}/g, (_, category) => UNICODE_SAMPLES[category] ?? "a");
    for (let attempt = 0; attempt < MAX_VALUES; attempt++) {
      const maker = new RandExp(source);
      maker.max = MAX_LENGTH;
      // Letters and digits read best and are safe in a URL, so punctuation is left to later attempts.
      if (attempt < MAX_VALUES / 2)
        maker.defaultRange.subtract(32, 47).subtract(58, 64).subtract(91, 96).subtract(123, 126);
      let choices = 0;
      maker.randInt = (low, high): number => {
        if (choices++ > MAX_LENGTH) throw new RangeError("The text is too long.");
        seed = (seed * 48_271) % 2_147_483_647;
        const reach = attempt % 3 === 0 ? length : seed % (attempt % 3 === 1 ? 3 : 2 * length);
        return low + (attempt === 0 ? Math.min(reach, high - low) : reach % (high - low + 1));
      };
      yield maker.gen();
    }
  } catch {
    // Specs hold patterns of other dialects. The plain texts are then the best that can be done.
  }
}

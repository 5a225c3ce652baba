/** Text such as `<|endoftext|>` is counted as the text that it is. */
const AS_TEXT = { disallowedSpecial: new Set<string>() };

/** In o200k tokens. The tokenizer takes a third of a second to load, so it waits for the first count. */
export async function countTokens(text: string): Promise<number> {
  const tokenizer = await import("gpt-tokenizer/encoding/o200k_base");
  return tokenizer.countTokens(text, AS_TEXT);
}

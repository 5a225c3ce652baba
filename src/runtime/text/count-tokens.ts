/** With these options, a special token such as `<|endoftext|>` is counted as ordinary text. */
const AS_TEXT = { disallowedSpecial: new Set<string>() };

/** Counts o200k tokens. The tokenizer takes a third of a second to load, so it is loaded on first use. */
export async function countTokens(text: string): Promise<number> {
  const tokenizer = await import("gpt-tokenizer/encoding/o200k_base");
  return tokenizer.countTokens(text, AS_TEXT);
}

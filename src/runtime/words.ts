import { distance } from "fastest-levenshtein";

/** Splits any naming style into lower-case words: `getHTTPLogs_v2` → get, http, logs, v2. */
export function words(name: string): string[] {
  return name
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}(?!s\b|s[^\p{Ll}])\p{Ll})/gu, "$1 $2")
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

/** The options that `text` could be a slip for, nearest first. */
export function nearest(text: string, options: Iterable<string>, limit = 3): string[] {
  const wanted = text.slice(0, 200).toLowerCase();
  return [...new Set(options)]
    .map((option) => {
      const known = option.toLowerCase();
      const edits = distance(wanted, known) / Math.max(wanted.length, known.length, 1);
      const overlaps =
        Math.min(wanted.length, known.length) > 1 && (known.includes(wanted) || wanted.includes(known));
      return { option, gap: overlaps ? edits / 2 : edits };
    })
    .filter(({ gap }) => gap <= 0.5)
    .sort((a, b) => a.gap - b.gap)
    .slice(0, limit)
    .map(({ option }) => option);
}

/** `Did you mean "x"?` where an option is near, or else the fallback. */
export function didYouMean(text: string, options: Iterable<string>, fallback: string): string {
  const [best] = nearest(text, options, 1);
  return best === undefined ? fallback : `Did you mean ${JSON.stringify(best)}?`;
}

/** "a, b and c", or "a, b and 5 more" past the limit. */
export function listed(items: readonly string[], conjunction = "and", limit = 20): string {
  const shown = items.length > limit ? [...items.slice(0, limit), `${items.length - limit} more`] : items;
  return shown.length < 2
    ? shown.join("")
    : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

export function shorten(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  return `${text.slice(0, maxLength - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

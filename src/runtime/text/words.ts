import { distance } from "fastest-levenshtein";

/** A spec and its answers repeat the same names without end. */
const known = new Map<string, readonly string[]>();
const MAX_KNOWN = 20_000;
const MAX_KNOWN_LENGTH = 64;

/** Splits any naming style into lower-case words: `getHTTPLogs_v2` → get, http, logs, v2. */
export function words(name: string): string[] {
  if (name.length > MAX_KNOWN_LENGTH) return split(name);
  if (known.size >= MAX_KNOWN) known.clear();
  const found = known.get(name) ?? split(name);
  known.set(name, found);
  return [...found];
}

function split(name: string): string[] {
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
      const lower = option.toLowerCase();
      const edits = distance(wanted, lower) / Math.max(wanted.length, lower.length, 1);
      const overlaps =
        Math.min(wanted.length, lower.length) > 1 && (lower.includes(wanted) || wanted.includes(lower));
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

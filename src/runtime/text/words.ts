import { distance } from "fastest-levenshtein";

/** A cache of split names, since a spec and its responses repeat the same names many times. */
const known = new Map<string, readonly string[]>();
const MAX_KNOWN = 20_000;
const MAX_KNOWN_LENGTH = 64;

/** Splits any naming style into lower-case words: `getHTTPLogs_v2` → get, http, logs, v2. */
export function words(name: string): string[] {
  if (name.length > MAX_KNOWN_LENGTH) return split(name);
  let found = known.get(name);
  if (!found) {
    if (known.size >= MAX_KNOWN) known.clear();
    found = split(name);
    known.set(name, found);
  }
  return found.slice();
}

function split(name: string): string[] {
  return name
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}(?!s\b|s[^\p{Ll}])\p{Ll})/gu, "$1 $2")
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

/** Lists the options that `text` could be a typo of, nearest first. */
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

/** Returns `Did you mean "x"?` if an option is close to the text, and otherwise the fallback. */
export function didYouMean(text: string, options: Iterable<string>, fallback: string): string {
  const [best] = nearest(text, options, 1);
  return best === undefined ? fallback : `Did you mean ${JSON.stringify(best)}?`;
}

/** Joins items as "a, b and c", or as "a, b and 5 more" past the limit. */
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

/** Lowers the first letter, unless it starts an acronym. */
export const lowerFirst = (text: string): string =>
  text.replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase());

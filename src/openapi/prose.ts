import { decodeHTMLStrict } from "entities/decode";
import { shorten } from "../runtime/text/words.js";

const tags = (names: string): RegExp => new RegExp(`</?(?:${names})(?:\\s[^<>]*)?/?>`, "gi");

// Only known HTML tags are removed, since `<id>` and `List<Pet>` are text.
const BLOCK_TAG = tags(
  "p|div|h[1-6]|ul|ol|li|dl|dt|dd|table|tr|pre|blockquote|hr|details|summary|section|aside|note|important|fullname|html|body",
);
const GAP_TAG = tags("br|td|th|thead|tbody|img");
const INLINE_TAG = tags("a|b|i|u|s|em|strong|code|tt|kbd|span|sup|sub|small|font|center|abbr|var|mark|cite");

/** Markup patterns and their replacements, applied in order. A blank line ends a sentence. */
const MARKUP: [RegExp, string][] = [
  [/<!--[\s\S]*?(?:-->|$)|<(script|style)\b[\s\S]*?(?:<\/\1>|$)/gi, " "],
  [/^[ \t]*```[^`\n]*\n[\s\S]*?(?:```|$(?![\s\S]))/gm, "\n\n"],
  [BLOCK_TAG, "\n\n"],
  [GAP_TAG, " "],
  [INLINE_TAG, ""],
  [/<(https?:[^<>\s]+)>/g, "$1"],
  [/!\[[^[\]]*\]\([^()]*\)/g, ""],
  [/\[([^[\]]+)\]\((?:[^()]|\([^()]*\))*\)/g, "$1"],
  [/^[ \t]*(?:>[ \t]?)+(?:\[!\w+\])?/gm, ""],
  [/^[ \t]*[-=*|:][-=*|: \t]{2,}$/gm, "\n"],
  [/^[ \t]*#{1,6}[ \t]+(.*)$/gm, "\n$1\n"],
  [/^[ \t]*[-*+][ \t]+/gm, "\n"],
  [/\*\*(\S[^*]*)\*\*/g, "$1"],
];

/** Control characters, and the characters that hide text or reverse its direction. */
const INVISIBLE =
  /[^\P{Cc}\s]|[\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\u{e0000}-\u{e007f}]|\p{Cs}/gu;
const NEEDS_CLEANING = /[^ -~]|[<&[*#>]|^[-+ ]| $| {2}/;
const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|vs|etc|approx|incl|cf|Inc|No|U\.S))[.!?]["')`]?(?= |$)|[。！？]/g;

/** Converts a spec's HTML or Markdown to one line of plain text. Text that is too long is cut at a sentence. */
export function prose(text: string, maxLength: number): string {
  const plain = stripMarkup(text, maxLength);
  if (plain.length <= maxLength) return plain;
  const end = findSentenceEnds(plain, maxLength).at(-1);
  return end === undefined ? cutAtWord(plain, maxLength) : plain.slice(0, end);
}

export function firstSentence(text: string, maxLength: number): string {
  const plain = stripMarkup(text, maxLength);
  const [end] = findSentenceEnds(plain, maxLength);
  return end === undefined ? cutAtWord(plain, maxLength) : plain.slice(0, end);
}

function stripMarkup(text: string, maxLength: number): string {
  // Some descriptions are whole manuals, of which only the start can matter.
  const start = text.slice(0, maxLength * 8 + 2000);
  if (!NEEDS_CLEANING.test(start)) return start;
  const bare = MARKUP.reduce((rest, [markup, replacement]) => rest.replace(markup, replacement), start);
  const paragraphs = decodeHTMLStrict(bare)
    .replace(INVISIBLE, "")
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.replace(/\s+/g, " ").trim())
    .filter(Boolean);
  const isOpen = (paragraph: string, index: number): boolean =>
    index < paragraphs.length - 1 && !/[.!?:;,。！？]["')`]?$/.test(paragraph);
  return paragraphs
    .map((paragraph, index) => (isOpen(paragraph, index) ? `${paragraph}.` : paragraph))
    .join(" ");
}

function findSentenceEnds(plain: string, maxLength: number): number[] {
  return [...plain.slice(0, maxLength + 1).matchAll(SENTENCE_END)]
    .map((match) => match.index + match[0].length)
    .filter((end) => end <= maxLength);
}

function cutAtWord(plain: string, maxLength: number): string {
  if (plain.length <= maxLength) return plain;
  if (maxLength < 1) return "";
  const space = plain.lastIndexOf(" ", maxLength - 1);
  return space > maxLength / 2
    ? `${plain.slice(0, space).replace(/[,;:]$/, "")}…`
    : shorten(plain, maxLength);
}

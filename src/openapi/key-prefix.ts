/** A word that could be an authentication scheme, such as Bearer, token or JE-API-KEY. */
const WORD = "([A-Za-z][A-Za-z-]{1,19})";
const QUOTE = "[\"'`“”‘’]";
/** How a sentence stands in for the key itself: `<token>`, `{key}`, `$TOKEN`, `YOUR_API_KEY` or `xxxx`. */
const KEY_PLACEHOLDER = "(?:[<{$]|\\[[\\w -]+\\](?!\\()|[a-z]+_|your-|xx)";
/** A quoted example may show a made-up key instead, such as `abc123`. */
const KEY_EXAMPLE = `(token=)?(?:${KEY_PLACEHOLDER}|[\\w-]*[\\d*])`;

/** Words that stand before a placeholder in a sentence, and are not sent. */
const NOT_A_PREFIX =
  /^(your|the|an?|and|or|is|as|to|in|of|with|see|use|put|set|send|pass|enter|paste|provide|header|value|format|form|authorization)$/i;

/** Phrases in a key's own description that name its prefix. */
const PHRASES = [
  new RegExp(`(?:prepend|prefix|preced|begin|start)\\w*(?: \\w+){0,4}:? ${QUOTE}${WORD} ?${QUOTE}`, "i"),
  new RegExp(
    `${QUOTE}${WORD} ?${QUOTE},? (?:prefix|followed by|\\[space\\]|and a space|before|in front)`,
    "i",
  ),
  new RegExp(`(?<!\\w)${QUOTE}${WORD} ${KEY_EXAMPLE}`, "i"),
  new RegExp(`(?:[:-] |\\b(?:format|form|as|like|use) |^)${WORD} ${KEY_PLACEHOLDER}`, "i"),
  /\b(Bearer) (?:scheme|prefix|auth|token|\+)/i,
  /\b(?:prepend|prefix|preced)\w*(?: \w+){0,4} (Bearer)\b/i,
];

/**
 * The text that must come before a key in a header, such as "token ". It is read from an example of the header
 * in the key's description or the API's, or else, for `Authorization`, from the wording of the key's description.
 */
export function findKeyPrefix(header: string, note: string, apiDescription = ""): string | undefined {
  const name = header.replace(/[^\w-]/g, ".");
  const example = new RegExp(`(?<![\\w-])${name}${QUOTE}?: ?${QUOTE}?${WORD} ${KEY_EXAMPLE}`, "i");
  // The wording around any other header is too often about something else.
  const phrases = /^authorization$/i.test(header) ? PHRASES : PHRASES.slice(0, 2);
  const matches = [
    example.exec(note),
    ...phrases.map((phrase) => phrase.exec(note)),
    example.exec(apiDescription),
  ];
  const [, word, assignment = ""] =
    matches.find((match) => match && !NOT_A_PREFIX.test(match[1] ?? "")) ?? [];
  // A Basic example in the API's description is about its Basic scheme, which needs no prefix.
  if (!word || (/^basic$/i.test(word) && !/basic/i.test(note))) return undefined;
  return `${/^bearer$/i.test(word) ? "Bearer" : word} ${assignment}`;
}

/** Controls other than tab and newline. They could move the cursor, recolour the screen or reorder a line. */
const UNPRINTABLE = /[^\P{Cc}\t\n]|\p{Bidi_Control}/gu;

export const escapeCharacter = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Makes text safe for a terminal. It uses JSON's escapes, so JSON stays valid and keeps its value. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, escapeCharacter);

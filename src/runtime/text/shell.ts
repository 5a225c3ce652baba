/** A word that no shell expands. A leading `@` is special to PowerShell, and a leading `=` to zsh. */
const PLAIN_WORD = /^[\w./-][\w./:=@+-]*$/;

/** Writes a word so that a POSIX shell reads it back unchanged. */
export const quote = (word: string): string =>
  PLAIN_WORD.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

const SYNTAX =
  /[`<>=]|\w:\w|["'][^"' ]+["']|\b(?:e\.g|i\.e|for example|example|such as|format\w*|syntax|pattern|separated|delimited|encoded|base64|prefix\w*|wildcards?|operators?|qualifiers?|iso[ -]?\d+|rfc ?\d+|yyyy|(?:milli)?seconds|cents|bytes|one of|either|only|must|instead)\b/i;

export const splitSentences = (text: string): string[] =>
  text.split(/(?<!\b(?:e\.g|i\.e|etc)\.)(?<=[.!?])\s+/);

/** Whether a parameter's note says how its value is written, which a model cannot guess from its name and type. */
export const describesSyntax = (note: string): boolean => SYNTAX.test(note);

/** Text as a JavaScript literal. Single quotes need no escaping in the JSON of a result. */
export const quote = (text: string): string =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part))}'`;

export const isIdentifier = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

/** An operation as it is written in a script. */
export const printCallee = (id: string): string => (isIdentifier(id) ? `api.${id}` : `api[${quote(id)}]`);

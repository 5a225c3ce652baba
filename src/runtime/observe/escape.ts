/** The same JSON, with the characters that match written as `\uXXXX`. */
export const escapeInJson = (json: string, characters: RegExp): string =>
  json.replace(characters, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

import { oneLine } from "../literal.js";

export interface TypeDeclaration {
  name: string;
  type: string;
}

/** Comments, strings and property names are matched too, only so that the words in them are skipped. */
const TYPE_TOKEN = /\/\*\*.*?\*\/|"(?:\\.|[^"\\])*"|[\w$]+\??:|[\w$]+/g;

/**
 * Returns a test of whether source code mentions a name. It reads words, not syntax, so it also finds an
 * operation that is destructured from `api`, chosen from a list of names, or called in a helper.
 */
export function createMentionTest(source: string): (name: string) => boolean {
  const words = new Set(source.match(/[\w$]+/g));
  return (name) =>
    /^[\w$]+$/.test(name) ? words.has(name) : source.includes(name) || source.includes(oneLine(name));
}

/** Keeps the declarations that `isWanted` names, and all that those refer to. */
export function keepReachable(
  declarations: TypeDeclaration[],
  isWanted: (name: string) => boolean,
): TypeDeclaration[] {
  const types = new Map(declarations.map(({ name, type }) => [name, type]));
  const reached = new Set([...types.keys()].filter(isWanted));
  for (const name of reached) {
    for (const token of types.get(name)?.match(TYPE_TOKEN) ?? []) if (types.has(token)) reached.add(token);
  }
  return declarations.filter(({ name }) => reached.has(name));
}

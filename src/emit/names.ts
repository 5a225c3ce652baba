import { words } from "../runtime/text/words.js";

const RESERVED_WORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield`.split(
    /\s+/,
  ),
);

const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/i;
const MAX_LENGTH = 100;

/** Returns the name if it is a valid JavaScript identifier, and otherwise the closest valid one. */
export function toIdentifier(name: string): string {
  const plain = name.replace(/[^\w$]/g, "_").replace(/^(?=\d|$)/, "_");
  return RESERVED_WORDS.has(plain) ? `${plain}_` : plain;
}

export const pascalCase = (name: string): string =>
  words(name)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join("");

/** A file's name, without its extension, that is valid on every operating system. */
export function toFileStem(name: string): string {
  const plain = name.replace(/[^\w-]/g, "_").slice(0, MAX_LENGTH) || "_";
  return WINDOWS_DEVICE.test(plain) ? `${plain}_` : plain;
}

/** A name for npm, Docker and the clients' settings: `Café API` → `cafe-api`. */
export function slugify(name: string): string {
  const ascii = words(name.normalize("NFKD").replace(/\p{M}/gu, "")).join("-");
  return (ascii.slice(0, MAX_LENGTH).match(/[a-z0-9]+/g) ?? ["api"]).join("-");
}

/** Hands out each name once, and numbers repeats. Case is ignored, as some file systems ignore it. */
export function createUniqueNamer(reserved: string[] = []): (wanted: string) => string {
  const taken = new Set(reserved.map((name) => name.toLowerCase()));
  const counts = new Map<string, number>();
  return (wanted) => {
    let name = wanted;
    let count = counts.get(wanted) ?? 1;
    while (taken.has(name.toLowerCase())) name = `${wanted}_${++count}`;
    counts.set(wanted, count);
    taken.add(name.toLowerCase());
    return name;
  };
}

import { createHash, randomBytes } from "node:crypto";
import { isRecord, mapValues } from "../../text/json.js";

// A placeholder stands for a value that only an earlier write can supply. It is text, so that it survives JSON
// and concatenation: "⟦0123456789ab.owner.id⟧" is `owner.id` within the source 0123456789ab.

const PLACEHOLDER = /⟦([0-9a-f]{12})((?:\.[^.⟧]*)*)⟧/g;

/** Makes a source from a name that is the same in every run, or else a random one. */
export const createSource = (name?: string): string =>
  (name === undefined ? randomBytes(6) : createHash("sha256").update(name).digest()).toString("hex", 0, 6);

export const formatPlaceholder = (source: string): string => `⟦${source}⟧`;

const texts = new WeakMap<object, string>();

/**
 * The response of a held write. It prints as its text, and each of its properties is another placeholder. So is
 * what a method returns, so that `labels.map(…)` does not end the trial. No response fills that placeholder.
 */
export function createPlaceholder(text: string): object {
  const placeholder = new Proxy(() => createPlaceholder(`${text.slice(0, -1)}()⟧`), {
    get(_, key) {
      if (key === Symbol.toPrimitive || key === "toJSON" || key === "toString" || key === "valueOf")
        return () => text;
      // A loop over a placeholder may hold writes, so it fails, and the preview says that more may follow.
      if (typeof key === "symbol" || key === "then" || key === "forEach") return undefined;
      return createPlaceholder(`${text.slice(0, -1)}.${key}⟧`);
    },
  });
  texts.set(placeholder, text);
  return placeholder;
}

/** Returns the text of an object that `createPlaceholder` made, and undefined for any other value. */
export const readPlaceholder = (value: unknown): string | undefined => texts.get(value as object);

/** Copies a value, passing each text in it through `change`. A placeholder object counts as its text. */
export function mapTexts(value: unknown, change: (text: string) => unknown = (text) => text): unknown {
  const text = typeof value === "string" ? value : readPlaceholder(value);
  if (text !== undefined) return change(text);
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change));
  // A Date or a Buffer from a handler is passed on as it is.
  const isPlain = isRecord(value) && Object.prototype.toString.call(value) === "[object Object]";
  return isPlain ? mapValues(value, (part) => mapTexts(part, change)) : value;
}

/** Replaces each placeholder for which `resolve` has a value. A text that is one placeholder takes the value's type. */
export function fillPlaceholders<T>(value: T, resolve: (source: string, path: string[]) => unknown): T {
  const resolveOne = (text: string, source = "", path = ""): unknown =>
    resolve(source, path.split(".").slice(1)) ?? text;
  return mapTexts(value, (text) => {
    const [first] = text.matchAll(PLACEHOLDER);
    if (first?.[0] === text) return resolveOne(text, first[1], first[2]);
    return text.replace(PLACEHOLDER, (one, source, path) => String(resolveOne(one, source, path)));
  }) as T;
}

export function listSources(value: unknown): string[] {
  const sources = new Set<string>();
  fillPlaceholders(value, (source) => void sources.add(source));
  return [...sources];
}

export const hasPlaceholder = (value: unknown): boolean => listSources(value).length > 0;

import Handlebars from "handlebars";
import { json, literal, oneLine } from "./literal.js";
import { readOwnFolder } from "./own-files.js";

/** Content by path from the server's folder, with `/` between the parts. */
export type Files = Map<string, string>;

/** Puts text on one line. Lone surrogates are removed too, since UTF-8 would change them and the file's hash. */
export const line = (text: string): string => text.replace(/[\s\p{Cc}\p{Cs}\p{Bidi_Control}]+/gu, " ").trim();

/** Every value in a template goes through one of these helpers, which escape it for its place. */
export const HELPERS = {
  literal: (value: unknown, { hash }: Handlebars.HelperOptions) =>
    literal(value, " ".repeat(hash.indent ?? 0)),
  json: (value: unknown, { hash }: Handlebars.HelperOptions) => json(value, " ".repeat(hash.indent ?? 0)),
  oneLine: (value: unknown) => oneLine(value),
  /** An identifier or a variable's name, which needs no quotes anywhere. */
  word: (name: string) => name.replace(/[^\p{L}\p{N}_$.-]/gu, "_"),
  /** The text of a `#` comment. */
  line,
  /** Markdown that shows this text and nothing else. */
  markdown: (text: string) => line(text).replace(/[\\`*[\]<>|&#~]|(?<![a-z\d])_|_(?![a-z\d])/gi, "\\$&"),
};

const handlebars = Handlebars.create();
handlebars.registerHelper(HELPERS);

let templates: Map<string, (view: object) => string> | undefined;

/** Each template, by the path that it is written to. */
export function serverTemplates(): Map<string, (view: object) => string> {
  templates ??= new Map(
    [...readOwnFolder("templates/server", ".hbs")].map(([path, text]) => [
      path.slice(0, -".hbs".length),
      text.includes("{{") ? handlebars.compile(text, { noEscape: true }) : () => text,
    ]),
  );
  return templates;
}

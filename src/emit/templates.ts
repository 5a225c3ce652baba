import type Handlebars from "handlebars";
import runtime from "handlebars/runtime.js";
import { json, literal, oneLine } from "./literal.js";
import { loadBuiltFile } from "./own-files.js";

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

// This entry has no compiler, so it loads sooner. It has no types of its own either.
const handlebars = (runtime as typeof Handlebars).create();
handlebars.registerHelper(HELPERS);

/** Each template of templates/server, by the path that it is written to. The build has compiled them. */
export function loadServerTemplates(): Map<string, (view: object) => string> {
  const compiled = loadBuiltFile<Record<string, TemplateSpecification>>("templates.cjs");
  return new Map(Object.entries(compiled).map(([path, template]) => [path, handlebars.template(template)]));
}

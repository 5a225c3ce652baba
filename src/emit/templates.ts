import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import Handlebars from "handlebars";
import { PACKAGE_ROOT } from "../own-package.js";
import { json, literal, oneLine } from "./literal.js";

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

/** The files under one of intentgen's own folders, in the same order and bytes on every machine. */
export function readOwnFolder(folder: string, extension: string): Files {
  const root = join(PACKAGE_ROOT, folder);
  const walk = (directory: string): string[] =>
    readdirSync(directory, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? walk(join(directory, entry.name)) : [join(directory, entry.name)],
    );
  const paths = walk(root)
    .filter((file) => file.endsWith(extension))
    .map((file) => relative(root, file).replaceAll(sep, "/"))
    .sort();
  return new Map(
    paths.map((path) => [path, readFileSync(join(root, path), "utf8").replaceAll("\r\n", "\n")]),
  );
}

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

import { isAbsolute, relative, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Values } from "../../plan/endpoint.js";
import { isRecord, own, put, stringifyShown } from "../../text/json.js";
import { escapeCharacter } from "../../text/printable.js";
import { quote } from "../../text/shell.js";
import { type Flag, findSelector, type ToolCommand } from "./commands.js";
import { FILE_SUFFIX, parseArguments, STDIN } from "./parse-arguments.js";

/**
 * Characters that cannot stand between single quotes in every shell: quotes of any kind, which end the string
 * in some shell; the backslash, which fish reads as an escape; and controls, which a terminal acts on.
 */
const UNQUOTABLE = /['\\\u2018-\u201b\u2028\u2029\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;

const isQuotable = (text: string): boolean => text.search(UNQUOTABLE) < 0;

/** JSON whose only backslashes start `\u` escapes or one-letter escapes, and which has no single quote. */
const toQuotableJson = (value: unknown): string =>
  stringifyShown(value).replace(/\\.|[^\\]/gsu, (token) => {
    if (token === "\\\\") return escapeCharacter("\\");
    return token.startsWith("\\") || isQuotable(token) ? token : escapeCharacter(token);
  });

/** The command that started this process, such as `node dist/cli.js`. */
export function describeSelf(): string {
  const [, script = ""] = process.argv;
  const near = relative(process.cwd(), script);
  const path = (near.startsWith("..") || isAbsolute(near) ? script : near).replaceAll(sep, "/");
  const envFiles = process.execArgv.flatMap((word, at, all) => {
    if (!word.startsWith("--env-file")) return [];
    return word.includes("=") ? [word] : all.slice(at, at + 2);
  });
  return ["node", ...envFiles, path].map(quote).join(" ");
}

/**
 * Writes a call as the words after `describeSelf()`, quoted for a shell. An argument becomes a flag only if
 * parsing that flag gives the same value back. All other arguments go into one JSON object.
 * `files` has the text of each file that the command line named, by path, so that a long script is not repeated.
 */
export function formatCall(command: ToolCommand, values: Values, files = new Map<string, string>()): string {
  const selector = findSelector(command.tool);
  const words = [command.tool.definition.name];
  const leftover: Values = {};

  const addFlag = (argument: string, value: unknown, nested: boolean): boolean => {
    const flag = command.flags.find((one) => one.argument === argument && Boolean(one.nested) === nested);
    const wanted = nested ? { arguments: { [argument]: value } } : { [argument]: value };
    const spelling = flag && listSpellings(flag, value, files).find((one) => parsesTo(one, wanted));
    words.push(...(spelling ?? []));
    return spelling !== undefined;
  };
  const parsesTo = (spelling: string[], wanted: Values): boolean => {
    try {
      const parsed = parseArguments(spelling, command, (path) => files.get(path) ?? "");
      return isDeepStrictEqual(JSON.parse(stringifyShown(parsed)), wanted);
    } catch {
      return false;
    }
  };

  const selected = own(values, selector ?? "");
  const isSelectedByWord = typeof selected === "string" && /^\w/.test(selected) && isQuotable(selected);
  if (isSelectedByWord) words.push(selected);
  for (const [argument, value] of Object.entries(values)) {
    if (value === undefined || (argument === selector && isSelectedByWord)) continue;
    if (selector === "operation" && argument === "arguments" && isRecord(value) && isSelectedByWord) {
      const rest = Object.entries(value).filter(([name, inner]) => !addFlag(name, inner, true));
      if (rest.length > 0) leftover.arguments = Object.fromEntries(rest);
    } else if (!addFlag(argument, value, false)) put<unknown>(leftover, argument, value);
  }
  if (Object.keys(leftover).length > 0) words.push(toQuotableJson(leftover));
  return words.map(quote).join(" ");
}

/** The ways to give a value by its flag, best first. None has a character that is unsafe between quotes. */
function listSpellings({ name }: Flag, value: unknown, files: Map<string, string>): string[][] {
  const spell = (flag: string, text: string): string[] =>
    text.startsWith("-") || flag === "help" ? [`--${flag}=${text}`] : [`--${flag}`, text];
  const toText = (item: unknown): string => (typeof item === "string" ? item : stringifyShown(item));
  const paths = [...files].filter(([path, text]) => path !== STDIN && text === value).map(([path]) => path);
  const plain = [
    ...paths.map((path) => spell(name + FILE_SUFFIX, path)),
    ...(typeof value === "boolean" && name !== "help" ? [[`--${value ? "" : "no-"}${name}`]] : []),
    [value].flat().flatMap((item) => spell(name, toText(item))),
  ];
  const asJson = isQuotable(name) && typeof value === "object" ? [spell(name, toQuotableJson(value))] : [];
  return [...plain.filter((spelling) => spelling.every(isQuotable)), ...asJson];
}

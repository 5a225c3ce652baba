import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { isRecord, own, parseJson, put } from "../../text/json.js";
import { shorten } from "../../text/words.js";
import { type Flag, findByName, findSelector, type ToolCommand } from "./commands.js";
import { isSwitch, parseFlagValue } from "./flag-values.js";

export const STDIN = "-";
export const FILE_SUFFIX = "-file";

/** Returns the text of a file, or of stdin for `STDIN`. */
export type ReadSource = (path: string) => string;

/** One use of a flag. `flag` is absent for a name that the tool does not have, which the runtime then reports. */
interface FlagUse {
  argument: string;
  flag?: Flag;
  text: string;
}

export const wrongUsage = (message: string, suggestion: string): Failure =>
  new Failure("validation", message, { suggestion });

const isJson = (word: string): boolean => word === STDIN || /^\s*[{[]/.test(word);

/** The action or operation that a command line names, as its first word or by a flag. */
export function findSelected(args: string[], selector: string | undefined): string | undefined {
  const [first] = args;
  if (selector === undefined || first === undefined) return undefined;
  if (!first.startsWith("-") && !isJson(first)) return first;
  const at = args.findIndex((word) => word === `--${selector}` || word.startsWith(`--${selector}=`));
  return at < 0 ? undefined : (/=(.*)/s.exec(args[at] ?? "")?.[1] ?? args[at + 1]);
}

/** Converts the words after a tool's name to the tool's arguments. Throws a `Failure` for wrong usage. */
export function parseArguments(args: string[], command: ToolCommand, read: ReadSource): Values {
  const selector = findSelector(command.tool);
  const values: Values = {};
  const uses: FlagUse[] = [];
  const rest = [...args];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word.startsWith("--")) uses.push(takeFlag(word, rest, command, read));
    else if (isJson(word)) {
      const object = parseObject(word === STDIN ? read(STDIN) : word);
      for (const [argument, value] of Object.entries(object)) setOnce(values, argument, value);
    } else if (selector && rest.length === args.length - 1) setOnce(values, selector, word);
    else {
      const message = `${JSON.stringify(shorten(word, 60))} follows no flag.`;
      throw wrongUsage(
        message,
        "Write --name value. Quote a value with spaces, and repeat the flag for a list.",
      );
    }
  }
  for (const argument of new Set(uses.map((use) => use.argument))) {
    const repeats = uses.filter((use) => use.argument === argument);
    const { schema = {}, nested = false } = repeats[0]?.flag ?? {};
    const texts = repeats.map(({ text }) => text);
    const value = parseFlagValue(texts, schema, command.schemas);
    const isNested = repeats[0]?.flag ? nested : command.routes.length > 0 && selector === "operation";
    if (!isNested) setOnce(values, argument, value);
    else setOnce(openNested(values), argument, value);
  }
  return values;
}

/** Reads one flag, and removes its value from `rest`. */
function takeFlag(word: string, rest: string[], command: ToolCommand, read: ReadSource): FlagUse {
  const [, name = "", inline] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
  const find = (wanted: string): Flag | undefined => findByName(command.flags, wanted, (one) => one.name);
  const takeValue = (): string => {
    const value = inline ?? (rest[0]?.startsWith("--") ? undefined : rest.shift());
    if (value !== undefined) return value;
    throw wrongUsage(`--${name} needs a value.`, `If the value starts with --, write --${name}=value.`);
  };
  const use = (flag: Flag, text: string): FlagUse => ({ argument: flag.argument, flag, text });

  const flag = command.flags.find(({ argument }) => argument === name) ?? find(name);
  if (flag && isSwitch(flag.schema, command.schemas)) {
    return use(flag, inline !== undefined || /^(true|false)$/i.test(rest[0] ?? "") ? takeValue() : "true");
  }
  if (flag) {
    const text = takeValue();
    return use(flag, text === STDIN && isScript(flag, command) ? read(STDIN) : text);
  }
  const negated = name.startsWith("no-") && inline === undefined ? find(name.slice(3)) : undefined;
  if (negated && isSwitch(negated.schema, command.schemas)) return use(negated, "false");
  const filed = name.endsWith(FILE_SUFFIX) ? find(name.slice(0, -FILE_SUFFIX.length)) : undefined;
  if (filed) return use(filed, read(takeValue()));
  const hasValue = inline !== undefined || !(rest[0] ?? "--").startsWith("--");
  // A blank value would count as absent, and the misspelt flag would pass unnoticed.
  return { argument: name, text: (hasValue && takeValue()) || "true" };
}

export const isScript = ({ argument, nested }: Flag, { tool }: ToolCommand): boolean =>
  tool.catalog === "run" && argument === "script" && !nested;

function parseObject(text: string): Values {
  const remedy = `Give an object such as '{"q": "java"}'.`;
  let value: unknown;
  try {
    value = parseJson(text);
  } catch (error) {
    throw wrongUsage(`The arguments are not JSON (${(error as Error).message}).`, remedy);
  }
  if (!isRecord(value)) throw wrongUsage("The arguments are not a JSON object.", remedy);
  return value;
}

function setOnce(values: Values, argument: string, value: unknown): void {
  const earlier = own(values, argument);
  if (argument === "arguments" && isRecord(earlier) && isRecord(value)) {
    for (const [name, inner] of Object.entries(value)) setOnce(earlier, name, inner);
  } else if (earlier === undefined) put(values, argument, value);
  else throw wrongUsage(`${argument} is given twice.`, "Give it either as a flag or in the JSON.");
}

function openNested(values: Values): Values {
  values.arguments ??= {};
  if (isRecord(values.arguments)) return values.arguments;
  throw wrongUsage("arguments is not a JSON object.", "Leave it out, and give each argument as a flag.");
}

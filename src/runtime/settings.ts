import { words } from "./text/words.js";

type SettingValue = string | number | boolean;

/** One setting. Its type is that of its default, and "" or 0 means that it is unset. */
export interface Setting {
  default: SettingValue;
  about: string;
  /** Never taken from the manifest, and never shown. */
  secret?: boolean;
  oneOf?: readonly string[];
}

/** Keyed as in the manifest: `requestTimeoutMs` is the variable `<PREFIX>_REQUEST_TIMEOUT_MS`. */
export type SettingsTable = Record<string, Setting>;

type Widened<T> = T extends boolean ? boolean : T;
export type Settings<Table extends SettingsTable> = { [Key in keyof Table]: Widened<Table[Key]["default"]> };

/** Where settings come from: the variables first, then the manifest. */
export interface Environment {
  prefix: string;
  variables: Record<string, string | undefined>;
  manifest: Record<string, SettingValue>;
}

/** A wrong setting, which the operator must fix before the server can start. */
export class SettingError extends Error {}

export const upperSnake = (name: string): string => words(name).join("_").toUpperCase();

export const variableName = (prefix: string, key: string): string => `${prefix}_${upperSnake(key)}`;

export const commaList = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

/** `${NAME}`, `${NAME:-}`, `${env:NAME}` or `${user_config.name}`, alone or after a word such as "Bearer". */
const PLACEHOLDER = /^\s*(\w+ )?\$\{[A-Za-z_][\w.:-]*(:-[^}]*)?\}\s*$/;

/** Clients pass a reference to an unset variable on as it is written, and it must not be taken for a value. */
export const isPlaceholder = (name: string, value = ""): boolean =>
  PLACEHOLDER.test(value) || value === `$${name}` || value === `%${name}%`;

/** A variable's value. One that holds an unexpanded placeholder is unset. */
export const readVariable = (variables: Environment["variables"], name: string): string | undefined =>
  isPlaceholder(name, variables[name]) ? undefined : variables[name];

export function readSettings<Table extends SettingsTable>(
  table: Table,
  { prefix, variables, manifest }: Environment,
): Settings<Table> {
  const entries = Object.entries(table).map(([key, setting]) => {
    const variable = variableName(prefix, key);
    const text = readVariable(variables, variable)?.trim();
    return [key, text ? parse(variable, text, setting) : (manifest[key] ?? setting.default)];
  });
  return Object.fromEntries(entries) as Settings<Table>;
}

function parse(variable: string, text: string, setting: Setting): SettingValue {
  const refuse = (wanted: string): never => {
    throw new SettingError(`${variable} is ${JSON.stringify(text)}. Set it to ${wanted}.`);
  };
  if (typeof setting.default === "number") {
    return Number.isFinite(Number(text)) && Number(text) >= 0 ? Number(text) : refuse("a number, 0 or more");
  }
  if (typeof setting.default === "boolean") {
    if (/^(1|true|yes|on)$/i.test(text)) return true;
    return /^(0|false|no|off)$/i.test(text) ? false : refuse("true or false");
  }
  return !setting.oneOf || setting.oneOf.includes(text) ? text : refuse(`one of ${setting.oneOf.join(", ")}`);
}

import { showSchema } from "../../call/arguments/show-schema.js";
import { listTypes, listVariants, type Schema, type Schemas } from "../../plan/schema.js";
import type { Tool } from "../../plan/tool.js";
import { stringifyShown } from "../../text/json.js";
import { listed } from "../../text/words.js";
import { LOGIN_COMMANDS, type LoginCommand, listLoginFlags } from "../login/flags.js";
import { describeSelf, formatCall } from "./command-line.js";
import { type Flag, findSelector, type ToolCommand } from "./commands.js";
import { isSwitch } from "./flag-values.js";
import { isScript } from "./parse-arguments.js";

const MAX_COLUMN = 32;
const MAX_SCHEMA_LENGTH = 1500;
const MAX_INLINE_ENUM = 6;

/** A description's example is in JSON, and the help gives it as a command instead. */
const TAGS_AND_EXAMPLE = /<\/?(?:usecase|instructions)>| ?Example: \{.*\}(?=<\/instructions>)/g;

const GENERAL_RULES = `The result is one JSON object on stdout. The exit code is 1 if it is an error.
Repeat a flag for a list, and give JSON for an object. --<flag>-file <path> reads a value from a file, or from
stdin if the path is -. Arguments can also be one JSON object after the tool's name, or - to read it from stdin.`;

export const extractUsecase = (description: string): string =>
  /<usecase>(.*?)<\/usecase>/s.exec(description)?.[1] ?? description;

export function formatOverview(instructions: string, tools: Tool[], hasLogin: boolean): string {
  const rows = tools.map(({ definition }): Row => [definition.name, extractUsecase(definition.description)]);
  return joinParagraphs(
    `Usage: ${describeSelf()} <tool> [--flag value]...\n       ${describeSelf()} <tool> --help`,
    instructions,
    `Tools:\n${formatRows(rows)}`,
    hasLogin && `Signing in:\n${formatRows(Object.entries(LOGIN_COMMANDS))}`,
    GENERAL_RULES,
  );
}

export function formatLoginHelp(command: LoginCommand): string {
  const rows = listLoginFlags(command).map(({ usage, about }): Row => [usage, about]);
  return joinParagraphs(
    `Usage: ${describeSelf()} ${command} [--flag value]...`,
    LOGIN_COMMANDS[command],
    `Flags:\n${formatRows(rows)}`,
  );
}

export function formatToolHelp(command: ToolCommand, selected?: string): string {
  const { tool, routes, flags, summary } = command;
  const selector = findSelector(tool);
  const word = selected ?? (selector && `<${selector}>`);
  const usage = [describeSelf(), tool.definition.name, word].filter(Boolean).join(" ");
  const isNarrowed = selector !== undefined && selected !== undefined && routes.length === 1;
  // Once an operation is named, its own flags take the place of the tool's.
  const replaced =
    selector === "action" ? [selector] : isNarrowed ? ["operation", "arguments", "script"] : [];
  const shown = flags.filter((flag) => !flag.hidden && (flag.nested || !replaced.includes(flag.argument)));
  const actions = isNarrowed ? [] : routes.flatMap(({ action }) => action ?? []);
  const example = routes.find((route) => route.example)?.example;
  return joinParagraphs(
    `Usage: ${usage} [--flag value]...`,
    summary ?? tool.definition.description.replace(TAGS_AND_EXAMPLE, ""),
    actions.length > 0 && `Actions: ${actions.join(", ")}`,
    shown.length > 0 && `Flags:\n${formatRows(shown.map((flag) => describeFlag(flag, command)))}`,
    selector && !isNarrowed && `Add --help after an ${selector} to see the flags of that ${selector}.`,
    example && `Example:\n  ${describeSelf()} ${formatCall(command, example)}`,
  );
}

type Row = [term: string, text: string];

function describeFlag(flag: Flag, command: ToolCommand): Row {
  const { name, schema, required } = flag;
  const { schemas } = command;
  const variants = listVariants(schema, schemas);
  const items = variants.flatMap((variant) => variant.items ?? []);
  const one: Schema = items.length > 0 ? { anyOf: items } : schema;
  const options = listOptions(one, schemas);
  const isNested = listTypes(one, schemas).some((type) => type === "object" || type === "array");
  const isInline = options.length > 0 && options.length <= MAX_INLINE_ENUM;
  const placeholder = isInline ? options.join("|") : isNested ? "json" : namePlaceholder(one, schemas);
  const shape = isNested ? showSchema(schema.anyOf?.at(-1) ?? schema, schemas, MAX_SCHEMA_LENGTH) : {};
  const notes = [
    required && "(required)",
    schema.description,
    isScript(flag, command) && "Or give --script-file <path>, or --script - to read it from stdin.",
    options.length > MAX_INLINE_ENUM && `One of ${listed(options, "or", 50)}.`,
    (shape.properties || shape.items || shape.anyOf) && stringifyShown({ ...shape, description: undefined }),
  ];
  const value = isSwitch(schema, schemas) ? "" : ` <${placeholder}>${items.length > 0 ? "..." : ""}`;
  return [`--${name}${value}`, notes.filter(Boolean).join(" ")];
}

const listOptions = (schema: Schema, schemas: Schemas): string[] => [
  ...new Set(listVariants(schema, schemas).flatMap((variant) => variant.enum?.map(String) ?? [])),
];

function namePlaceholder(schema: Schema, schemas: Schemas): string {
  const types = listTypes(schema, schemas).filter((type) => type !== "null");
  return types.length === 0 ? "value" : types.includes("string") ? "text" : types.join("|");
}

function formatRows(rows: Row[]): string {
  const width = Math.max(0, ...rows.map(([term]) => term.length).filter((length) => length <= MAX_COLUMN));
  return rows
    .map(([term, text]) => `  ${term.padEnd(width)}  ${text.replace(/\s+/g, " ")}`.trimEnd())
    .join("\n");
}

const joinParagraphs = (...paragraphs: (string | false | undefined)[]): string =>
  paragraphs.filter(Boolean).join("\n\n");

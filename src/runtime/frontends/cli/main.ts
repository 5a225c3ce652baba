import { readFileSync } from "node:fs";
import { createPermissionTable } from "../../call/context/permissions.js";
import { CALL_SETTINGS } from "../../call/context/settings.js";
import { Failure } from "../../failure.js";
import { canLogIn } from "../../http/variables.js";
import { createEnvironment, type Program } from "../../plan/program.js";
import { SCRIPT_SETTINGS } from "../../sandbox/settings.js";
import { readSettings, SettingError } from "../../settings.js";
import { printable } from "../../text/printable.js";
import { LOCAL_CALLER } from "../../types.js";
import { callWithApproval } from "../approval.js";
import { describeSelf } from "./command-line.js";
import { findSelector, ToolCommands } from "./commands.js";
import { type CommandHint, toShellResult } from "./format-result.js";
import { formatLoginHelp, formatOverview, formatToolHelp } from "./help.js";
import { findSelected, parseArguments, STDIN, wrongUsage } from "./parse-arguments.js";
import { openShellRuntime } from "./shell-runtime.js";
import { askAtTerminal, printAndExit, withStdoutReserved } from "./terminal.js";

interface Output {
  text: string;
  isError?: boolean;
}

const isHelpFlag = (word: string): boolean => word === "--help" || word === "-h";

/** Runs the one tool that the command line names, prints its result, and ends the process. */
export async function runCli(program: Program, argv = process.argv.slice(2)): Promise<void> {
  const { text, isError } = await runCommand(
    { ...program, loginCommand: `${describeSelf()} login` },
    argv,
  ).catch((error): Output => {
    const failure =
      error instanceof SettingError ? new Failure("internal", error.message) : Failure.from(error);
    return { text: JSON.stringify({ isError: true, ...failure.report }), isError: true };
  });
  printAndExit(text, isError ? 1 : 0);
}

async function runCommand(program: Program, [name = "--help", ...args]: string[]): Promise<Output> {
  const settings = readSettings({ ...CALL_SETTINGS, ...SCRIPT_SETTINGS }, createEnvironment(program));
  const table = createPermissionTable(program, settings);
  const commands = new ToolCommands(program, table.forCaller(LOCAL_CALLER).tools);
  const tool = commands.findTool(name);
  const hasLogin = Object.values(program.credentials).some(canLogIn);
  if ((name === "login" || name === "logout") && (hasLogin || !tool)) {
    if (args.some(isHelpFlag)) return { text: formatLoginHelp(name) };
    return (await import("../login/command.js")).runLoginCommand(program, name, args);
  }
  if (isHelpFlag(name) || (!tool && name === "help")) {
    return { text: formatOverview(table.instructions, commands.tools, hasLogin) };
  }
  // The runtime words the error for a tool that does not exist.
  if (!tool) return callTool(program, commands, name, {}, new Map());

  const selected = findSelected(args, findSelector(tool));
  const command = await commands.describe(tool, selected);
  if (args.includes("--help") || args[0] === "-h") return { text: formatToolHelp(command, selected) };
  const files = new Map<string, string>();
  const values = parseArguments(args, command, (path) => readSource(path, files));
  return callTool(program, commands, tool.definition.name, values, files);
}

/** Reads a file or stdin as UTF-8, and records its text in `files`. */
function readSource(path: string, files: Map<string, string>): string {
  if (path === STDIN && files.has(STDIN)) {
    throw wrongUsage("Two arguments ask for stdin.", "Put one of them in a file.");
  }
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(readFileSync(path === STDIN ? 0 : path));
    files.set(path, text);
    return text;
  } catch (error) {
    const reason = error instanceof TypeError ? "it is not UTF-8" : (error as NodeJS.ErrnoException).code;
    throw wrongUsage(
      `${path === STDIN ? "stdin" : path} cannot be read (${reason}).`,
      "Name a UTF-8 text file.",
    );
  }
}

async function callTool(
  program: Program,
  commands: ToolCommands,
  name: string,
  values: unknown,
  files: Map<string, string>,
): Promise<Output> {
  const runtime = openShellRuntime(program);
  // The first Ctrl+C cancels the call, whose result then says what was done. A second one ends the process.
  const cancellation = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => cancellation.abort());
  // A promise that a handler forgot to await must not end the call before it reports its writes.
  process.on("unhandledRejection", (reason) => console.error(printable(Failure.from(reason).message)));
  const approve = process.stdin.isTTY && !files.has(STDIN) ? askAtTerminal : undefined;
  const { content, isError } = await withStdoutReserved(() =>
    callWithApproval(runtime, name, values, { approve, signal: cancellation.signal }).finally(runtime.close),
  );
  const result = await toShellResult(content, commands, files);
  if (!process.stdout.isTTY) return { text: JSON.stringify(result), isError };
  // JSON escapes a command's double quotes, so for a person the commands follow the result as plain lines.
  const { next = [], ...rest } = result;
  return { text: [JSON.stringify(rest, null, 2), ...next.map(formatHint)].join("\n\n"), isError };
}

function formatHint({ command, needs, why }: CommandHint): string {
  const caption = [why, needs && `Add ${needs.join(", ")}.`].filter(Boolean).join(" ");
  return `${caption.replace(/\s+/g, " ")}\n  ${command}`;
}

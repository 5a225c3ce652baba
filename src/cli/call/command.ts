import { text as readAll } from "node:stream/consumers";
import type { Command } from "commander";
import { askAtTerminal, printAndExit, withStdoutReserved } from "../../runtime/frontends/cli/terminal.js";
import { isRecord, parseJson } from "../../runtime/text/json.js";
import { UsageError } from "../../usage-error.js";
import { openProject, SPEC_HELP, withExamples, withInputFlags } from "../inputs.js";
import { describeLoginCommand } from "../login.js";
import { type ServerFlags, serverFolder, withServerFlag } from "../server-flag.js";

interface CallFlags extends ServerFlags {
  spec?: string;
}

export function addCall(program: Command): void {
  const command = withServerFlag(withInputFlags(program.command("call")))
    .description("make one call and print what a model would see; without a tool, list the tools")
    .argument("[tool]", "the tool's name")
    .argument("[json]", "its arguments as a JSON object, or - to read them from stdin")
    .option("--spec <spec>", SPEC_HELP)
    .action(call);
  withExamples(command, "call", `call find_spaces '{"q": "java"}'`, "call create_post - < post.json");
}

async function call(tool: string | undefined, json = "{}", flags: CallFlags): Promise<void> {
  const input = parseArguments(json === "-" ? await readAll(process.stdin) : json);
  const [{ loadProgram }, { openSession }] = await Promise.all([
    import("../../emit/handlers/load.js"),
    import("./session.js"),
  ]);
  const program = await loadProgram(await openProject(flags.spec, flags), serverFolder(flags));
  const session = await openSession(
    { ...program, loginCommand: describeLoginCommand(flags.spec, flags) },
    process.stdin.isTTY && json !== "-" ? askAtTerminal : undefined,
  );
  const { text, isError } = await withStdoutReserved(() =>
    (tool === undefined ? session.list() : session.call(tool, input)).finally(session.close),
  );
  printAndExit(text, isError ? 1 : 0);
}

function parseArguments(json: string): Record<string, unknown> {
  const remedy = `Give an object such as '{"q": "java"}', or - to read it from stdin.`;
  let input: unknown;
  try {
    input = parseJson(json.trim() || "{}");
  } catch (error) {
    throw new UsageError(`the arguments are not JSON (${(error as Error).message}). ${remedy}`);
  }
  if (!isRecord(input)) throw new UsageError(`the arguments are not a JSON object. ${remedy}`);
  return input;
}

import type { Command } from "commander";
import { LOGIN_COMMANDS, type LoginCommand, listLoginFlags } from "../runtime/frontends/login/flags.js";
import { quote } from "../runtime/text/shell.js";
import { type InputFlags, openProject, withExamples, withInputs } from "./inputs.js";
import { notify, print } from "./terminal.js";

const EXAMPLES = { login: ["login --client-id my-app", "login --device"], logout: ["logout"] };

export function addLogin(program: Command): void {
  for (const name of ["login", "logout"] as const) {
    const command = withInputs(program.command(name)).description(LOGIN_COMMANDS[name]);
    const args: string[] = [];
    for (const { name: flag, usage, about } of listLoginFlags(name)) {
      command.option(usage, about);
      command.on(`option:${flag}`, (value?: string) =>
        args.push(value === undefined ? `--${flag}` : `--${flag}=${value}`),
      );
    }
    command.action((spec: string | undefined, flags: InputFlags) => run(name, args, spec, flags));
    withExamples(command, ...EXAMPLES[name]);
  }
}

async function run(
  name: LoginCommand,
  args: string[],
  spec: string | undefined,
  flags: InputFlags,
): Promise<void> {
  const { runLoginCommand } = await import("../runtime/frontends/login/command.js");
  const { text, isError } = await runLoginCommand((await openProject(spec, flags)).plan, name, args);
  (isError ? notify : print)(text);
  if (isError) process.exitCode = 1;
}

/** The `login` command for the same inputs. A spec's URL is left out if it could hold a credential. */
export function describeLoginCommand(spec: string | undefined, { manifest }: InputFlags): string {
  const inputs = [
    ...(spec && !/:\/\/.*[@?]/.test(spec) ? [spec] : []),
    ...(manifest === "intentgen.yaml" ? [] : ["-m", manifest]),
  ];
  return ["intentgen", "login", ...inputs].map(quote).join(" ");
}

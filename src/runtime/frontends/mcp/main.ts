import { existsSync, realpathSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { Failure } from "../../failure.js";
import type { Program } from "../../plan/program.js";
import { SettingError } from "../../settings.js";
import { quote } from "../../text/shell.js";
import { readFlags, USAGE, UsageError } from "./flags.js";
import { openService } from "./service.js";
import { serveOverStdio } from "./stdio.js";

/** Starts serving. The process ends when stdin closes (stdio), or on SIGTERM or SIGINT. */
export async function main(program: Program, argv = process.argv.slice(2)): Promise<void> {
  try {
    const { help, http } = readFlags(argv);
    if (help) return void process.stdout.write(USAGE);
    const service = openService({ loginCommand: describeLoginCommand(), ...program }, process.env);
    const serving = http
      ? await (await import("./http/serve.js")).serveOverHttp(service, http)
      : serveOverStdio(service);
    for (const signal of ["SIGTERM", "SIGINT"]) process.once(signal, serving.stop);
    // A promise that a handler forgot to await must not end every other call.
    process.on("unhandledRejection", (reason) =>
      service.observer.log("error", "A promise failed with no one waiting.", {
        reason: Failure.from(reason).message,
      }),
    );
    // A handler may have left a timer or a connection that would keep the process alive.
    void serving.stopped.then(() => service.runtime.close()).finally(() => process.exit());
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    process.stderr.write(`${error.message}\n`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}

/** The server is `dist/index.js`, and the person who must run `dist/cli.js` beside it may be in any folder. */
function describeLoginCommand(): string | undefined {
  const [, script = ""] = process.argv;
  if (!existsSync(script)) return undefined;
  return `node ${quote(join(dirname(realpathSync(script)), "cli.js").replaceAll(sep, "/"))} login`;
}

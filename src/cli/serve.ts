import type { Command } from "commander";
import { openProject, withExamples, withInputs } from "./inputs.js";
import { describeLoginCommand } from "./login.js";
import { type ServerFlags, serverFolder, withServerFlag } from "./server-flag.js";
import { notify } from "./terminal.js";

interface ServeFlags extends ServerFlags {
  http?: boolean;
  port?: string;
  host?: string;
}

export function addServe(program: Command): void {
  const command = withServerFlag(withInputs(program.command("serve")))
    .description("run the tools at once, without writing files")
    .option("--http", "serve Streamable HTTP at /mcp, in place of stdio")
    .option("--port <port>", "with --http: the port; 0 for any free one (default: 3000)")
    .option("--host <host>", "with --http: the address to bind (default: 127.0.0.1)")
    .action(serve);
  withExamples(command, "serve openapi.yaml", "serve --http --port 3000");
}

async function serve(spec: string | undefined, flags: ServeFlags): Promise<void> {
  const [{ loadProgram }, { main }] = await Promise.all([
    import("../emit/handlers/load.js"),
    import("../runtime/frontends/mcp/main.js"),
  ]);
  const program = await loadProgram(await openProject(spec, flags), serverFolder(flags));
  const { http, port, host } = flags;
  if (!http && process.stdin.isTTY)
    notify("Serving MCP on stdio. To try a tool by hand, use `intentgen call`.");
  const address = Object.entries({ port, host }).filter(([, value]) => value !== undefined);
  await main({ ...program, loginCommand: describeLoginCommand(spec, flags) }, [
    ...(http ? ["--http"] : []),
    ...address.map(([flag, value]) => `--${flag}=${value}`),
  ]);
}

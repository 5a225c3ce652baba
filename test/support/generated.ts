import { type ChildProcess, execFile, spawn } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { PACKAGE_ROOT } from "../../src/own-package.js";

export const BIN = join(PACKAGE_ROOT, "bin", "intentgen.js");

/** Text, or data to be saved as JSON. */
type Content = string | object;

export interface Outcome {
  code: number;
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
  input?: string;
}

export function writeFiles(folder: string, files: Record<string, Content>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(
      join(folder, path),
      typeof content === "string" ? content : JSON.stringify(content, null, 2),
    );
  }
}

export const removeFolder = (folder: string) => rmSync(folder, { recursive: true, force: true });

/** A temporary folder in which servers find the checkout's packages, so that none needs the registry. */
export function workspace(files: Record<string, Content> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "intentgen-test-")));
  symlinkSync(join(PACKAGE_ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  writeFiles(folder, files);
  return folder;
}

/** Runs a program to its end, whatever its exit code. */
export function run(command: string, args: string[], { cwd, env, input = "" }: RunOptions = {}) {
  return new Promise<Outcome>((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28 };
    const child = execFile(command, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code) || -1 : 0, stdout, stderr }),
    );
    child.stdin?.on("error", () => {}).end(input);
  });
}

export async function succeed(running: Promise<Outcome>) {
  const { code, stdout, stderr } = await running;
  if (code !== 0) throw new Error(`Exit code ${code}:\n${stderr}${stdout}`);
  return { stdout, stderr };
}

let cliBuilt: Promise<unknown> | undefined;

/** Rebuilds the CLI if a source has changed. The build never disturbs a run that is under way. */
export function buildCli() {
  cliBuilt ??= succeed(run(process.execPath, [join(PACKAGE_ROOT, "bin", "build.js"), "--if-stale"]));
  return cliBuilt;
}

export async function runCli(args: string[], options: RunOptions = {}) {
  await buildCli();
  return run(process.execPath, [BIN, ...args], options);
}

/** For a command that keeps running. The caller ends it. */
export async function startCli(args: string[], { cwd, env }: RunOptions = {}): Promise<ChildProcess> {
  await buildCli();
  return spawn(process.execPath, [BIN, ...args], { cwd, env: { ...process.env, ...env } });
}

/** Runs a generated server's own build script. */
export const buildFolder = (server: string) => succeed(run(process.execPath, [join(server, "build.js")]));

/** Runs `tsc` on the project in a folder. */
export const typeCheck = (folder: string, ...flags: string[]) =>
  run(
    process.execPath,
    [join(PACKAGE_ROOT, "node_modules", "typescript", "bin", "tsc"), "-p", ".", ...flags],
    {
      cwd: folder,
    },
  );

/** Starts `node ...args`, with only the variables given, and connects a real MCP client to it. */
export async function connect(
  args: string[],
  {
    cwd,
    env,
    client = new Client({ name: "test", version: "1.0.0" }),
  }: RunOptions & { client?: Client } = {},
) {
  const transport = new StdioClientTransport({ command: process.execPath, args, cwd, env, stderr: "pipe" });
  let stderr = "";
  transport.stderr?.on("data", (chunk) => {
    stderr += chunk;
  });
  await client.connect(transport).catch((error) => {
    throw new Error(`The server did not start: ${error.message}\n${stderr}`);
  });
  return {
    client,
    stderr: () => stderr,
    /** The result's text block, parsed. */
    async call(name: string, input: Record<string, unknown> = {}) {
      const { content } = (await client.callTool({ name, arguments: input })) as CallToolResult;
      return JSON.parse(content.find((block) => block.type === "text")?.text ?? "null");
    },
    close: () => client.close(),
  };
}

export type Connection = Awaited<ReturnType<typeof connect>>;

/**
 * Generates a server into a temporary folder and builds it. `spec` and `manifest` are each a path (or URL), text
 * or data; without a manifest one is drafted. `files` go into the server first, such as `src/handlers/score.ts`.
 */
export async function buildServer(inputs: {
  spec?: Content;
  manifest?: Content;
  headers?: Record<string, string>;
  files?: Record<string, Content>;
}) {
  const [{ generateServer }, { loadProject }] = await Promise.all([
    import("../../src/emit/generate.js"),
    import("../../src/project.js"),
  ]);
  const folder = workspace();
  const locate = (name: string, content?: Content) => {
    if (typeof content === "string" && (/^https?:\S+$/.test(content) || existsSync(content))) return content;
    if (content !== undefined) writeFiles(folder, { [name]: content });
    return join(folder, name);
  };
  const server = join(folder, "server");
  const entry = join(server, "dist", "index.js");
  const project = await loadProject({
    spec: inputs.spec === undefined ? undefined : locate("openapi.yaml", inputs.spec),
    manifest: locate("intentgen.yaml", inputs.manifest),
    headers: inputs.headers,
  });
  writeFiles(server, inputs.files ?? {});
  await generateServer(project, server);
  await buildFolder(server);

  const connections: Connection[] = [];
  return {
    project,
    folder: server,
    entry,
    async connect(env: Record<string, string> = {}, client?: Client) {
      const connection = await connect([entry], { env, client });
      connections.push(connection);
      return connection;
    },
    /** Closes its connections and removes its files. */
    async remove() {
      await Promise.all(connections.map(({ close }) => close()));
      removeFolder(folder);
    },
  };
}

export type BuiltServer = Awaited<ReturnType<typeof buildServer>>;

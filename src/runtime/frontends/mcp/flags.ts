import { parseArgs } from "node:util";
import { SettingError } from "../../settings.js";

export interface Address {
  host: string;
  port: number;
}

export const USAGE = `Serves MCP over stdio, or with --http over Streamable HTTP at /mcp.

  --http         serve HTTP
  --port <n>     the port; 3000 by default, 0 for any free one
  --host <name>  the address to bind; 127.0.0.1 by default

All other settings are environment variables: see .env.example.
`;

const OPTIONS = {
  http: { type: "boolean" },
  port: { type: "string" },
  host: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

const MAX_PORT = 65_535;

export class UsageError extends SettingError {}

export function readFlags(argv: string[]): { help?: boolean; http?: Address } {
  if (argv.length === 0) return {};
  const { help, http, host, port } = parse(argv);
  if (help) return { help };
  if (!http) throw new UsageError("--port and --host are for HTTP. Add --http.");
  if (port !== undefined && (!/^\d+$/.test(port) || Number(port) > MAX_PORT)) {
    throw new UsageError(`--port is ${JSON.stringify(port)}. Give a number from 0 to ${MAX_PORT}.`);
  }
  // Node takes an empty host for every interface.
  return { http: { host: host?.replace(/^\[(.*)\]$/, "$1") || "127.0.0.1", port: Number(port ?? 3000) } };
}

function parse(args: string[]): { help?: boolean; http?: boolean; host?: string; port?: string } {
  try {
    return parseArgs({ args, options: OPTIONS }).values;
  } catch (error) {
    const [reason] = (error as Error).message.split(/\.\s/);
    throw new UsageError(`${reason}. The flags are --http, --port <n> and --host <name>.`);
  }
}

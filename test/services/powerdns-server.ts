import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { vi } from "vitest";
import { findFreePorts } from "./free-ports.js";

const SCHEMAS = [
  process.env.PDNS_SQLITE_SCHEMA ?? "",
  "/usr/share/pdns-backend-sqlite3/schema/schema.sqlite3.sql",
  "/usr/share/doc/pdns-backend-sqlite3/schema.sqlite3.sql",
];

/** A real PowerDNS on free loopback ports, with a database of its own that outlasts a restart. */
export async function startPowerDns() {
  const schema = SCHEMAS.find(existsSync);
  if (!schema)
    throw new Error("Install pdns-backend-sqlite3, or set PDNS_SQLITE_SCHEMA to its schema.sqlite3.sql.");
  const folder = mkdtempSync(join(tmpdir(), "pdns-"));
  const database = join(folder, "pdns.db");
  execFileSync("sqlite3", [database], { input: readFileSync(schema) });
  const [dnsPort, apiPort] = await findFreePorts(2);
  const [url, key] = [`http://127.0.0.1:${apiPort}`, "key-for-this-test"];
  let child: ChildProcess | undefined;

  const request = (method: string, path: string, body?: unknown) =>
    fetch(`${url}/api/v1/servers/localhost${path}`, {
      method,
      headers: { "x-api-key": key, connection: "close" },
      body: JSON.stringify(body),
    });

  async function start() {
    const flags = [
      ...["--no-config", "--daemon=no", "--guardian=no", "--disable-syslog", "--security-poll-suffix="],
      ...["--launch=gsqlite3", `--gsqlite3-database=${database}`, `--socket-dir=${folder}`],
      ...["--local-address=127.0.0.1", `--local-port=${dnsPort}`, "--api", `--api-key=${key}`],
      ...["--webserver", "--webserver-address=127.0.0.1", `--webserver-port=${apiPort}`],
    ];
    child = spawn("pdns_server", flags, { stdio: "ignore" });
    await once(child, "spawn");
    await vi.waitFor(() => request("GET", ""), { timeout: 20_000 });
  }

  async function stop() {
    if (child?.kill()) await once(child, "exit");
  }

  await start();
  return {
    url,
    key,
    request,
    start,
    stop,
    async remove() {
      await stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { PEOPLE } from "./data.js";
import { createSender, seed } from "./seed.js";

const PROGRAM = process.env.GITEA_PROGRAM ?? "gitea";
const START_TIMEOUT_MS = 120_000;

export interface Gitea {
  /** The server's origin. The API is at `/api/v1`, and its spec at `/swagger.v1.json`. */
  url: string;
  token: string;
  /** Puts the data back to what the seed made. */
  reset(): Promise<void>;
  stop(): Promise<void>;
}

/** An offline server on SQLite, with every background job off that the tasks do not need. */
const renderConfig = (port: number): string => `RUN_MODE = prod
I_AM_BEING_UNSAFE_RUNNING_AS_ROOT = true
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://127.0.0.1:${port}/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
SQLITE_JOURNAL_MODE = WAL
SQLITE_TIMEOUT = 20000
[security]
INSTALL_LOCK = true
DISABLE_GIT_HOOKS = true
[indexer]
ISSUE_INDEXER_TYPE = db
[actions]
ENABLED = false
[cron.update_checker]
ENABLED = false
[log]
LEVEL = error
`;

/** Starts a real Gitea on loopback. The first start in a folder seeds it, and later ones reuse that seed. */
export async function startGitea(folder: string, port: number): Promise<Gitea> {
  const [live, snapshot] = [join(folder, "live"), join(folder, "seeded")];
  const [config, tokenFile] = [join(live, "app.ini"), join(live, "token")];
  const url = `http://127.0.0.1:${port}`;
  const flags = ["--work-path", live, "--config", config];
  // A Gitea from conda-forge has its git beside it.
  const path = [isAbsolute(PROGRAM) ? dirname(PROGRAM) : [], process.env.PATH ?? []].flat().join(delimiter);
  const env = { ...process.env, PATH: path, HOME: live };
  let child: ChildProcess | undefined;

  async function run(...args: string[]): Promise<string> {
    const { stdout } = await promisify(execFile)(PROGRAM, [...flags, ...args], { env }).catch((error) => {
      if (error.code !== "ENOENT") throw error;
      throw new Error("Gitea was not found. Put it on the PATH, or set GITEA_PROGRAM to its path.");
    });
    // Log lines come first, and what the command prints comes last.
    return stdout.trim().split("\n").at(-1) ?? "";
  }

  async function start(): Promise<void> {
    child = spawn(PROGRAM, [...flags, "web"], { env, stdio: "ignore" });
    await once(child, "spawn");
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (!(await fetch(`${url}/api/v1/version`).catch(() => undefined))?.ok) {
      if (child.exitCode !== null || Date.now() > deadline) {
        throw new Error(`Gitea did not start. Check that port ${port} is free.`);
      }
      await sleep(100);
    }
  }

  async function stop(): Promise<void> {
    if (child?.kill()) await once(child, "exit");
  }

  async function makeSnapshot(): Promise<void> {
    rmSync(live, { recursive: true, force: true });
    mkdirSync(live, { recursive: true });
    writeFileSync(config, renderConfig(port));
    const [admin = ""] = Object.keys(PEOPLE);
    await run("migrate");
    const account = ["--username", admin, "--email", `${admin}@acme.example`, "--random-password"];
    await run("admin", "user", "create", ...account, "--admin", "--must-change-password=false");
    const token = await run("admin", "user", "generate-access-token", "--username", admin, "--raw");
    writeFileSync(tokenFile, token);
    await start();
    await seed(createSender(url, token)).finally(stop);
    cpSync(live, snapshot, { recursive: true });
  }

  async function reset(): Promise<void> {
    await stop();
    rmSync(live, { recursive: true, force: true });
    cpSync(snapshot, live, { recursive: true });
    writeFileSync(config, renderConfig(port));
    await start();
  }

  if (!existsSync(snapshot)) await makeSnapshot();
  await reset();
  return { url, token: readFileSync(tokenFile, "utf8"), reset, stop };
}

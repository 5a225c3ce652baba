import { spawn } from "node:child_process";
import { once } from "node:events";

const KEPT_CHARACTERS = 100_000;

/** Starts a built server on a free port. `stop` sends SIGTERM and gives the exit code. */
export async function spawnHttp(entry: string, env: Record<string, string>) {
  const child = spawn(process.execPath, [entry, "--http", "--port", "0"], {
    env,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(child, "exit").then(([code]) => code);
  let stderr = "";
  const url = await new Promise<string>((resolve, reject) => {
    child.stderr.on("data", (chunk) => {
      stderr = (stderr + chunk).slice(-KEPT_CHARACTERS);
      const found = /"url":"([^"]+)"/.exec(chunk);
      if (found) resolve(found[1]);
    });
    exited.then(() => reject(new Error(`The server did not start:\n${stderr}`)));
  });
  const stop = () => {
    // A second signal would end it at once.
    if (!child.killed) child.kill();
    return exited;
  };
  return { url, pid: child.pid, stop, stderr: () => stderr };
}

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { tmpdir } from "node:os";

export const REDIS_PASSWORD = "password-for-this-redis";

/** A real Redis on a free loopback port. It keeps nothing through a restart. */
export async function startRedis() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  let child: ChildProcess;

  async function start() {
    const flags = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--requirepass", REDIS_PASSWORD];
    child = spawn("redis-server", flags, { cwd: tmpdir(), stdio: ["ignore", "pipe", "inherit"] });
    await new Promise((resolve, reject) => {
      child.stdout.on("data", (chunk) => /ready to accept/i.test(chunk) && resolve(true));
      child.once("error", reject).once("exit", () => reject(new Error("Redis did not start.")));
    });
  }

  await start();
  return {
    url: `redis://:${REDIS_PASSWORD}@127.0.0.1:${port}`,
    start,
    /** A frozen Redis keeps its connections and answers nothing. */
    freeze: () => child.kill("SIGSTOP"),
    thaw: () => child.kill("SIGCONT"),
    async stop() {
      if (child.kill("SIGKILL")) await once(child, "exit");
    },
  };
}

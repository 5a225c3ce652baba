import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

export const median = (values: number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

export async function timed(action: () => unknown): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** A bare JSON-RPC client, so that no SDK's own work is in the figures. */
export async function startServer(args: string[], env: Record<string, string>) {
  const child = spawn(process.execPath, args, { env: { PATH: process.env.PATH, ...env } });
  // As a client does: a server that logs pays for it.
  child.stderr.resume();
  const waiting = new Map<number, (message: { result?: Record<string, unknown>; error?: unknown }) => void>();
  createInterface({ input: child.stdout }).on("line", (line) => {
    const message = line.startsWith("{") ? JSON.parse(line) : {};
    waiting.get(message.id)?.(message);
  });
  const send = (message: object) => child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);
  const request = (method: string, params: object) =>
    new Promise<Record<string, unknown>>((resolve, reject) => {
      const id = waiting.size + 1;
      waiting.set(id, ({ result, error }) =>
        result ? resolve(result) : reject(new Error(JSON.stringify(error))),
      );
      send({ id, method, params });
    });
  const clientInfo = { name: "bench", version: "1" };
  const { instructions = "" } = await request("initialize", {
    protocolVersion: "2025-06-18",
    capabilities: {},
    clientInfo,
  });
  send({ method: "notifications/initialized" });
  const { tools } = await request("tools/list", {});
  return {
    instructions: String(instructions),
    tools: tools as { name: string; description?: string }[],
    call: (name: string, values: object) => request("tools/call", { name, arguments: values }),
    residentMegabytes: () => Number(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)])) / 1024,
    async stop() {
      child.kill();
      await once(child, "exit");
    },
  };
}

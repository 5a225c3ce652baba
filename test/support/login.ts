import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";

/** Starts a command with only these variables. `waitFor` waits for text on its stderr that matches. */
export function startCommand(args: string[], env: Record<string, string>, cwd?: string) {
  const child: ChildProcess = spawn(process.execPath, args, { env, cwd });
  onTestFinished(() => void child.kill());
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const)
    child[name]?.on("data", (chunk) => {
      output[name] += chunk;
    });
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  const waitFor = (pattern: RegExp) =>
    new Promise<string>((resolve, reject) => {
      const check = () => pattern.test(output.stderr) && resolve(pattern.exec(output.stderr)?.[0] ?? "");
      child.stderr?.on("data", check);
      check();
      void ended.then(() => reject(new Error(`It ended with: ${output.stderr}${output.stdout}`)));
    });
  return { ended, waitFor, pageUrl: () => waitFor(/(?<= {2})http\S+(?=\n)/) };
}

/** A spec with one read, `getMe`, behind this scheme. */
export const specWithScheme = (url: string, scheme: object) => ({
  openapi: "3.0.3",
  info: { title: "Notes", version: "1" },
  servers: [{ url }],
  components: { securitySchemes: { oauth: scheme } },
  paths: {
    "/me": {
      get: {
        operationId: "getMe",
        security: [{ oauth: ["notes"] }],
        responses: { 200: { description: "ok" } },
      },
    },
  },
});

export const MANIFEST = {
  version: 1,
  name: "notes",
  tools: { me: { usecase: "Read my account.", operation: "getMe" } },
};

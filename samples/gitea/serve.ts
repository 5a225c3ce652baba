// Runs a seeded Gitea until it is interrupted: `tsx samples/gitea/serve.ts [port] [folder]`.
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startGitea } from "./instance.js";

const [portText = "4030", keptFolder] = process.argv.slice(2);
const port = Number(portText);
const folder = keptFolder ?? mkdtempSync(join(tmpdir(), "gitea-"));

console.error("Starting Gitea. Seeding takes about half a minute.");
const gitea = await startGitea(folder, port);

// Gitea's API cannot undo a merge, so `eval --before-each` asks this second port for a fresh copy.
createServer((request, response) => {
  if (request.method !== "POST" || request.url !== "/reset") return void response.writeHead(404).end();
  gitea.reset().then(
    () => response.end(),
    (error) => response.writeHead(500).end(String(error)),
  );
}).listen(port + 1, "127.0.0.1");

for (const signal of ["SIGINT", "SIGTERM"]) {
  process.once(signal, async () => {
    await gitea.stop();
    if (!keptFolder) rmSync(folder, { recursive: true, force: true });
    process.exit();
  });
}

console.log(`export GITEA_BASE_URL=${gitea.url}/api/v1 GITEA_AUTHORIZATION_HEADER_TOKEN=${gitea.token}`);
console.log(`# To reset the data: curl -fsS -X POST http://127.0.0.1:${port + 1}/reset`);

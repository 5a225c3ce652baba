// intentgen beside two other generators, on GitHub's spec. Each round runs all of them in turn.
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { countTokens } from "../../src/runtime/text/count-tokens.js";
import {
  buildCli,
  buildFolder,
  removeFolder,
  run,
  runCli,
  succeed,
  workspace,
} from "../support/generated.js";
import { median, startServer, timed } from "./measure.js";
import { SPECS } from "./specs.js";

const ROUNDS = 9;
const [WARM_UP, READS, TURN] = [200, 500, 25];
const ANSWER = JSON.stringify({
  id: 1,
  name: "hello",
  full_name: "octo/hello",
  description: "A repository.",
  private: false,
  owner: { id: 2, login: "octo" },
});

let received = 0;
const api = createServer((request, response) => {
  if (request.url === "/repos/octo/hello") received++;
  response.writeHead(200, { "content-type": "application/json" }).end(ANSWER);
});
await new Promise<void>((resolve) => api.listen(0, "127.0.0.1", resolve));
const url = `http://127.0.0.1:${(api.address() as AddressInfo).port}`;
const folder = workspace();
const peerBin = (name: string) => fileURLToPath(new URL(`node_modules/.bin/${name}`, import.meta.url));

const generateOurs = (output: string) =>
  succeed(runCli(["generate", SPECS.github, "-o", output], { cwd: folder }));
const generatePeer = (output: string) =>
  succeed(
    run(
      process.execPath,
      [peerBin("openapi-mcp-generator"), "-i", SPECS.github, "-o", output, "-b", url, "--force"],
      { cwd: folder },
    ),
  );

console.log("Generating and building…");
await buildCli();
await generateOurs("ours");
await buildFolder(join(folder, "ours"));
await generatePeer("peer");
execSync("npm install --ignore-scripts --no-audit --no-fund && npx tsc --noCheck", {
  cwd: join(folder, "peer"),
  stdio: "ignore",
});

const report = JSON.parse((await succeed(runCli(["report", "--json"], { cwd: folder }))).stdout);
const ourRead = report.operations.find(({ id }) => id === "repos/get").call;
const prefix = /^#? ?(\w+)_BASE_URL/m.exec(readFileSync(join(folder, "ours", ".env.example"), "utf8"))?.[1];
const repository = { owner: "octo", repo: "hello" };
const peerRead = (tools: { name: string; description?: string }[]) => ({
  tool: tools.find(({ name }) => /^repos?[-_/]?get$/i.test(name))?.name ?? "",
  arguments: repository,
});
const SERVERS = {
  intentgen: {
    args: [join(folder, "ours", "dist", "index.js")],
    env: { [`${prefix}_BASE_URL`]: url, [`${prefix}_TOKEN`]: "a-token-for-the-benchmark" },
    read: () => ({ tool: ourRead.tool, arguments: { ...ourRead.arguments, ...repository } }),
  },
  "openapi-mcp-generator": { args: [join(folder, "peer", "build", "index.js")], env: {}, read: peerRead },
  "openapi-mcp-server": {
    args: [peerBin("openapi-mcp-server"), "-s", SPECS.github, "-u", url],
    env: {},
    read: peerRead,
  },
};

const TARGETS = {
  "tool list, tokens": 0.025,
  "start to tool list, ms": 0.4,
  "resident memory, MB": 0.7,
  "one read, ms": 0.9,
  "generate, ms": 0.9,
};
const samples = new Map<string, number[]>();
const note = (measure: keyof typeof TARGETS, who: string, value: number) =>
  samples.set(measure + who, [...(samples.get(measure + who) ?? []), value]);

for (let round = 0; round < ROUNDS; round++) {
  const running = [];
  for (const [who, { args, env, read }] of Object.entries(SERVERS)) {
    const start = performance.now();
    const server = await startServer(args, env);
    note("start to tool list, ms", who, performance.now() - start);
    note("resident memory, MB", who, server.residentMegabytes());
    if (round === 0)
      note("tool list, tokens", who, await countTokens(JSON.stringify(server.tools) + server.instructions));
    const { tool, arguments: values } = read(server.tools);
    const first = JSON.stringify(await server.call(tool, values));
    if (!first.includes("A repository.")) throw new Error(`${who} did not read: ${first}`);
    running.push({ who, server, read: () => server.call(tool, values), times: [] as number[] });
  }
  // In short turns, so that a slow moment of the machine falls on all alike.
  received = 0;
  for (let turn = 0; turn < (WARM_UP + READS) / TURN; turn++) {
    for (const { read, times } of running)
      for (let count = 0; count < TURN; count++) times.push(await timed(read));
  }
  if (received !== running.length * (WARM_UP + READS)) throw new Error("Some reads did not reach the API.");
  for (const { who, server, times } of running) {
    note("one read, ms", who, median(times.slice(WARM_UP)));
    await server.stop();
  }
  // Into an empty folder, so that every file is written.
  note("generate, ms", "intentgen", await timed(() => generateOurs(`ours-${round}`)));
  note("generate, ms", "openapi-mcp-generator", await timed(() => generatePeer(`peer-${round}`)));
}

const rows = Object.entries(TARGETS).map(([measure, target]) => {
  const figures = Object.keys(SERVERS).map((who) => median(samples.get(measure + who) ?? []));
  const [ours = Number.NaN, ...peers] = figures;
  const ratio = ours / Math.min(...peers.filter(Number.isFinite));
  if (!(ratio <= target)) process.exitCode = 1;
  const shown = Object.keys(SERVERS).map((who, at) => [
    who,
    Number(figures[at]?.toFixed(ours < 10 ? 2 : 0)) || "-",
  ]);
  return [measure, { ...Object.fromEntries(shown), ratio: Number(ratio.toFixed(3)), "at most": target }];
});
console.table(Object.fromEntries(rows));
api.closeAllConnections();
api.close();
removeFolder(folder);

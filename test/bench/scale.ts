// The largest public spec, and how cost grows with the size of a spec and of an answer.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { startApi } from "../support/api.js";
import {
  BIN,
  buildCli,
  buildServer,
  removeFolder,
  run,
  succeed,
  workspace,
  writeFiles,
} from "../support/generated.js";
import { SHOP } from "../support/shop.js";
import { median, timed } from "./measure.js";
import { directoryNames, directorySpec } from "./specs.js";

const folder = workspace({
  "peak.mjs": 'process.on("exit", () => console.log("peak", process.resourceUsage().maxRSS));',
});
const rows: Record<string, { figure: number; "at most"?: number }> = {};
function report(measure: string, figure: number, limit?: number): void {
  rows[measure] = { figure: Number(figure.toFixed(1)), ...(limit && { "at most": limit }) };
  if (limit && !(figure <= limit)) process.exitCode = 1;
}

let runs = 0;
/** Drafts and generates in a process of its own. */
async function generate(spec: string) {
  const name = `run-${runs++}`;
  const args = [
    "--import",
    pathToFileURL(join(folder, "peak.mjs")).href,
    BIN,
    "generate",
    spec,
    "-m",
    `${name}.yaml`,
    "-o",
    name,
  ];
  const start = performance.now();
  const { stdout } = await succeed(run(process.execPath, args, { cwd: folder }));
  const seconds = (performance.now() - start) / 1000;
  const files = readdirSync(join(folder, name), { recursive: true, encoding: "utf8" });
  return {
    seconds,
    largestFile: Math.max(...files.map((file) => statSync(join(folder, name, file)).size)) / 1e6,
    megabytes: Number(/peak (\d+)/.exec(stdout)?.[1]) / 1024,
  };
}

await buildCli();
const [largest = ""] = directoryNames()
  .map(directorySpec)
  .sort((a, b) => statSync(b).size - statSync(a).size);
const whole = await generate(largest);
report("largest spec, s", whole.seconds, 10);
report("largest spec, peak MB", whole.megabytes, 600);
report("largest spec, largest file in MB", whole.largestFile, 20);

const document = JSON.parse(readFileSync(largest, "utf8"));
const paths = Object.entries(document.paths).filter((_, index) => index % 10 === 0);
writeFiles(folder, { "tenth.json": JSON.stringify({ ...document, paths: Object.fromEntries(paths) }) });
const tenth = await generate(join(folder, "tenth.json"));
report("a tenth of its paths, s", tenth.seconds);
report("ten times the operations, times the cost", whole.seconds / tenth.seconds, 12);

const items = (count: number) =>
  Array.from({ length: count }, (_, id) => ({
    id,
    name: `Item ${id}`,
    note: null,
    owner: { id: id % 7, name: "Ada", url: "https://example.com/ada" },
  }));
const answers = new Map([1000, 10_000, 100_000].map((count) => [String(count), items(count)]));
const api = await startApi(({ query }) => answers.get(query.q ?? ""));
const server = await buildServer({
  spec: SHOP,
  manifest: { version: 1, name: "shop", tools: { find: { usecase: "Find.", operation: "listItems" } } },
});
const { call } = await server.connect({ SHOP_BASE_URL: api.url, SHOP_API_KEY: "a-key-for-the-benchmark" });
let previous: number | undefined;
for (const q of answers.keys()) {
  const times: number[] = [];
  for (let round = 0; round < 7; round++)
    times.push(await timed(async () => (await call("find", { q })).data.length));
  report(`an answer of ${q} items, ms`, median(times));
  if (previous) report(`ten times the answer, to ${q}, times the cost`, median(times) / previous, 12);
  previous = median(times);
}
console.table(rows);
await server.remove();
api.close();
removeFolder(folder);

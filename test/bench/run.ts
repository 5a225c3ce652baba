import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const BENCHMARKS = [
  "peers",
  "scale",
  "corpus",
  "reach",
  "everyday",
  "search",
  "scripts",
  "signatures",
  "hints",
  "hint-cost",
  "risk",
  "concise",
  "faults",
  "load",
  "reading",
  "infer",
  "schemas",
];

const folder = fileURLToPath(new URL(".", import.meta.url));
const [name = "peers", ...flags] = process.argv.slice(2);
if (!BENCHMARKS.includes(name)) {
  console.error(`There is no benchmark "${name}". Use one of: ${BENCHMARKS.join(", ")}.`);
  process.exit(2);
}
if (!existsSync(`${folder}node_modules`)) {
  const { status } = spawnSync("npm ci --ignore-scripts", { cwd: folder, stdio: "inherit", shell: true });
  if (status !== 0) process.exit(1);
}
const { status } = spawnSync(process.execPath, ["--import", "tsx", `${folder}${name}.ts`, ...flags], {
  stdio: "inherit",
});
process.exit(status ?? 1);

// Builds dist/.
//   --types     also writes the API's declarations
//   --prune     removes earlier builds' chunks at once
//   --if-stale  does nothing if dist/ was built from the sources as they are now
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { emitDeclarations } from "./declarations.js";

/** Native, huge or seldom needed: these load from node_modules. The rest start much faster in the bundle. */
const EXTERNAL = [
  "@ai-sdk/*",
  "@apidevtools/swagger-parser",
  "@opentelemetry/api",
  "ai",
  "esbuild",
  "gpt-tokenizer",
  "ioredis",
  "jose",
  "ts-morph",
];
const ENTRIES = {
  cli: "src/cli/main.ts",
  index: "src/index.ts",
  "sandbox-worker": "src/runtime/sandbox/sandbox-worker.ts",
};
const KEEP_OLD_CHUNKS_MS = process.argv.includes("--prune") ? 0 : 3_600_000;

const STAMP_FILE = join("dist", ".sources-hash");

function hashSources() {
  const files = ["src", "bin"].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((path) => join(folder, path)),
  );
  const hash = createHash("sha256");
  for (const file of ["package.json", ...files.filter((path) => /\.[jt]s$/.test(path)).sort()]) {
    hash.update(`${file}\0`).update(readFileSync(file));
  }
  return hash.digest("hex");
}

async function bundle() {
  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    entryPoints: ENTRIES,
    external: EXTERNAL,
    outdir: "dist",
    bundle: true,
    // A command then reads only the code that it needs.
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    minifySyntax: true,
    minifyWhitespace: true,
    legalComments: "none",
    banner: {
      js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
    },
    metafile: true,
    write: false,
    logLevel: "warning",
  }).catch(() => process.exit(1));
  const isEntry = ([file]) => Object.keys(ENTRIES).some((name) => file === join("dist", `${name}.js`));
  const files = outputFiles.map(({ path, contents }) => [relative(".", path), contents]);
  return [
    [join("dist", "THIRD-PARTY-LICENSES.txt"), licences(Object.keys(metafile.inputs))],
    [
      join("dist", "quickjs.wasm"),
      readFileSync(createRequire(import.meta.url).resolve("quickjs-wasi/quickjs.wasm")),
    ],
    ...files.toSorted((a, b) => isEntry(a) - isEntry(b)),
  ];
}

function licences(inputs) {
  const folders = inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  return [...new Set(folders)]
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
      const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
      return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
    })
    .join(`\n${"-".repeat(80)}\n\n`);
}

async function buildApiTypes() {
  const modules = await emitDeclarations("index");
  return [...modules].map(([module, text]) => [join("dist", "types", `${module}.d.ts`), text]);
}

/** One file holds the whole built runtime, so that `generate` never reads parts of two builds. */
async function packRuntime() {
  const { buildRuntime } = await import("./build-runtime.js");
  return [[join("dist", "runtime.json"), JSON.stringify(await buildRuntime())]];
}

/** A CLI that is running goes on working: each file lands whole, entries last, and its chunks stay a while. */
function install(files) {
  for (const [file, content] of files) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}.${process.pid}`, content);
    renameSync(`${file}.${process.pid}`, file);
  }
  const current = new Set(files.map(([file]) => file));
  for (const file of readdirSync("dist").map((name) => join("dist", name))) {
    if (current.has(file)) continue;
    const found = statSync(file, { throwIfNoEntry: false });
    if (found?.isFile() && found.mtimeMs < Date.now() - KEEP_OLD_CHUNKS_MS) rmSync(file, { force: true });
  }
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const stamp = hashSources();
const isCurrent = existsSync(STAMP_FILE) && readFileSync(STAMP_FILE, "utf8") === stamp;
if (!isCurrent || !process.argv.includes("--if-stale")) {
  const parts = [packRuntime(), process.argv.includes("--types") ? buildApiTypes() : [], bundle()];
  install([...(await Promise.all(parts)).flat(), [STAMP_FILE, stamp]]);
}

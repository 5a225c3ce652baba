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
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

const KEEP_OLD_CHUNKS_MS = process.argv.includes("--prune") ? 0 : 3_600_000;
const STAMP_FILE = ".sources-hash";
const TEMPLATES = join("templates", "server");

const listFiles = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((path) => join(folder, path))
    .filter((file) => /\.([jt]s|hbs)$/.test(file))
    .sort();

function hashSources() {
  const hash = createHash("sha256");
  for (const file of ["package.json", ...["src", "bin", TEMPLATES].flatMap(listFiles)]) {
    hash.update(`${file}\0`).update(readFileSync(file));
  }
  return hash.digest("hex");
}

/** A module that exports each of a server's templates, compiled, by the path that it is written to. */
async function compileTemplates() {
  const { precompile } = (await import("handlebars")).default;
  const members = listFiles(TEMPLATES).map((file) => {
    const path = relative(TEMPLATES, file).replaceAll(sep, "/").slice(0, -".hbs".length);
    const text = readFileSync(file, "utf8").replaceAll("\r\n", "\n");
    return `${JSON.stringify(path)}: ${precompile(text, { noEscape: true })}`;
  });
  return `module.exports = {\n${members.join(",\n")}\n};\n`;
}

/** Each file of dist/ with its content, in the order to write them. */
async function buildAll() {
  const [{ buildCli }, { buildRuntime }, { emitDeclarations }] = await Promise.all([
    import("./build-cli.js"),
    import("./build-runtime.js"),
    import("./declarations.js"),
  ]);
  const [cli, runtime, templates, types] = await Promise.all([
    buildCli(),
    buildRuntime(),
    compileTemplates(),
    process.argv.includes("--types") ? emitDeclarations("index") : [],
  ]);
  return [
    // One file holds the whole built runtime, so that `generate` never reads parts of two builds.
    ["runtime.json", JSON.stringify(runtime)],
    ["templates.cjs", templates],
    ["quickjs.wasm", readFileSync(createRequire(import.meta.url).resolve("quickjs-wasi/quickjs.wasm"))],
    ...[...types].map(([module, text]) => [`types/${module}.d.ts`, text]),
    ...cli,
  ];
}

/** A CLI that is running goes on working: each file lands whole, entries last, and its chunks stay a while. */
function install(files) {
  for (const [name, content] of files) {
    const file = join("dist", name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}.${process.pid}`, content);
    renameSync(`${file}.${process.pid}`, file);
  }
  const current = new Set(files.map(([name]) => name));
  for (const name of readdirSync("dist").filter((one) => !current.has(one))) {
    const file = join("dist", name);
    const found = statSync(file, { throwIfNoEntry: false });
    if (found?.isFile() && found.mtimeMs < Date.now() - KEEP_OLD_CHUNKS_MS) rmSync(file, { force: true });
  }
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const stamp = hashSources();
const isCurrent =
  existsSync(join("dist", STAMP_FILE)) && readFileSync(join("dist", STAMP_FILE), "utf8") === stamp;
if (!isCurrent || !process.argv.includes("--if-stale")) install([...(await buildAll()), [STAMP_FILE, stamp]]);

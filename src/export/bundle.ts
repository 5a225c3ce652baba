import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join, resolve, sep } from "node:path";
import { zipSync } from "fflate";
import { Folder } from "../emit/folder.js";
import { HANDLERS_FOLDER, locateHandlers } from "../emit/handlers/locate.js";
import { emitServer } from "../emit/server.js";
import { Problems } from "../problem.js";
import type { Project } from "../project.js";
import { buildBundleManifest, SERVER_FOLDER } from "./bundle-manifest.js";

/** A zip file stores local time, so a local date gives the same bytes in every time zone. */
const FIXED_TIME = new Date(2000, 0, 1);

/** An .mcpb file: the built server and its manifest. `server` is the folder that holds the user's handlers. */
export async function packBundle(project: Project, server: string): Promise<Uint8Array> {
  const scratch = new Folder(mkdtempSync(join(tmpdir(), "intentgen-")));
  try {
    copyUserCode(project, server, scratch.root);
    for (const [path, content] of emitServer(project)) scratch.write(path, content);
    build(scratch.root, server);
    const manifest = Buffer.from(`${JSON.stringify(buildBundleManifest(project), null, 2)}\n`);
    return zipSync(
      { "manifest.json": manifest, ...readBuiltFiles(scratch.fileAt("dist")) },
      { mtime: FIXED_TIME },
    );
  } finally {
    rmSync(scratch.root, { recursive: true, force: true });
  }
}

function copyUserCode(project: Project, server: string, scratch: string): void {
  const files = locateHandlers(project).map(({ path }) => join(server, path));
  const missing = files.filter((file) => !existsSync(file));
  if (missing.length > 0) {
    const remedy = "Run `intentgen generate` and write it, or name the server's folder with --server.";
    throw new Problems(
      missing.map((file) => ({ place: { file }, message: "this handler is missing.", remedy })),
    );
  }
  // A handler may import files of the user's from anywhere in src.
  if (files.length > 0)
    cpSync(join(server, "src"), join(scratch, "src"), { recursive: true, dereference: true });
}

/** Runs the server's own build script. It finds intentgen's packages, so the server needs no install. */
function build(scratch: string, server: string): void {
  const packages = [
    ...(createRequire(import.meta.url).resolve.paths("esbuild") ?? []),
    resolve(server, "node_modules"),
  ];
  const { status, stderr } = spawnSync(process.execPath, ["build.js"], {
    cwd: scratch,
    env: { ...process.env, NODE_PATH: packages.join(delimiter), NO_COLOR: "1" },
    encoding: "utf8",
  });
  if (status === 0) return;
  const message = `the server does not build: ${stderr.trim()}`;
  const remedy = `Fix the handler, or install what it imports in ${server}.`;
  throw new Problems([{ place: { file: join(server, HANDLERS_FOLDER) }, message, remedy }]);
}

function readBuiltFiles(dist: string): Record<string, Uint8Array> {
  const paths = readdirSync(dist, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll(sep, "/"))
    .filter((path) => statSync(join(dist, path)).isFile())
    .sort();
  return Object.fromEntries(
    paths.map((path) => [`${SERVER_FOLDER}/${path}`, readFileSync(join(dist, path))]),
  );
}

// Builds src/runtime into the few files that `generate` copies into each server.
import { isBuiltin } from "node:module";
import { isAbsolute, resolve } from "node:path";
import { rolldown } from "rolldown";
import { emitDeclarations, joinDeclarations } from "./declarations.js";

const SOURCE = "src/runtime";
const HELPERS_FILE = "rolldown-runtime.js";
const HEADER = "// Part of intentgen's runtime (MIT licence). It is generated, so do not edit it.";

/**
 * The files that load on first use: the module that starts each, and the file that has always loaded before it.
 * A module that no file needs statically is folded into the file that has its `import()`.
 */
const LAZY_FILES = {
  mcp: { root: "frontends/mcp/main.ts", after: "index" },
  "mcp-http": { root: "frontends/mcp/http/serve.ts", after: "mcp" },
  calls: { root: "call/dispatch.ts", after: "index" },
  cli: { root: "frontends/cli/main.ts", after: "calls" },
};

/** Gives each module to the one file that needs it first. A module that unrelated files need goes to index. */
function assignModules(graph) {
  const files = { index: { root: "index.ts" }, ...LAZY_FILES };
  const listReached = (root, isFolded) => {
    const reached = new Set([resolve(SOURCE, root)]);
    for (const id of reached) {
      const { importedIds, dynamicallyImportedIds } = graph.getModuleInfo(id);
      const targets = [...importedIds, ...dynamicallyImportedIds.filter(isFolded)];
      for (const target of targets.filter(isAbsolute)) reached.add(target);
    }
    return [...reached];
  };
  const placed = new Set(Object.values(files).flatMap(({ root }) => listReached(root, () => false)));
  const users = new Map();
  for (const [file, { root }] of Object.entries(files)) {
    for (const id of listReached(root, (target) => !placed.has(target)))
      users.set(id, [...(users.get(id) ?? []), file]);
  }
  const listEarlier = (file) =>
    files[file].after ? [files[file].after, ...listEarlier(files[file].after)] : [];
  const findOwner = (needing) =>
    [needing[0], ...listEarlier(needing[0])].find((candidate) =>
      needing.every((file) => file === candidate || listEarlier(file).includes(candidate)),
    );
  return new Map([...users].map(([id, needing]) => [id, findOwner(needing)]));
}

async function bundle(entry, assign) {
  let owners = new Map();
  const build = await rolldown({
    input: resolve(SOURCE, entry),
    platform: "node",
    external: (id) => !id.startsWith(".") && !isAbsolute(id),
    preserveEntrySignatures: "allow-extension",
    checks: { ineffectiveDynamicImport: false, pluginTimings: false },
    plugins: [
      {
        name: "assign-modules",
        buildEnd(error) {
          if (!error && assign) owners = assign(this);
        },
      },
    ],
  });
  const groups = [{ name: (id) => owners.get(id) ?? "index" }];
  const { output } = await build.generate({
    banner: HEADER,
    chunkFileNames: "[name].js",
    minifyInternalExports: false,
    codeSplitting: assign ? { includeDependenciesRecursively: false, groups } : false,
  });
  await build.close();
  return inlineHelpers(output);
}

/** Rolldown puts its own few lines of helpers in a file of their own. A copy in each user saves that file. */
function inlineHelpers(chunks) {
  const helpers = chunks.find(({ fileName }) => fileName === HELPERS_FILE);
  const body = helpers?.code
    .replace(HEADER, "")
    .replace(/^export .*/m, "")
    .trim();
  const isImport = (line) => line.startsWith("import ") && line.endsWith(`"./${HELPERS_FILE}";`);
  return chunks
    .filter((chunk) => chunk !== helpers)
    .map(({ fileName, code, imports, dynamicImports }) => ({
      fileName,
      code: code.replace(/^import .*/gm, (line) => (isImport(line) ? body : line)),
      imports: [...imports, ...dynamicImports].filter((id) => id !== HELPERS_FILE),
    }));
}

/** Each built file by name, with its text and the packages that it imports. */
export async function buildRuntime() {
  const [runtime, worker, declarations] = await Promise.all([
    bundle("index.ts", assignModules),
    bundle("sandbox/sandbox-worker.ts"),
    emitDeclarations("runtime/index"),
  ]);
  const chunks = [...runtime, ...worker];
  const names = chunks.map(({ fileName }) => fileName);
  const files = chunks.map(({ fileName, code, imports }) => {
    const external = imports.filter((id) => !names.includes(id) && !isBuiltin(id));
    const packages = [...new Set(external.map((id) => /^(@[^/]+\/)?[^/]+/.exec(id)[0]))];
    return [fileName, { text: code, packages }];
  });
  const types = { text: `${HEADER}\n${joinDeclarations(declarations)}`, packages: [] };
  return Object.fromEntries([...files, ["index.d.ts", types]]);
}

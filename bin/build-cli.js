// Bundles intentgen's command line and its API.
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { rolldown } from "rolldown";

/** Native, huge or seldom needed: these load from node_modules. The rest start much faster in the bundle. */
const EXTERNAL = [
  "@ai-sdk",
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

/**
 * Loading a file costs about a millisecond, and automatic splitting would spread `generate` over 70 files.
 * So all that nearly every command needs goes into one.
 */
const COMMON_ROOTS = ["src/project.ts", "src/emit/generate.ts"];

/** Each file's name and content. The entries come last. */
export async function buildCli() {
  const common = new Set(COMMON_ROOTS.map((root) => resolve(root)));
  const findCommon = {
    name: "find-common",
    buildEnd(error) {
      if (error) return;
      for (const id of common) for (const target of this.getModuleInfo(id).importedIds) common.add(target);
    },
  };
  const build = await rolldown({
    input: ENTRIES,
    platform: "node",
    external: (id) => EXTERNAL.some((name) => id === name || id.startsWith(`${name}/`)),
    preserveEntrySignatures: "allow-extension",
    checks: { ineffectiveDynamicImport: false, pluginTimings: false },
    transform: { target: "node20" },
    plugins: [findCommon],
  });
  const { output } = await build.generate({
    minify: { mangle: false },
    comments: false,
    codeSplitting: { groups: [{ name: "common", test: (id) => common.has(id) }] },
  });
  await build.close();
  const chunks = output.toSorted((a, b) => a.isEntry - b.isEntry);
  return [
    ["THIRD-PARTY-LICENSES.txt", collectLicences(chunks.flatMap(({ moduleIds }) => moduleIds))],
    ...chunks.map(({ fileName, code }) => [fileName, code]),
  ];
}

function collectLicences(modules) {
  const folders = modules.flatMap(
    (id) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll("\\", "/"))?.[0] ?? [],
  );
  return [...new Set(folders)]
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
      const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
      return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
    })
    .join(`\n${"-".repeat(80)}\n\n`);
}

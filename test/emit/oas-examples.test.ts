import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { emitServer } from "../../src/emit/server.js";
import { loadServerTemplates } from "../../src/emit/templates.js";
import { type Api, compile, draft, load, Problems } from "../../src/index.js";
import { PACKAGE_ROOT } from "../../src/own-package.js";
import { removeFolder, typeCheck, workspace, writeFiles } from "../support/generated.js";

const EXAMPLES = join(PACKAGE_ROOT, "node_modules", "@readme", "oas-examples");
const WITH_HANDLER = {
  version: 1 as const,
  name: "typed",
  tools: { own: { usecase: "Own code.", handler: "own" } },
};

/** The drafted server's own TypeScript, and the types that a handler would get. */
async function sourcesOf(api: Api) {
  const files = emitServer(compile(api, await draft(api, { spec: "openapi.yaml" })));
  return {
    ...Object.fromEntries([...files].filter(([path]) => /^src\/(tools\/.*|[\w-]+)\.ts$/.test(path))),
    "src/handler-types.ts": emitServer(compile(api, WITH_HANDLER)).get("src/handler-types.ts") ?? "",
  };
}

test("every spec of @readme/oas-examples gives a server that compiles, or a clear message", async () => {
  const specs = readdirSync(EXAMPLES, { recursive: true, encoding: "utf8" }).filter((path) =>
    /^\d.*\.(json|yaml)$/.test(path),
  );
  const root = workspace();
  onTestFinished(() => removeFolder(root));

  // Most specs come as JSON and as YAML, and two that read the same give the same server.
  const servers = new Map<string, string>();
  const refusals: string[] = [];
  for (const spec of specs) {
    try {
      const { api } = await load(join(EXAMPLES, spec));
      if (servers.has(JSON.stringify(api))) continue;
      const server = spec.replace(/\W/g, "_");
      servers.set(JSON.stringify(api), server);
      writeFiles(join(root, server), await sourcesOf(api));
    } catch (error) {
      if (!(error instanceof Problems)) throw new Error(`${spec} crashed`, { cause: error });
      refusals.push(error.message);
    }
  }

  // One run of tsc, in which all the servers share one runtime.
  const { compilerOptions } = JSON.parse(loadServerTemplates().get("tsconfig.json")?.({}) ?? "");
  const include = [...servers.values()].map((server) => `${server}/src`);
  const rootDirs = [join(PACKAGE_ROOT, "src"), ...include];
  writeFiles(root, {
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, rootDirs }, include },
  });
  expect(await typeCheck(root)).toMatchObject({ code: 0, stdout: "" });
  expect(specs.length).toBeGreaterThan(100);
  expect(refusals.filter((message) => !message.includes("no operations"))).toEqual([]);
  expect(refusals.length).toBeLessThan(specs.length / 10);
});

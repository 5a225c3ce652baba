import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { emitServer } from "../../src/emit/server.js";
import { serverTemplates } from "../../src/emit/templates.js";
import { compile, loadProject, Problems } from "../../src/index.js";
import { PACKAGE_ROOT } from "../../src/own-package.js";
import { removeFolder, typeCheck, workspace, writeFiles } from "../support/generated.js";

const EXAMPLES = join(PACKAGE_ROOT, "node_modules", "@readme", "oas-examples");
const WITH_HANDLER = {
  version: 1 as const,
  name: "typed",
  tools: { own: { usecase: "Own code.", handler: "own" } },
};

test("every spec of @readme/oas-examples gives a server that compiles, or a clear message", async () => {
  const specs = readdirSync(EXAMPLES, { recursive: true, encoding: "utf8" }).filter((path) =>
    /^\d.*\.(json|yaml)$/.test(path),
  );
  const root = workspace();
  onTestFinished(() => removeFolder(root));

  // One run of tsc over all: the servers share one runtime, and a file that two have alike is checked once.
  const seen = new Set<string>();
  const servers: string[] = [];
  const refusals: string[] = [];
  for (const spec of specs) {
    try {
      const project = await loadProject({
        spec: join(EXAMPLES, spec),
        manifest: join(root, "intentgen.yaml"),
      });
      const sources = [...emitServer(project)].filter(([path]) => /^src\/(tools\/.*|\w+)\.ts$/.test(path));
      sources.push([
        "src/handler-types.ts",
        emitServer(compile(project.api, WITH_HANDLER)).get("src/handler-types.ts") ?? "",
      ]);
      if (seen.size === seen.add(sources.join()).size) continue;
      servers.push(spec.replace(/\W/g, "_"));
      writeFiles(join(root, spec.replace(/\W/g, "_")), Object.fromEntries(sources));
    } catch (error) {
      if (!(error instanceof Problems)) throw new Error(`${spec} crashed`, { cause: error });
      refusals.push(error.message);
    }
  }

  const { compilerOptions } = JSON.parse(serverTemplates().get("tsconfig.json")?.({}) ?? "");
  const rootDirs = [join(PACKAGE_ROOT, "src"), ...servers.map((server) => `${server}/src`)];
  writeFiles(root, {
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, rootDirs }, include: servers },
  });
  expect(await typeCheck(root)).toMatchObject({ code: 0, stdout: "" });
  expect(specs.length).toBeGreaterThan(100);
  expect(refusals.filter((message) => !message.includes("no operations"))).toEqual([]);
  expect(refusals.length).toBeLessThan(specs.length / 10);
});

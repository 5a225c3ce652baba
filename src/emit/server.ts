import type { Compiled } from "../compile/compiled.js";
import { ownPackage } from "../own-package.js";
import { hashFile } from "./compare.js";
import { emitDataFiles } from "./data-files.js";
import { locateHandlers } from "./handlers/locate.js";
import { printHandlerTypes } from "./handlers/types.js";
import { LOCK_VERSION, type Lock } from "./lock.js";
import { PACKAGE_FILE, readPackages } from "./package-file.js";
import { emitRuntime, pickVersions } from "./runtime-files.js";
import { buildSurface } from "./surface.js";
import { type Files, loadServerTemplates } from "./templates.js";
import { buildSetupView, buildSkillView, buildToolViews } from "./views.js";

/** TypeScript is a third of an install and the build does not use it, so it is fetched when it is first run. */
const TYPESCRIPT_MAJOR = /\d+/.exec(ownPackage.devDependencies.typescript ?? "")?.[0];
const TYPECHECK_SCRIPT = `npx --yes --package typescript@${TYPESCRIPT_MAJOR} tsc`;

/**
 * Every generated file of a server but its lock. The same inputs give the same bytes.
 * `userCode` is the text of the user's own sources, which decides what the handlers' types cover.
 */
export function emitServer(project: Compiled, userCode?: string): Files {
  const { api, plan } = project;
  const title = api.title || plan.name;
  const hasScripts = plan.tools.some((tool) => tool.withoutScripts);
  const runtime = emitRuntime({ hasScripts });
  const handlers = locateHandlers(project);
  const tools = buildToolViews(project, handlers);
  const view = {
    plan,
    tools,
    listedTools: tools.filter(({ tool }) => !tool.catalog),
    catalogTools: tools.map(({ tool }) => tool).filter((tool) => tool.catalog),
    definitions: plan.tools.map(({ definition }) => definition),
    handlers: handlers.map((site) => ({ ...site, module: site.path.replace(/^src(.*)ts$/, ".$1js") })),
    hasScripts,
    // esbuild is no development dependency, since `npm install --omit=dev` builds the server too.
    dependencies: pickVersions([...runtime.packages, "esbuild"]),
    nodeTypesVersion: ownPackage.devDependencies["@types/node"],
    typecheck: TYPECHECK_SCRIPT,
    skill: buildSkillView(plan, title),
    ...buildSetupView(plan, title),
  };

  /** The view of each file that these templates make, with its `[name]`. Any other template makes one file. */
  const instances: Record<string, [name: string, view: object][]> = {
    "src/tools/[name].ts": view.listedTools.map((tool) => [tool.stem, tool]),
    "skills/[name]/SKILL.md": [[view.skill.name, view]],
    "src/catalog-tools.ts": view.catalogTools.length > 0 ? [["", view]] : [],
    "src/handler-types.ts": handlers.length > 0 ? [["", printHandlerTypes(project, handlers, userCode)]] : [],
  };
  const rendered = [...loadServerTemplates()].flatMap(([path, render]) =>
    (instances[path] ?? [["", view]]).map(
      ([name, one]) => [path.replace("[name]", name), render(one)] as const,
    ),
  );
  return new Map(
    [...rendered, ...emitDataFiles(plan), ...runtime.files].sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}

export function buildLock({ api, plan }: Compiled, files: Files): Lock {
  return {
    lockVersion: LOCK_VERSION,
    generator: `intentgen ${ownPackage.version}`,
    files: Object.fromEntries([...files].map(([path, content]) => [path, hashFile(path, content)])),
    packages: readPackages(files.get(PACKAGE_FILE) ?? "{}"),
    operations: Object.fromEntries(api.operations.map(({ id, method, path }) => [id, `${method} ${path}`])),
    surface: buildSurface(plan),
  };
}

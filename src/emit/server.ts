import type { Compiled } from "../compile/compiled.js";
import { ownPackage } from "../own-package.js";
import { hashFile } from "./compare.js";
import { emitDataFiles } from "./data-files.js";
import { listDependencies } from "./dependencies.js";
import { locateHandlers } from "./handlers/locate.js";
import { printHandlerTypes } from "./handlers/types.js";
import { LOCK_VERSION, type Lock } from "./lock.js";
import { PACKAGE_FILE, readPackages } from "./package-file.js";
import { buildSurface } from "./surface.js";
import { type Files, runtimeSources, serverTemplates } from "./templates.js";
import { buildSetupView, buildToolViews } from "./views.js";

const TOOL_TEMPLATE = "src/tools/[name].ts";
const TYPES_TEMPLATE = "src/handler-types.ts";

/** Every generated file of a server but its lock. The same project gives the same bytes. */
export function emitServer(project: Compiled): Files {
  const { api, plan } = project;
  const runtime = runtimeSources();
  const handlers = locateHandlers(project);
  const tools = buildToolViews(project, handlers);
  const view = {
    plan,
    tools,
    definitions: plan.tools.map(({ definition }) => definition),
    handlers: handlers.map((site) => ({ ...site, module: site.path.replace(/^src(.*)ts$/, ".$1js") })),
    ...listDependencies(runtime),
    ...buildSetupView(plan, api.title || plan.name),
  };

  const files = emitDataFiles(plan);
  for (const [path, render] of serverTemplates()) {
    if (path === TOOL_TEMPLATE) {
      for (const tool of tools) files.set(path.replace("[name]", tool.stem), render(tool));
    } else if (path === TYPES_TEMPLATE) {
      if (handlers.length > 0) files.set(path, render({ types: printHandlerTypes(project, handlers) }));
    } else files.set(path, render(view));
  }
  for (const [path, content] of runtime) files.set(`src/runtime/${path}`, content);
  return new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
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

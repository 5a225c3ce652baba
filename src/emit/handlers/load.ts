import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, Message, Plugin } from "esbuild";
import type { Compiled } from "../../compile/compiled.js";
import { type Problem, Problems } from "../../problem.js";
import { Failure } from "../../runtime/failure.js";
import type { Handler, Program } from "../../runtime/plan/program.js";
import { toProgram } from "../../runtime/plan/program.js";
import { oneLine } from "../literal.js";
import { type HandlerSite, locateHandlers } from "./locate.js";

/** A project as the runtime takes it, with the handlers that are written in a server's folder. */
export async function loadProgram(project: Compiled, folder: string): Promise<Program> {
  const sites = locateHandlers(project);
  const written = sites.filter(({ path }) => existsSync(join(folder, path)));
  const bundle = written.length > 0 ? await bundleHandlers(written, folder) : "";
  const handlerAt =
    (site: HandlerSite): Handler =>
    async (inputs, context) => {
      // Imported on the first call, as in a generated server, because by then a stray `console.log` cannot reach the client.
      if (written.includes(site)) return (await import(bundle))[site.handler](inputs, context);
      throw new Failure(
        "internal",
        `This tool's handler is missing: there is no ${join(folder, site.path)}.`,
        {
          suggestion:
            "Tell the user: `intentgen generate` writes its stub, and -o names the server's folder.",
        },
      );
    };
  return toProgram(project.plan, Object.fromEntries(sites.map((site) => [site.handler, handlerAt(site)])));
}

const FAILURE_KEY = "intentgen.Failure";

/** The server's copy of `Failure` is another class, which this runtime would take for a crash. */
const sharedFailure: Plugin = {
  name: "shared-failure",
  setup(build) {
    Object.assign(globalThis, { [Symbol.for(FAILURE_KEY)]: Failure });
    build.onResolve({ filter: /^\..*\/(failure|index)(\.[jt]s)?$/ }, ({ path, resolveDir }) =>
      dirname(resolve(resolveDir, path)).endsWith(join("src", "runtime"))
        ? { path: "failure", namespace: FAILURE_KEY }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: FAILURE_KEY }, () => ({
      contents: `export const Failure = globalThis[Symbol.for(${oneLine(FAILURE_KEY)})];`,
    }));
  },
};

/** Bundles them as the server's own build would, since Node cannot import TypeScript. Returns a module's URL. */
async function bundleHandlers(sites: HandlerSite[], folder: string): Promise<string> {
  const { build } = await import("esbuild");
  const exports = sites.map(
    ({ handler, name, path }) => `export { ${name} as ${oneLine(handler)} } from ${oneLine(`./${path}`)};`,
  );
  const url = oneLine(pathToFileURL(resolve(folder, "dist", "index.js")).href);
  const { outputFiles } = await build({
    stdin: { contents: exports.join("\n"), resolveDir: resolve(folder) },
    write: false,
    bundle: true,
    format: "esm",
    platform: "node",
    // The runtime's packages are at hand even where the server has not been installed.
    nodePaths: createRequire(import.meta.url).resolve.paths("esbuild") ?? [],
    define: { "import.meta.url": url },
    banner: { js: `const require = (await import("node:module")).createRequire(${url});` },
    footer: { js: "//# sourceURL=handlers.js" },
    plugins: [sharedFailure],
    logLevel: "silent",
  }).catch((error: BuildFailure) => {
    throw error.errors
      ? new Problems(error.errors.map((message) => toProblem(message, sites, folder)))
      : error;
  });
  return `data:text/javascript;base64,${Buffer.from(outputFiles[0]?.text ?? "").toString("base64")}`;
}

function toProblem({ text, location }: Message, sites: HandlerSite[], folder: string): Problem {
  const site = location?.file === "<stdin>" ? sites[location.line - 1] : undefined;
  if (site) {
    const message = `this file does not export ${site.name}.`;
    return { place: { file: join(folder, site.path) }, message, remedy: "Export the handler by that name." };
  }
  const place = location
    ? { file: relative(".", location.file), line: location.line, column: location.column + 1 }
    : { file: join(folder, "src", "handlers") };
  const remedy = text.startsWith("Could not resolve")
    ? `Correct the path, or install the package in ${folder}.`
    : "Fix the handler.";
  return { place, message: `${text.replace(/\.$/, "")}.`, remedy };
}

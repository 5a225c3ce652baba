import { onTestFinished } from "vitest";
import { compile } from "../../../../src/compile/compile.js";
import { parseManifest } from "../../../../src/manifest/read.js";
import { readApi } from "../../../../src/openapi/read.js";
import { serveOverHttp } from "../../../../src/runtime/frontends/mcp/http/serve.js";
import { openService } from "../../../../src/runtime/frontends/mcp/service.js";
import { toProgram } from "../../../../src/runtime/plan/program.js";
import { DESK_MANIFEST, DESK_SPEC, startDesk } from "./desk.js";

export function deskProgram(changes = {}) {
  const source = parseManifest(JSON.stringify({ ...DESK_MANIFEST, ...changes }), "intentgen.yaml");
  return toProgram(compile(readApi(structuredClone(DESK_SPEC), "openapi.json").api, source).plan);
}

const program = deskProgram();

/** The help desk, and a server for it in this process. Both end with the test. */
export async function serveDesk(variables = {}, { host = "127.0.0.1", port = 0, serve = program } = {}) {
  const desk = await startDesk();
  onTestFinished(desk.close);
  const service = openService(serve, { ...desk.variables, DESK_LOG_LEVEL: "silent", ...variables });
  onTestFinished(() => service.runtime.close());
  const serving = await serveOverHttp(service, { host, port });
  onTestFinished(serving.stop);
  return { desk, ...serving, at: (path: string) => new URL(path, serving.url).href };
}

import { fileURLToPath } from "node:url";
import type { RunningApi } from "../../samples/support/serve.js";
import { loadProject, type Project } from "../../src/project.js";
import { toProgram } from "../../src/runtime/plan/program.js";
import { createRuntime } from "../../src/runtime/runtime.js";

export const samplePath = (path: string) => fileURLToPath(new URL(`../../samples/${path}`, import.meta.url));

export const loadSample = (name: string) => loadProject({ manifest: samplePath(`${name}/intentgen.yaml`) });

/** The variables that point a sample's server at its running API. */
export const variablesFor = ({ plan: { prefix } }: Project, api: RunningApi) => ({
  [`${prefix}_BASE_URL`]: api.url,
  [`${prefix}_TOKEN`]: api.token,
  [`${prefix}_LOG_LEVEL`]: "silent",
});

/** A sample's tools, in this process. */
export function openTools(project: Project, api: RunningApi, variables: Record<string, string> = {}) {
  const runtime = createRuntime(toProgram(project.plan), {
    variables: { ...variablesFor(project, api), ...variables },
  });
  async function call(tool: string, input: Record<string, unknown> = {}) {
    const [block] = (await runtime.callTool(tool, input)).content;
    return JSON.parse(block?.type === "text" ? block.text : "null");
  }
  return { runtime, call };
}

/** Asks the API itself, past every tool. */
export const request = (
  { url, token }: RunningApi,
  method: string,
  path: string,
  body?: unknown,
  headers = {},
) =>
  fetch(url + path, {
    method,
    headers: { authorization: `Bearer ${token}`, ...headers },
    body: JSON.stringify(body),
  });

export const read = async (api: RunningApi, path: string) =>
  JSON.parse(await (await request(api, "GET", path)).text());

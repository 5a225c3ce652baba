import { onTestFinished } from "vitest";
import { parse, stringify } from "yaml";
import { compile } from "../../src/compile/compile.js";
import { parseManifest } from "../../src/manifest/read.js";
import { readApi } from "../../src/openapi/read.js";
import { formatProblem, Problems } from "../../src/problem.js";
import type { Handler } from "../../src/runtime/plan/program.js";
import { toProgram } from "../../src/runtime/plan/program.js";
import { createRuntime } from "../../src/runtime/runtime.js";
import type { Store } from "../../src/runtime/store/store.js";
import type { CallOptions } from "../../src/runtime/types.js";
import { type Answerer, startApi } from "./api.js";

/** Each is an object or YAML text. The keys that every spec and manifest starts with may be left out. */
export interface Inputs {
  spec: object | string;
  manifest: object | string;
}

export function compiled({ spec, manifest }: Inputs) {
  const document = typeof spec === "string" ? parse(spec, { merge: true, maxAliasCount: -1 }) : spec;
  const version = "swagger" in document ? {} : { openapi: "3.0.3" };
  const { api } = readApi({ ...version, info: { title: "Test", version: "1" }, ...document }, "openapi.yaml");
  const text = typeof manifest === "string" ? manifest : stringify(manifest);
  // Added at the end, so that line numbers are those of the test's own text.
  const lacking = ["version: 1", "name: test"].filter(
    (line) => !new RegExp(`^${line.split(" ")[0]}`, "m").test(text),
  );
  return { api, ...compile(api, parseManifest([text.trim(), ...lacking].join("\n"), "intentgen.yaml")) };
}

/** The errors of inputs that must not compile, as the CLI prints them. */
export function problemsOf(inputs: Inputs): string[] {
  try {
    compiled(inputs);
  } catch (error) {
    if (error instanceof Problems) return error.problems.map(formatProblem);
    throw error;
  }
  throw new Error("It compiled.");
}

interface Setup extends Inputs {
  answer?: Answerer;
  /** Without the prefix, such as `READ_ONLY`. */
  variables?: Record<string, string>;
  handlers?: Record<string, Handler>;
  store?: Store;
}

/** A plan running in this process against an API on loopback, both closed when the test ends. */
export async function startRuntime({ answer = () => ({}), variables, handlers, store, ...inputs }: Setup) {
  const { plan } = compiled(inputs);
  const api = await startApi(answer);
  onTestFinished(api.close);
  const all = Object.entries({ BASE_URL: api.url, LOG_LEVEL: "silent", ...variables });
  const runtime = createRuntime(toProgram(plan, handlers), {
    variables: Object.fromEntries(all.map(([name, value]) => [`${plan.prefix}_${name}`, value])),
    store,
  });
  onTestFinished(() => runtime.close());
  const call = async (tool: string, values: unknown = {}, options?: CallOptions) => {
    const { content, ask } = await runtime.callTool(tool, values, options);
    return { ...JSON.parse((content[0] as { text: string }).text), ...(ask && { ask }) };
  };
  /** Makes the call that a hint describes. */
  const follow = (hint: { tool: string; arguments: object }, options?: CallOptions) =>
    call(hint.tool, hint.arguments, options);
  return { plan, runtime, api, call, follow };
}

// The tokens of a whole `queries` result: for one operation, and for the three whose signatures are largest.
import { compile } from "../../src/compile/compile.js";
import { parseManifest } from "../../src/manifest/read.js";
import { loadSpec } from "../../src/openapi/load.js";
import { toProgram } from "../../src/runtime/plan/program.js";
import { createRuntime } from "../../src/runtime/runtime.js";
import { countTokens } from "../../src/runtime/text/count-tokens.js";
import { median } from "./measure.js";
import { SPECS } from "./specs.js";

const MANIFEST = "{ version: 1, name: bench, baseUrl: 'http://127.0.0.1:9', catalog: true, scripts: true }";
const TARGETS = { usual: 350, three: 1500 };

for (const [name, spec] of Object.entries(SPECS)) {
  const { api } = await loadSpec(spec);
  const { plan } = compile(api, parseManifest(MANIFEST, "intentgen.yaml"));
  const runtime = createRuntime(toProgram(plan), { variables: { BENCH_LOG_LEVEL: "silent" } });
  const measure = async (queries: string[]) => {
    const { content, isError } = await runtime.callTool("search_operations", { queries });
    if (isError) throw new Error(content[0].text);
    return countTokens(content[0].text);
  };
  const sizes: [id: string, tokens: number][] = [];
  for (const { id } of api.operations) sizes.push([id, await measure([id])]);
  const largest = sizes
    .sort(([, a], [, b]) => b - a)
    .slice(0, 30)
    .map(([id]) => id);
  const triples: number[] = [];
  for (let at = 0; at < largest.length; at += 3) {
    // A phrase costs more than a name, since it brings runners-up.
    const ids = largest.slice(at, at + 3);
    const phrases = ids.map((id) => api.operations.find((one) => one.id === id)?.summary || id);
    triples.push(await measure(ids), await measure(phrases));
  }
  const [usual, three] = [median(sizes.map(([, tokens]) => tokens)), Math.max(...triples)];
  console.log(
    `${name}: ${usual} tokens for the median of ${sizes.length} operations, and at most ${three} for three`,
  );
  if (usual > TARGETS.usual || three > TARGETS.three) process.exitCode = 1;
  await runtime.close();
}

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { PACKAGE_ROOT } from "../../src/own-package.js";
import { spawnHttp } from "../runtime/frontends/mcp/spawn-http.js";
import { buildServer } from "../support/generated.js";
import { MANIFEST, SPEC, startFixtureApi } from "./conformance-fixture.js";
import { runTool } from "./tools.js";

/** The manual's table is the only list of scenarios and checks that do not apply. */
const [, section] = readFileSync(join(PACKAGE_ROOT, "docs", "deploying.md"), "utf8").split(
  "\n## Conformance",
);
const EXCUSED = [...section.matchAll(/^\| (`.*?) \|/gm)].flatMap(([, names]) => names.match(/[\w*-]+/g));
const isExcused = (name: string) =>
  EXCUSED.some((excused) =>
    excused.endsWith("*") ? name.startsWith(excused.slice(0, -1)) : name === excused,
  );

const ON_BOTH_LINES = [
  ...[
    "list",
    "call-simple-text",
    "call-image",
    "call-audio",
    "call-embedded-resource",
    "call-error",
    "call-with-progress",
  ].map((name) => `tools-${name}`),
  ...["list", "read-text", "templates-read"].map((name) => `resources-${name}`),
  ...["list", "get-simple", "get-with-args"].map((name) => `prompts-${name}`),
  "dns-rebinding-protection",
];
const OLD = [...ON_BOTH_LINES, "server-initialize", "ping"];
const CURRENT = [
  ...ON_BOTH_LINES,
  ...[
    "server-stateless",
    "server-sse-multiple-streams",
    "sep-2164-resource-not-found",
    "caching",
    "http-header-validation",
  ],
  ...[
    "request-state",
    "missing-input-response",
    "result-type",
    "unsupported-methods",
    "tampered-state",
    "validate-input",
  ].map((name) => `input-required-result-${name}`),
];

let url: string;
let folder: string;
beforeAll(async () => {
  const [api, server] = await Promise.all([
    startFixtureApi(),
    buildServer({ spec: SPEC, manifest: MANIFEST }),
  ]);
  const serving = await spawnHttp(server.entry, { FIXTURE_BASE_URL: api.url });
  [url, folder] = [serving.url, server.folder];
  return () => serving.stop().then(server.remove).finally(api.close);
});

it.each([
  ["conformance-2025", "--suite", "all", OLD],
  ["conformance-2026", "--requirements", "2025-11-25", OLD],
  ["conformance-2026", "--requirements", "2026-07-28", CURRENT],
])("%s %s %s passes wherever it applies", async (suite, flag, value, expected) => {
  const out = join(folder, `checks-${value}`);
  await runTool(`${suite}/dist/index.js`, ["server", "--url", url, flag, value, "--output-dir", out]);
  const checks = readdirSync(out)
    .flatMap((name) => {
      const scenario = name.replace(/^server-|-\d{4}-\d\d-\d\dT.*/g, "");
      return JSON.parse(readFileSync(join(out, name, "checks.json"), "utf8")).map((check) => ({
        ...check,
        scenario,
      }));
    })
    .filter(({ scenario, id }) => !isExcused(scenario) && !isExcused(id));

  expect(checks.filter(({ status }) => status === "FAILURE" || status === "WARNING")).toEqual([]);
  const passed = new Set(checks.filter(({ status }) => status === "SUCCESS").map(({ scenario }) => scenario));
  expect([...passed].sort()).toEqual(expected.toSorted());
});

import { mkdtempSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { PACKAGE_ROOT } from "../../src/own-package.js";
import { DESK_MANIFEST, DESK_SPEC, SERVER_KEY, startDesk } from "../runtime/frontends/mcp/desk.js";
import {
  buildServer,
  connect,
  removeFolder,
  runCli,
  succeed,
  typeCheck,
  writeFiles,
} from "../support/generated.js";
import { runTool, TOOLS } from "./tools.js";

const COMMUNITY = join(PACKAGE_ROOT, "samples", "community", "intentgen.yaml");

const SDK_TYPES = {
  openai: 'import("openai/resources/responses/responses").FunctionTool',
  "openai-chat": 'import("openai/resources/chat/completions").ChatCompletionFunctionTool',
  anthropic: 'import("@anthropic-ai/sdk/resources/messages").Tool',
  gemini: 'import("@google/genai").Tool',
};

/** Far from any node_modules. */
function bareFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "intentgen-export-"));
  onTestFinished(() => removeFolder(folder));
  writeFiles(folder, files);
  return folder;
}

it("the exports, and a package's own listTools, type-check against the providers' SDKs", async () => {
  const server = await buildServer({ manifest: COMMUNITY });
  onTestFinished(server.remove);
  const folder = bareFolder({ "package.json": { type: "module" } });
  symlinkSync(join(TOOLS, "node_modules"), join(folder, "node_modules"), "junction");
  const lines = [`import { listTools } from ${JSON.stringify(join(server.folder, "src", "agent.js"))};`];
  for (const [index, [format, type]] of Object.entries(SDK_TYPES).entries()) {
    const { stdout } = await succeed(runCli(["export", "-m", COMMUNITY, "--format", format]));
    expect(stdout).toContain('"name": "find_spaces"');
    lines.push(`export const exported${index}: ${type}[] = ${stdout};`);
    lines.push(`export const listed${index}: ${type}[] = listTools("${format}");`);
    lines.push(
      `// @ts-expect-error The types are in force.\nexport const wrong${index}: ${type}[] = [{ nme: 1 }];`,
    );
    if (format === "openai") {
      // The SDK's own pass throws on a schema that strict mode refuses, and changes one that is not yet strict.
      const { toStrictJsonSchema } = createRequire(join(TOOLS, "package.json"))("openai/lib/transform");
      for (const { parameters } of JSON.parse(stdout))
        expect(toStrictJsonSchema(parameters)).toEqual(parameters);
    }
  }
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    target: "es2023",
    noEmit: true,
    skipLibCheck: true,
    types: ["node"],
  };
  writeFiles(folder, {
    "tools.ts": lines.join("\n"),
    "tsconfig.json": { compilerOptions, files: ["tools.ts"] },
  });
  await succeed(typeCheck(folder));
});

it("the bundle passes the mcpb validator, asks for its secret, and starts when unpacked", async () => {
  const desk = await startDesk();
  onTestFinished(desk.close);
  const cwd = bareFolder({ "openapi.json": DESK_SPEC, "intentgen.yaml": DESK_MANIFEST });
  await succeed(runCli(["export", "openapi.json", "--format", "mcpb"], { cwd }));
  await succeed(runTool(".bin/mcpb", ["unpack", "desk.mcpb", "unpacked"], { cwd }));
  const extensionPath = join(cwd, "unpacked");
  await succeed(runTool(".bin/mcpb", ["validate", join(extensionPath, "manifest.json")]));

  // The function with which a desktop app turns the person's answers into a command.
  const { getMcpConfigForManifest } = await import(
    pathToFileURL(join(TOOLS, "node_modules/@anthropic-ai/mcpb/dist/shared/config.js")).href
  );
  const manifest = JSON.parse(readFileSync(join(extensionPath, "manifest.json"), "utf8"));
  const install = (userConfig) =>
    getMcpConfigForManifest({ manifest, extensionPath, userConfig, systemDirs: {}, pathSeparator: "/" });
  expect(await install({})).toBeUndefined();
  expect((await install({ api_key: "k" })).env).toEqual({ DESK_API_KEY: "k", DESK_BASE_URL: "" });

  const { args, env } = await install({ api_key: SERVER_KEY, base_url: desk.variables.DESK_BASE_URL });
  const { call, close } = await connect(args, { env });
  onTestFinished(close);
  expect((await call("get_ticket", { id: 1 })).data.title).toBe("Printer is jammed");
});

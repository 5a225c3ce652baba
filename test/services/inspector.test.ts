import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { DESK_MANIFEST, DESK_SPEC, startDesk } from "../runtime/frontends/mcp/desk.js";
import { spawnHttp } from "../runtime/frontends/mcp/spawn-http.js";
import { type BuiltServer, buildServer, succeed } from "../support/generated.js";
import { runTool } from "./tools.js";

let server: BuiltServer;
beforeAll(async () => {
  server = await buildServer({ spec: DESK_SPEC, manifest: DESK_MANIFEST });
});
afterAll(() => server.remove());

it.each(["stdio", "http"])("the Inspector's CLI lists and calls tools over %s", async (transport) => {
  const desk = await startDesk();
  onTestFinished(desk.close);
  let target = [
    process.execPath,
    server.entry,
    ...Object.entries(desk.variables).flatMap((pair) => ["-e", pair.join("=")]),
  ];
  if (transport === "http") {
    const { url, stop } = await spawnHttp(server.entry, {
      ...desk.variables,
      DESK_MCP_TOKEN: "a-long-token",
    });
    onTestFinished(stop);
    target = [url, "--transport", "http", "--header", "Authorization: Bearer a-long-token"];
  }
  const inspect = async (...args: string[]) => {
    // It keeps its settings in the home folder.
    const options = { env: { HOME: server.folder } };
    return JSON.parse(
      (await succeed(runTool(".bin/mcp-inspector", ["--cli", ...target, "--method", ...args], options)))
        .stdout,
    );
  };

  const { tools } = await inspect("tools/list");
  expect(tools.map(({ name }) => name)).toEqual(Object.keys(DESK_MANIFEST.tools));
  const { content } = await inspect("tools/call", "--tool-name", "get_ticket", "--tool-arg", "id=1");
  expect(JSON.parse(content[0].text).data.title).toBe("Printer is jammed");
});

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { type BuiltServer, buildServer, run, succeed, writeFiles } from "../../../support/generated.js";
import { connectHttp, createClient, expectCancellation, LINES, rpc } from "./clients.js";
import { DESK_MANIFEST, DESK_SPEC, startDesk } from "./desk.js";
import { spawnHttp } from "./spawn-http.js";

const NOISY_HANDLER = `console.log("at import");
export function noisy() {
  console.log("in the call");
  process.stdout.write("by hand\\n");
  Promise.reject(new Error("forgotten"));
  setInterval(() => {}, 1000);
  return { done: true };
}`;

let server: BuiltServer;
beforeAll(async () => {
  const tools = {
    ...DESK_MANIFEST.tools,
    noisy: { usecase: "Make noise.", handler: "noisy" },
    peek_ticket: { ...DESK_MANIFEST.tools.get_ticket, usecase: "Peek, if allowed.", approval: true },
  };
  server = await buildServer({
    spec: DESK_SPEC,
    manifest: { ...DESK_MANIFEST, tools },
    files: { "src/handlers/noisy.ts": NOISY_HANDLER },
  });
});
afterAll(() => server.remove());

async function openDesk() {
  const desk = await startDesk();
  onTestFinished(desk.close);
  return desk;
}

const OPENING = [
  rpc("initialize", {
    protocolVersion: "2025-06-18",
    capabilities: {},
    clientInfo: { name: "test", version: "1" },
  }),
  { jsonrpc: "2.0", method: "notifications/initialized" },
];
const linesOf = (...messages) =>
  [...OPENING, ...messages.map((message, index) => ({ ...message, id: index + 2 }))]
    .map((message) => `${JSON.stringify(message)}\n`)
    .join("");
const GET_TICKET = rpc("tools/call", { name: "get_ticket", arguments: { id: 1 } });

describe("over stdio", () => {
  it.each(LINES)("a %s client calls, is asked for approval, and cancels", async (line) => {
    const desk = await openDesk();
    const replies = [{ action: "decline" }, { action: "accept", content: { approve: true } }];
    const client = createClient({ line, reply: () => replies.shift() });
    const env = { ...desk.variables, DESK_REQUEST_TIMEOUT_MS: "600000", DESK_CALL_TIMEOUT_MS: "600000" };
    await client.connect(
      new StdioClientTransport({ command: process.execPath, args: [server.entry], env, stderr: "ignore" }),
    );

    expect((await client.call("refund_ticket", { id: 1 })).errorCategory).toBe("permission");
    expect(desk.writes()).toEqual([]);
    expect((await client.call("refund_ticket", { id: 1 })).isError).toBeUndefined();
    expect(desk.writes()).toEqual(["POST /tickets/1/refund"]);

    await expectCancellation(client, desk);
  });

  it.each(LINES)(
    "a %s client's read has progress, a trace, an approval and the SDK's own errors",
    async (line) => {
      const desk = await openDesk();
      const questions: string[] = [];
      const reply = (message: string) =>
        questions.push(message) && { action: "accept", content: { approve: true } };
      const client = createClient({ line, reply });
      await client.connect(
        new StdioClientTransport({
          command: process.execPath,
          args: [server.entry],
          env: desk.variables,
          stderr: "ignore",
        }),
      );

      const heard: number[] = [];
      await client.call(
        "read_tickets",
        { ids: [1, 1, 1] },
        { onprogress: ({ progress }) => heard.push(progress) },
      );
      expect(heard[0]).toBe(1);
      const traceparent = `00-${"a".repeat(32)}-00f067aa0ba902b7-01`;
      await client.call("get_ticket", { id: 1 }, { _meta: { traceparent } });
      expect(desk.requests.at(-1).headers.traceparent).toBe(traceparent);
      expect((await client.call("peek_ticket", { id: 1 })).data.title).toBe("Printer is jammed");
      expect(questions).toHaveLength(1);
      await expect(client.callTool({ name: "get_ticket", arguments: [1] })).rejects.toMatchObject({
        code: -32602,
      });
    },
  );

  it("answers what was piped in, writes only protocol to stdout, and ends with stdin", async () => {
    const desk = await openDesk();
    const stray = JSON.stringify({ jsonrpc: "2.0", id: 9, result: { text: "private words" } });
    const input = `not json\n{"id":"x"}\n${linesOf(GET_TICKET, rpc("tools/call", { name: "noisy" }))}${stray}\n`;
    const { stdout, stderr } = await succeed(
      run(process.execPath, [server.entry], { input, env: desk.variables }),
    );
    const answers = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(answers.map(({ id }) => id).sort()).toEqual([1, 2, 3]);
    expect(answers.find(({ id }) => id === 2).result.content[0].text).toContain("Printer is jammed");
    expect(stderr).toContain("forgotten");
    expect(stderr).not.toContain("private words");
    expect(stderr).toMatch(/at import\n.*in the call\n.*by hand\n/s);
  });

  it("ends quietly when its client stops reading", async () => {
    const child = spawn(process.execPath, [server.entry], { stdio: ["pipe", "pipe", "ignore"] });
    child.stdout.destroy();
    child.stdin.write(linesOf());
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  it("loads nothing for HTTP, sign-in or Redis", async () => {
    const desk = await openDesk();
    writeFiles(server.folder, {
      "watch.mjs": 'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);',
      "hooks.mjs": `import { appendFileSync } from "node:fs";
        export async function load(url, context, next) {
          const loaded = await next(url, context);
          appendFileSync(new URL("loaded.txt", import.meta.url), loaded.source ?? "");
          return loaded;
        }`,
    });
    const watch = pathToFileURL(join(server.folder, "watch.mjs")).href;
    await succeed(
      run(process.execPath, ["--import", watch, server.entry], {
        input: linesOf(GET_TICKET),
        env: desk.variables,
      }),
    );
    const loaded = readFileSync(join(server.folder, "loaded.txt"), "utf8");
    const dist = join(server.folder, "dist");
    const built = readdirSync(dist)
      .filter((name) => name.endsWith(".js"))
      .map((name) => readFileSync(join(dist, name), "utf8"));
    expect(loaded.includes("tools/list")).toBe(true);
    for (const mark of ["This server is stateless", "ERR_JWKS_NO_MATCHING_KEY", "Stream isn't writeable"]) {
      expect([built.some((code) => code.includes(mark)), loaded.includes(mark)], mark).toEqual([true, false]);
    }
  });
});

it.each([
  [["--htp"], {}, 2, /Unknown option '--htp'\. The flags are/],
  [["--http", "--port", "80a"], {}, 2, /--port is "80a"/],
  [["--port", "3000"], {}, 2, /Add --http/],
  [[], { DESK_READ_ONLY: "perhaps" }, 1, /DESK_READ_ONLY is "perhaps"/],
  [["--http", "--port", "0"], { DESK_MCP_URL: "nowhere" }, 1, /DESK_MCP_URL is "nowhere"/],
])("says in one line what is wrong with %j %j", async (flags, env, code, message) => {
  const outcome = await run(process.execPath, [server.entry, ...flags], { env });
  expect(outcome).toEqual({ code, stdout: "", stderr: expect.stringMatching(message) });
  expect(outcome.stderr.trim().split("\n")).toHaveLength(1);
});

it.skipIf(process.platform === "win32")("over HTTP, finishes its call on SIGTERM and exits 0", async () => {
  const desk = await openDesk();
  const { url, stop } = await spawnHttp(server.entry, desk.variables);
  onTestFinished(stop);
  const held = desk.hold();
  const call = (await connectHttp(url, { line: "2025-11-25" })).call("open_ticket", { title: "Last one" });
  const { release } = await held;
  const exited = stop();
  await expect
    .poll(
      () =>
        fetch(new URL("/health", url)).then(
          () => "up",
          () => "down",
        ),
      { timeout: 30_000 },
    )
    .toBe("down");
  release();
  expect((await call).data.title).toBe("Last one");
  expect(await exited).toBe(0);
});

it("exports a function that runs a call without MCP", async () => {
  const desk = await openDesk();
  const script = `import { callTool, listTools } from "desk-mcp";
    const { text } = await callTool("openai", "get_ticket", '{"id":1,"_json":null}');
    console.log(listTools("anthropic")[0].name, JSON.parse(text).data.title);`;
  const options = { cwd: server.folder, env: desk.variables };
  const { stdout } = await succeed(run(process.execPath, ["--input-type=module", "--eval", script], options));
  expect(stdout).toBe("list_tickets Printer is jammed\n");
});

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { parse } from "yaml";
import { Reply, startApi } from "../../../support/api.js";
import { type BuiltServer, buildServer, removeFolder, run, writeFiles } from "../../../support/generated.js";
import { SHOP, SHOP_TOOLS, shopManifest } from "../../../support/shop.js";

const note = {
  type: "object",
  required: ["title"],
  properties: {
    title: { type: "string", description: "What it is about." },
    wordCount: { type: "integer" },
    is_public: { type: "boolean" },
    tags: { type: "array", items: { type: "string" } },
    colour: { type: "string", enum: ["red", "green"] },
    author: { type: "object", properties: { name: { type: "string" } } },
  },
};
const spec = {
  ...SHOP,
  paths: {
    ...SHOP.paths,
    "/notes": {
      post: {
        operationId: "createNote",
        requestBody: { required: true, content: { "application/json": { schema: note } } },
        responses: { 200: { description: "OK" } },
      },
    },
    "/logo": {
      get: {
        operationId: "getLogo",
        responses: { 200: { description: "OK", content: { "image/png": {} } } },
      },
    },
    "/orders/{orderId}": {
      get: {
        operationId: "getOrder",
        summary: "Get an order",
        parameters: [
          { name: "orderId", in: "path", required: true, schema: { type: "integer" } },
          { name: "withLines", in: "query", schema: { type: "boolean" } },
        ],
        responses: { 200: { description: "OK" } },
      },
    },
  },
};
const createNote = (title: string) => ({ id: title, operation: "createNote", with: { title } });
const tools = {
  ...SHOP_TOOLS,
  add: { usecase: "Add a note or an item.", actions: { note: "createNote", item: "createItem" } },
  publish: { usecase: "Publish a note.", operation: "createNote", approval: true },
  add_two: { usecase: "Add two notes.", steps: [createNote("one"), createNote("two")] },
  chatty: { usecase: "Run our own code.", handler: "chatty" },
};
const CHATTY = `export function chatty() {
  console.log("noise");
  setInterval(() => {}, 1000);
  return "done";
}`;
const AT_A_TERMINAL = "--import=data:text/javascript,process.stdin.isTTY=true";

let server: BuiltServer;
let api: Awaited<ReturnType<typeof startApi>>;
let isDown = false;

const environment = () => ({ SHOP_BASE_URL: api.url, SHOP_API_KEY: "key", TMPDIR: dirname(server.folder) });

const cli = (args: string[], { input, env }: { input?: string; env?: object } = {}) =>
  run(process.execPath, ["dist/cli.js", ...args], {
    cwd: server.folder,
    env: { ...environment(), ...env },
    input,
  });

async function call(args: string[], options?: { input?: string; env?: object }) {
  const { code, stdout } = await cli(args, options);
  return { code, ...JSON.parse(stdout) };
}

async function paste(command: string) {
  const { code, stdout } = await run("sh", ["-c", command], { cwd: server.folder, env: environment() });
  return { code, ...JSON.parse(stdout) };
}

const bodies = () => api.writes().map(({ body }) => body);
const withShell = test.skipIf(process.platform === "win32");

beforeAll(async () => {
  api = await startApi(({ route, body }) => {
    if (route === "GET /logo") return new Reply(200, "picture", { "content-type": "image/png" });
    if (isDown && (body as { title?: string })?.title === "two") return new Reply(429, { message: "Later." });
    return route === "GET /items/404" ? undefined : { id: 7, name: "Lamp" };
  });
  server = await buildServer({
    spec,
    manifest: shopManifest(tools, { catalog: true, scripts: true, settings: { maxRetries: 0 } }),
    files: { "src/handlers/chatty.ts": CHATTY },
  });
});

beforeEach(() => {
  api.requests.length = 0;
});

afterAll(async () => {
  api.close();
  await server.remove();
});

test("flags take their types from the tool's arguments", async () => {
  const flags = `--title 007 --word-count -5 --no-is-public --tags a,b --tags 2 --author {"name":"Ada"}`;
  expect(await call(["add", "note", ...flags.split(" ")])).toMatchObject({ code: 0, data: { id: 7 } });
  await call(["add", "--is_public", "--action=note", "--tags", "one", "--title=--help"]);
  expect(bodies()).toEqual([
    { title: "007", wordCount: -5, is_public: false, tags: ["a,b", "2"], author: { name: "Ada" } },
    { title: "--help", is_public: true, tags: ["one"] },
  ]);
});

test("arguments can come as JSON, from a file and from stdin", async () => {
  writeFiles(server.folder, { "title.txt": "From a file\n" });
  await call(["add", "note", '{"wordCount": 2}', "--title-file", "title.txt"]);
  await call(["add", "note", "--title-file", "-"], { input: "From stdin" });
  await call(["add", "-"], { input: '{"action": "note", "title": "All from stdin"}' });
  await call(["add", "note", "--title", "-", "--tags", "@title.txt"]);
  expect(bodies()).toEqual([
    { title: "From a file\n", wordCount: 2 },
    { title: "From stdin" },
    { title: "All from stdin" },
    { title: "-", tags: ["@title.txt"] },
  ]);
});

test("a catalog operation takes its own arguments as flags", async () => {
  await call(["run-read-operation", "getOrder", "--order-id", "3", "--with-lines"]);
  await call(["run_read_operation", "--operation", "getOrder", "--arguments", '{"orderId": 4}']);
  expect(api.requests).toMatchObject([
    { path: "/orders/3", query: { withLines: "true" } },
    { path: "/orders/4" },
  ]);
});

test.each([
  [["get_itme"], /Did you mean .*get_item/],
  [["get_item", "--id", "7", "--colour"], /colour: Unknown argument/],
  [["add", "note", "--title", "a", "--titel="], /Did you mean .*title/],
  [["get_item", "--id", "seven"], /Must be a whole number/],
  [["get_item", "--id", "1", "--id", "2"], /Must be a whole number/],
  [["get_item", "--id"], /--id needs a value/],
  [["add", "note", "--title", "two", "words"], /words.* follows no flag/],
  [["add", "note", "--title", "a", '{"title": "b"}'], /title is given twice/],
  [["add", "note", "{title"], /not JSON/],
  [["add", "note", "--title-file", "missing.txt"], /missing.txt cannot be read \(ENOENT\)/],
  [["add", "-", "--title-file", "-"], /Two arguments ask for stdin/],
])("%j is refused with exit code 1, and sends nothing", async (args, message) => {
  const { code, stdout } = await cli(args, { input: "{}" });
  expect(stdout).toMatch(message);
  expect({ code, ...JSON.parse(stdout) }).toMatchObject({ code: 1, errorCategory: "validation" });
  expect(api.requests).toEqual([]);
});

test("an error from the API and a wrong setting give exit code 1", async () => {
  expect(await call(["get_item", "--id", "404"])).toMatchObject({ code: 1, errorCategory: "not_found" });
  expect(await call(["get_item", "--id", "7"], { env: { SHOP_READ_ONLY: "maybe" } })).toMatchObject({
    code: 1,
    message: expect.stringContaining("SHOP_READ_ONLY"),
  });
});

withShell("a preview's command confirms it in a later run, once", async () => {
  const { next } = await call(["remove_item", "--id", "7"]);
  expect(next[0].command).toMatch(/^node dist\/cli\.js remove_item --id 7 --confirm \w+$/);
  expect(api.writes()).toEqual([]);
  expect(await paste(next[0].command)).toMatchObject({ code: 0 });
  expect(await paste(next[0].command)).toMatchObject({ code: 1 });
  expect(api.writes().map(({ route }) => route)).toEqual(["DELETE /items/7"]);
});

withShell("a failed workflow's command resumes it without repeating a write", async () => {
  isDown = true;
  const { code, next } = await call(["add_two"]);
  isDown = false;
  expect(code).toBe(1);
  const resume = next.find(({ command }) => command.includes("--resume"));
  expect(await paste(resume.command)).toMatchObject({ code: 0 });
  expect(bodies()).toEqual([{ title: "one" }, { title: "two" }, { title: "two" }]);
});

withShell("a hint names the file that a value came from, in place of its text", async () => {
  writeFiles(server.folder, { "my title.txt": "It's\nlong" });
  const { next } = await call(["add", "note", "--title-file", "my title.txt", "--dry-run"]);
  expect(next[0].command).toBe("node dist/cli.js add note --title-file 'my title.txt'");
  await paste(next[0].command);
  expect(bodies()).toEqual([{ title: "It's\nlong" }]);
});

test("approval is asked only at a terminal, and only a yes sends the write", async () => {
  const publish = (input: string, env?: object) => cli(["publish", "--title", "a"], { input, env });
  expect(await publish("y\n")).toMatchObject({ code: 1, stdout: expect.stringContaining("approval") });
  for (const reply of ["n\n", "\n", ""]) {
    expect(await publish(reply, { NODE_OPTIONS: AT_A_TERMINAL })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("Approve? [y/N]"),
    });
  }
  expect(api.writes()).toEqual([]);
  expect(await publish("y\n", { NODE_OPTIONS: AT_A_TERMINAL })).toMatchObject({ code: 0 });
  expect(bodies()).toEqual([{ title: "a" }]);
});

test("a handler's logs stay off stdout, and its timer does not keep the command running", async () => {
  const { stdout, stderr } = await cli(["chatty"]);
  expect(JSON.parse(stdout).data).toBe("done");
  expect(stderr).toContain("noise");
});

test("an image is saved, and the result gives its path", async () => {
  const [file] = (await call(["run_read_operation", "getLogo"])).files;
  expect(file.path).toMatch(/\.png$/);
  expect(readFileSync(file.path, "utf8")).toBe('"picture"');
  removeFolder(join(file.path, ".."));
});

test("--help lists the tools that the settings allow, then each tool's flags", async () => {
  expect((await cli([])).stdout).toMatch(/remove_item +Remove an item for good\./);
  const readOnly = await cli(["--help"], { env: { SHOP_READ_ONLY: "1", SHOP_TOOL_PREFIX: "shop" } });
  expect(readOnly.stdout).toMatch(/shop_get_item +See one item\./);
  expect(readOnly.stdout).not.toContain("remove_item");

  const { code, stdout } = await cli(["add", "note", "--help"]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/--title <text> +\(required\) What it is about\./);
  expect(stdout).toMatch(/--tags <text>\.\.\..*--colour <red\|green>.*--author <json> .*"name"/s);
  expect(stdout).toContain("Example:\n  node dist/cli.js add note --title ");
  expect(stdout).not.toContain("--price");
  expect((await cli(["run_read_operation", "getOrder", "--help"])).stdout).toMatch(
    /Get an order.*--order-id <integer> +\(required\)/s,
  );
  expect(api.requests).toEqual([]);
});

withShell("a script comes from a file or stdin, and its preview's command confirms it", async () => {
  const script =
    "const { id } = await api.getItem({ id: 7 });\nawait api.deleteItem({ id });\nreturn 'gone';";
  writeFiles(server.folder, { "task.js": script });
  const previews = [
    await call(["run_destructive_operation", "--script-file", "task.js"]),
    await call(["run_destructive_operation", "--script", "-"], { input: script }),
  ];
  expect(api.writes()).toEqual([]);
  expect(previews[0].next[0].command).toContain("--script-file task.js --confirm");
  for (const { next } of previews)
    expect(await paste(next[0].command)).toMatchObject({ code: 0, data: "gone" });
  expect(api.writes().map(({ route }) => route)).toEqual(["DELETE /items/7", "DELETE /items/7"]);
});

test("the skill has valid front matter, and names each tool and the script flag", () => {
  const [, frontMatter, body] = readFileSync(join(server.folder, "skills/shop/SKILL.md"), "utf8").split(
    /^---$/m,
  );
  expect(parse(frontMatter)).toEqual({ name: "shop", description: expect.stringContaining("Shop") });
  for (const name of Object.keys(tools)) expect(body).toContain(`| \`${name}\` |`);
  expect(body).toContain("node dist/cli.js run_read_operation --script-file");
});

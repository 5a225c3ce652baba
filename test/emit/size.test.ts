import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { diffServers } from "../../src/report/diff/diff.js";
import { startApi } from "../support/api.js";
import { type BuiltServer, buildServer, run, typeCheck } from "../support/generated.js";

const FIELDS = ["title", "body", "state", "owner", "colour", "size", "due", "notes"];
const properties = Object.fromEntries(
  FIELDS.map((name) => [name, { type: "string", description: `Its ${name}.` }]),
);
const id = { name: "id", in: "path", required: true, schema: { type: "integer" } };
const resources = Array.from({ length: 100 }, (_, index) => `Record${index}`);

/** The five usual operations of a resource. */
function describeResource(name: string) {
  const one = { $ref: `#/components/schemas/${name}` };
  const content = (schema: object) => ({ content: { "application/json": { schema } } });
  const operation = (verb: string, schema: object, more = {}) => ({
    operationId: verb + name,
    responses: { 200: { description: "OK", ...content(schema) } },
    ...more,
  });
  const parameters = FIELDS.map((field) => ({ name: field, in: "query", schema: properties[field] }));
  const write = { requestBody: content(one) };
  return {
    [`/${name}s`]: {
      get: operation("list", { type: "array", items: one }, { parameters }),
      post: operation("create", one, write),
    },
    [`/${name}s/{id}`]: {
      parameters: [id],
      get: operation("get", one),
      patch: operation("update", one, write),
      delete: operation("delete", one),
    },
  };
}

const spec = {
  openapi: "3.0.3",
  info: { title: "Records", version: "1" },
  paths: Object.assign({}, ...resources.map(describeResource)),
  components: {
    schemas: Object.fromEntries(
      resources.map((name) => [name, { properties: { id: id.schema, ...properties } }]),
    ),
  },
};
const tools = Object.fromEntries(
  resources.slice(0, 6).flatMap((name) => [
    [`find_${name}`, { usecase: `Find a ${name}.`, lookup: [`list${name}`, `get${name}`] }],
    [
      `save_${name}`,
      { usecase: `Save a ${name}.`, actions: { create: `create${name}`, update: `update${name}` } },
    ],
  ]),
);
const HANDLER = `import type { Context } from "../handler-types.js";

export async function describe(_: unknown, { api }: Context) {
  const { title } = await api.getRecord99({ id: 1 });
  return { title, stack: new Error().stack };
}
`;

let server: BuiltServer;
let api: Awaited<ReturnType<typeof startApi>>;
const read = (path: string) => readFileSync(join(server.folder, path), "utf8");
const countLines = (path: string) => read(path).split("\n").length;

beforeAll(async () => {
  api = await startApi(() => ({ id: 1, title: "One" }));
  const all = { ...tools, describe: { usecase: "Describe a record.", handler: "describe" } };
  const manifest = { version: 1, name: "records", catalog: true, scripts: true, tools: all };
  server = await buildServer({ spec, manifest, files: { "src/handlers/describe.ts": HANDLER } });
});

afterAll(async () => {
  api.close();
  await server.remove();
});

test("12 tools, a handler and the catalog of 500 operations take at most 50 files and 2,500 lines to review", () => {
  const paths = readdirSync(server.folder, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll(sep, "/"))
    .filter((path) => !path.startsWith("dist/") && statSync(join(server.folder, path)).isFile());
  const patterns = [...read(".gitattributes").matchAll(/^(\S+) linguist-generated/gm)].map(
    ([, pattern]) => pattern,
  );
  const isGenerated = (path: string) =>
    patterns.some((pattern) =>
      pattern.endsWith("/**") ? path.startsWith(pattern.slice(0, -2)) : path === pattern,
    );
  const reviewed = paths.filter((path) => !isGenerated(path));

  expect(reviewed.filter((path) => /^src\/(tools|handlers)\//.test(path))).toHaveLength(14);
  // `npm install` adds package-lock.json.
  expect(paths.length + 1).toBeLessThanOrEqual(50);
  expect(reviewed.reduce((sum, path) => sum + countLines(path), 0)).toBeLessThanOrEqual(2500);
});

test("the handler adds only what it uses, to its types and to what the server reads at its start", () => {
  expect(countLines("src/handler-types.ts")).toBeLessThan(200);
  expect(read("src/data/endpoints.json")).not.toContain("Record99");
});

test("the handler can call any operation, and a stack trace has the functions' names and short lines", async () => {
  const env = { RECORDS_BASE_URL: api.url };
  const { stdout } = await run(process.execPath, ["dist/cli.js", "describe"], { cwd: server.folder, env });
  const { title, stack } = JSON.parse(stdout).data;
  expect(title).toBe("One");
  expect(stack).toContain("at describe (");
  expect(stack).toContain("handleCall (");
  const columns = [...stack.matchAll(/dist\/.*:\d+:(\d+)/g)].map(([, column]) => Number(column));
  expect(Math.max(...columns)).toBeLessThan(300);
});

test("the runtime's declarations have no error, so no type of it is silently `any`", async () => {
  expect(await typeCheck(server.folder, "--skipLibCheck", "false")).toMatchObject({ code: 0, stdout: "" });
});

test("a handler reaches any operation without the catalog's tools too, and `diff` reports no catalog", async () => {
  const manifest = {
    version: 1,
    name: "records",
    tools: { describe: { usecase: "Describe.", handler: "describe" } },
  };
  const files = { "src/handlers/describe.ts": HANDLER };
  const [alone, smaller] = await Promise.all([
    buildServer({ spec, manifest, files }),
    buildServer({ spec, manifest: { ...manifest, exclude: ["getRecord1"] }, files }),
  ]);
  onTestFinished(() => Promise.all([alone.remove(), smaller.remove()]));
  const { client, call } = await alone.connect({ RECORDS_BASE_URL: api.url });
  expect((await client.listTools()).tools).toHaveLength(1);
  expect((await call("describe")).data.title).toBe("One");
  expect(await diffServers(alone.folder, smaller.folder)).toEqual({ changes: [], listedOnly: [] });
});

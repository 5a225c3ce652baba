import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { countTokens } from "../../src/runtime/text/count-tokens.js";
import { type Seen, serve } from "../runtime/http/harness.js";
import { type BuiltServer, buildServer, type Connection } from "../support/generated.js";
import { argumentsOf, type Case, readCases, scriptOf, specOf, toolOf } from "./case.js";

const ALL = [...readCases("requests.yaml"), ...readCases("responses.yaml")];
const versionOf = ({ openapi = "3.0.3" }: Case) => openapi;

describe.each([...new Set(ALL.map(versionOf))])("a server generated from OpenAPI %s", (version) => {
  const cases = ALL.filter((one) => versionOf(one) === version);
  let api: Awaited<ReturnType<typeof serve>>;
  let server: BuiltServer;
  let connection: Connection;
  const seenFor = ({ name }: Case) => api.seen.filter(({ url }) => url.startsWith(`/${name}/`));

  beforeAll(async () => {
    api = await serve(({ url }) => {
      const one = cases.find(({ name }) => url.startsWith(`/${name}/`));
      return one ? scriptOf(one).slice(0, seenFor(one).length).at(-1) : { status: 404 };
    });
    const tools = cases.map((one) => [toolOf(one), { usecase: `Run ${one.name}.`, operation: toolOf(one) }]);
    const manifest = { version: 1, name: "cases", tools: Object.fromEntries(tools) };
    server = await buildServer({ spec: specOf(version, cases), manifest });
    const secrets = cases
      .flatMap((one) => Object.entries(one.credentials ?? {}))
      .map(([scheme, secret]) => [`CASES_${scheme.replace(/[A-Z]/g, "_$&").toUpperCase()}`, secret]);
    connection = await server.connect({ CASES_BASE_URL: api.url, ...Object.fromEntries(secrets) });
  });
  afterAll(() => Promise.all([server?.remove(), api.close()]));

  test.each(cases)("$name", async (one) => {
    const call = (input: Record<string, unknown>) =>
      connection.client.callTool({ name: toolOf(one), arguments: input }) as Promise<CallToolResult>;
    let result = await call(argumentsOf(one));
    if (one.operation.startsWith("DELETE")) {
      expect(seenFor(one)).toEqual([]);
      result = await call(JSON.parse(textOf(result)).next[0].arguments);
    }
    await checkResult(one, result);
    await checkRequests(one, seenFor(one));
  });
});

const textOf = ({ content }: CallToolResult) => content.find((block) => block.type === "text")?.text ?? "";

async function checkResult({ result: expected = { isError: false } }: Case, result: CallToolResult) {
  const text = textOf(result);
  expect(Boolean(result.isError), text.slice(0, 1000)).toBe(expected.isError);
  expect(JSON.parse(text)).toMatchObject(expected.fields ?? {});
  for (const part of expected.includes ?? []) expect(text).toContain(part);
  for (const part of expected.excludes ?? []) expect(JSON.stringify(result)).not.toContain(part);
  expect(result.content.some(({ type }) => type === "image")).toBe(Boolean(expected.image));
  if (expected.maxTokens) expect(await countTokens(text)).toBeLessThanOrEqual(expected.maxTokens);
}

async function checkRequests({ name, operation, request }: Case, seen: Seen[]) {
  if (!request) return;
  expect(seen).toHaveLength(request.count ?? 1);
  const [first, second] = seen;
  if (request.minGapMs)
    expect(Number(second?.at) - Number(first?.at)).toBeGreaterThanOrEqual(request.minGapMs);
  if (!first || !request.path) return;

  const [path, query] = first.url.split("?");
  expect(`${first.method} ${path}`).toBe(`${operation.split(" ")[0]} /${name}${request.path}`);
  expect([...new URLSearchParams(query)]).toEqual(request.query ?? []);
  expect(first.headers).toMatchObject(request.headers ?? {});
  for (const header of request.absentHeaders ?? []) expect(first.headers).not.toHaveProperty(header);

  const body = new Response(first.body, { headers: { "content-type": first.headers["content-type"] ?? "" } });
  if (request.json) expect(await body.json()).toEqual(request.json);
  else if (request.form || request.parts) {
    expect(first.headers["content-type"]).toContain(
      request.form ? "x-www-form-urlencoded" : "multipart/form-data",
    );
    expect([...(await body.formData())]).toEqual(request.form ?? request.parts);
  } else expect(await body.text()).toBe(request.text ?? "");
}

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { buildServer, connect } from "../../support/generated.js";
import { listen } from "../http/harness.js";

const SECRET = "planted-secret-4711";

const SPEC = `
openapi: 3.0.3
info: { title: Pets, version: "1" }
security: [{ key: [] }]
paths:
  /pets:
    post:
      operationId: addPet
      requestBody: { content: { application/xml: { schema: { $ref: "#/components/schemas/Pet" } } } }
      responses: { "200": { description: ok } }
components:
  securitySchemes: { key: { type: apiKey, in: query, name: key } }
  schemas:
    Pet: { type: object, properties: { id: { type: integer, xml: { attribute: true } }, name: { type: string } } }
`;

/** What an operator loads with --import, with a file in place of a collector. */
const TRACING = `
import { appendFileSync } from "node:fs";
import { trace } from "@opentelemetry/api";
import { BasicTracerProvider, BatchSpanProcessor } from "@opentelemetry/sdk-trace-base";

const exporter = {
  export(spans, done) {
    for (const { name, attributes } of spans) appendFileSync("spans.jsonl", JSON.stringify({ name, attributes }) + "\\n");
    done({ code: 0 });
  },
};
trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new BatchSpanProcessor(exporter)] }));
`;

test("a built server logs, audits and traces a call, and shows its secret nowhere", async () => {
  const api = await listen(({ url }) => ({ json: { id: 1, echo: url } }));
  const server = await buildServer({
    spec: SPEC,
    manifest: {
      version: 1,
      name: "pets",
      tools: { add_pet: { usecase: "Add a pet.", operation: "addPet" } },
    },
    files: { "tracing.mjs": TRACING },
  });
  onTestFinished(server.remove);
  const file = (name: string) => join(server.folder, name);
  const { client, stderr, close } = await connect(
    ["--import", pathToFileURL(file("tracing.mjs")).href, server.entry],
    {
      cwd: server.folder,
      env: {
        PETS_BASE_URL: api.url,
        PETS_KEY: SECRET,
        PETS_AUDIT_FILE: "audit.jsonl",
        PETS_LOG_LEVEL: "debug",
        PETS_LOG_VALUES: "true",
      },
    },
  );
  onTestFinished(close);

  const traceId = "3".repeat(32);
  const result = await client.callTool({
    name: "add_pet",
    // The filter would spell the secret backwards, past any redaction that came after it.
    arguments: { id: 1, name: "Rex", response_filter: "reverse(echo)" },
    _meta: { traceparent: `00-${traceId}-${"4".repeat(16)}-01` },
  });
  await vi.waitFor(() => expect(stderr()).toContain('"message":"call"'), { timeout: 10_000 });
  await close();

  expect(api.seen[0]).toMatchObject({
    url: `/pets?key=${SECRET}`,
    headers: { traceparent: expect.stringContaining(traceId) },
  });
  expect(String(api.seen[0]?.body)).toContain('<Pet id="1"><name>Rex</name></Pet>');
  const [audit, spans] = ["audit.jsonl", "spans.jsonl"].map((name) => readFileSync(file(name), "utf8"));
  expect(JSON.parse(audit ?? "")).toMatchObject({
    tool: "add_pet",
    outcome: "applied",
    request: { body: { name: "Rex" } },
  });
  expect(spans).toMatch(/"POST \/pets".*\n.*"tools\/call add_pet"/);
  expect(JSON.stringify(result)).toContain([..."[redacted]"].reverse().join(""));
  expect(JSON.stringify([result, stderr(), audit, spans])).not.toContain(SECRET);
});

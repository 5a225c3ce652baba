import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { context, SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-base";
import { describe, expect, onTestFinished, test } from "vitest";
import type { Endpoint, Values } from "../../../src/runtime/plan/endpoint.js";
import type { CallScope } from "../../../src/runtime/types.js";
import { endpoint, field, READ, type Script, type Setup, scopeOf, start } from "../http/harness.js";

const RENAME = endpoint("POST /items/{id}", {
  id: "rename",
  fields: { id: field("path", "id"), name: field("body", "name") },
});
const VALUES = { id: "private-id", name: "private-name" };
const TRACE_ID = "1".repeat(32);
const CONTEXT = { traceparent: `00-${TRACE_ID}-${"2".repeat(16)}-01`, tracestate: "a=1" };

async function observed(script?: Script, setup?: Setup) {
  const api = await start(script, setup);
  const call = (target: Endpoint, values: Values = {}, more?: Partial<CallScope>) => {
    const scope = scopeOf(more);
    return api.observer
      .call(scope, values, () => api.send(target, values, scope))
      .catch((failure) => failure.report);
  };
  return { ...api, call, entries: () => api.logs.map((line) => JSON.parse(line)) };
}

function auditFile() {
  const folder = mkdtempSync(join(tmpdir(), "intentgen-audit-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = join(folder, "audit.jsonl");
  return { folder, path, read: () => readFileSync(path, "utf8") };
}

describe("logs", () => {
  test("have a line for each call, with its ID and no values", async () => {
    const { call, entries, logs } = await observed([
      { status: 503 },
      { json: 1 },
      { status: 404, json: "no private-id" },
    ]);
    await call(READ, {}, { id: "one" });
    await call(RENAME, VALUES, { id: "two" });
    expect(entries()).toMatchObject([
      { level: "info", callId: "one", tool: "tool", caller: "local", retries: 1, ms: expect.any(Number) },
      { level: "warn", callId: "two", errorCategory: "not_found", status: 404, outcome: "not_applied" },
    ]);
    expect(logs.join()).not.toContain("private");
  });

  test("show each request at debug, and values only on request", async () => {
    const plain = await observed([{ json: "private" }], { variables: { LOG_LEVEL: "debug" } });
    await plain.call(RENAME, VALUES);
    expect(plain.entries()[0]).toMatchObject({
      message: "request",
      callId: expect.any(String),
      path: "/items/{id}",
      status: 200,
    });
    expect(plain.logs.join()).not.toContain("private");

    const full = await observed([{ json: "said" }], {
      variables: { LOG_LEVEL: "debug", LOG_VALUES: "true" },
    });
    await full.call(RENAME, VALUES);
    expect(full.entries()).toMatchObject([
      { request: { body: { name: VALUES.name } }, answer: "said" },
      { arguments: VALUES },
    ]);
  });

  test("can be silent, and keep any text on its line", async () => {
    const silent = await observed([{ status: 400 }], { variables: { LOG_LEVEL: "silent" } });
    await silent.call(READ);
    expect(silent.logs).toEqual([]);
    const { call, logs } = await observed();
    await call(READ, {}, { tool: "a\nb\u001b[2J\u009b" });
    expect(logs).toEqual([expect.stringMatching(/^[ -~]+$/)]);
  });
});

describe("the audit file", () => {
  test("gains a line for each write, with its caller and outcome", async () => {
    const { path, read } = auditFile();
    writeFileSync(path, '{"earlier":true}\n');
    const { call } = await observed([{ json: 1 }, { status: 201 }, { status: 409 }, "reset"], {
      variables: { AUDIT_FILE: path },
    });
    await call(READ);
    for (const id of ["ada", "bob", "cy"]) await call(RENAME, VALUES, { caller: { id } });
    expect(
      read()
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { earlier: true },
      {
        caller: "ada",
        callId: expect.any(String),
        tool: "tool",
        operation: "rename",
        outcome: "applied",
        status: 201,
      },
      { caller: "bob", outcome: "not_applied", status: 409 },
      { caller: "cy", outcome: "unknown" },
    ]);
    expect(read()).not.toContain("private");
  });

  test("stops the start where it cannot be written, but fails no write that has been made", async () => {
    const { folder, path } = auditFile();
    await expect(observed(undefined, { variables: { AUDIT_FILE: folder } })).rejects.toThrow("T_AUDIT_FILE");
    const { call, entries } = await observed(undefined, { variables: { AUDIT_FILE: path } });
    rmSync(folder, { recursive: true });
    expect(await call(RENAME, VALUES)).toMatchObject({ status: 200 });
    expect(entries()[0]).toMatchObject({ level: "error", operation: "rename", outcome: "applied" });
  });
});

test("without an SDK, a well-formed trace context is passed on as it is", async () => {
  const { call, seen } = await observed();
  await call(READ, {}, { trace: CONTEXT });
  await call(READ, {}, { trace: { traceparent: "00-bad\r\nx: y" } });
  expect(seen[0]?.headers).toMatchObject(CONTEXT);
  expect(seen[1]?.headers).not.toHaveProperty("traceparent");
});

describe("with an SDK", () => {
  function recordSpans() {
    const exporter = new InMemorySpanExporter();
    context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
    trace.setGlobalTracerProvider(
      new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }),
    );
    onTestFinished(() => {
      trace.disable();
      context.disable();
    });
    return () => exporter.getFinishedSpans();
  }

  test("each attempt is a child of its call, which continues the client's trace", async () => {
    const spans = recordSpans();
    const { call, seen } = await observed([{ status: 503 }, { json: 1 }]);
    await call(READ, {}, { trace: CONTEXT });
    const parentSpanContext = { spanId: spans()[2]?.spanContext().spanId };
    expect(spans()).toMatchObject([
      {
        name: "GET /items",
        kind: SpanKind.CLIENT,
        parentSpanContext,
        status: { code: SpanStatusCode.ERROR },
      },
      { name: "GET /items", parentSpanContext, attributes: { "http.response.status_code": 200 } },
      {
        name: "tools/call tool",
        kind: SpanKind.SERVER,
        parentSpanContext: { traceId: TRACE_ID, spanId: "2".repeat(16) },
      },
    ]);
    const traceparent = `00-${TRACE_ID}-${spans()[1]?.spanContext().spanId}-01`;
    expect(seen[1]?.headers).toMatchObject({ ...CONTEXT, traceparent });
  });

  test.each(["the server's", "the caller's"])(
    "%s planted secret is in no result, log, span or audit line",
    async (whose) => {
      const spans = recordSpans();
      const { path, read } = auditFile();
      const secret = "planted/secret+1";
      const { call, logs, seen } = await observed(
        ({ url, headers, number }) => ({ status: [200, 401, 500][number - 1], json: { url, headers } }),
        {
          credentials: {
            query: { type: "apiKey", in: "query", name: "key", variable: "KEY" },
            basic: { type: "http", scheme: "basic", variable: "LOGIN" },
          },
          variables: {
            ...(whose === "the server's" && { KEY: secret, LOGIN_USERNAME: "ada", LOGIN_PASSWORD: secret }),
            AUDIT_FILE: path,
            LOG_LEVEL: "debug",
            LOG_VALUES: "true",
          },
        },
      );
      const caller = { id: "ada", credential: whose === "the caller's" ? async () => secret : undefined };
      const results = [];
      for (let round = 0; round < 3; round++) {
        results.push(
          await call(
            { ...RENAME, security: [{ query: [], basic: [] }] },
            { id: secret, name: secret },
            { caller },
          ),
        );
      }

      const basic = seen[0]?.headers.authorization?.slice("Basic ".length) ?? "";
      const recorded = spans().map(({ name, attributes, events, status }) => ({
        name,
        attributes,
        events,
        status,
      }));
      expect([seen.length, logs.length, recorded.length, read().split("\n").length - 1]).toEqual([
        3, 6, 6, 3,
      ]);
      expect(atob(basic)).toContain(secret);
      const everything = JSON.stringify([results, logs, recorded, read()]);
      expect(everything).not.toContain("planted");
      expect(everything).not.toContain(basic.slice(-14));
    },
  );
});

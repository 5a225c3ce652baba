import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { endpoint, field, READ, scopeOf, start, WRITE } from "./harness.js";

const typed = (type: string, body: string | Buffer, more = {}) => ({
  headers: { "content-type": type, ...more },
  body,
});
const packed = (encoding: string, body: string | Buffer) =>
  typed("application/json", body, { "content-encoding": encoding });
const PNG = Buffer.from("89504e470d0a1a0a0000", "hex");
const JSON_TEXT = '{"a":"Zoë"}';
const DATA = { a: "Zoë" };
const once = { variables: { MAX_RETRIES: "0" } };

describe("any response is read", () => {
  test.each([
    ["empty JSON", typed("application/json", " "), undefined],
    ["JSON labelled as HTML", typed("text/html", JSON_TEXT), DATA],
    ["JSON labelled as an image", typed("image/png", JSON_TEXT), DATA],
    ["JSON without a label", { body: JSON_TEXT }, DATA],
    ["JSON behind a BOM", typed("application/json", `\ufeff${JSON_TEXT}`), DATA],
    ["a word labelled as JSON", typed("application/json", "OK"), "OK"],
    ["text that starts like JSON", typed("text/plain", "[info] up"), "[info] up"],
    ["digits as text", typed("text/plain", "007"), "007"],
    ["XML", typed("application/xml", "<a>1</a>"), "<a>1</a>"],
    ["HTML where nothing is promised", typed("text/html", "<p>Hi</p>"), "<p>Hi</p>"],
    ["NDJSON", typed("application/x-ndjson", '{"a":1}\r\n\n{"a":2}\n'), [{ a: 1 }, { a: 2 }]],
    ["NDJSON labelled as JSON", typed("application/json", '{"a":1}\n{"a":2}'), [{ a: 1 }, { a: 2 }]],
    [
      "events",
      typed("text/event-stream", 'event: up\ndata: {"a":1}\n\n: hi\ndata: b'),
      [{ event: "up", data: { a: 1 } }, { data: "b" }],
    ],
    ["Latin-1", typed("text/csv; charset=iso-8859-1", Buffer.from("Zoë", "latin1")), "Zoë"],
    ["windows-1252 without a label", typed("text/plain", Buffer.from([0x80, 0x35])), "€5"],
    ["Shift JIS", typed('text/plain; charset="Shift_JIS"', Buffer.from("93fa967b", "hex")), "日本"],
    ["UTF-16", typed("application/json", Buffer.from(`\ufeff${JSON_TEXT}`, "utf16le")), DATA],
    ["UTF-8 labelled as Latin-1", typed("application/json; charset=iso-8859-1", JSON_TEXT), DATA],
    ["gzip", packed("gzip", gzipSync(JSON_TEXT)), DATA],
    ["brotli", packed("br", brotliCompressSync(JSON_TEXT)), DATA],
    ["deflate", packed("deflate", deflateSync(JSON_TEXT)), DATA],
    ["raw deflate", packed("deflate", deflateRawSync(JSON_TEXT)), DATA],
    ["two encodings", packed("gzip, br", brotliCompressSync(gzipSync(JSON_TEXT))), DATA],
    ["plain, labelled as gzip", packed("gzip", JSON_TEXT), DATA],
    ["gzip without a label", typed("application/json", gzipSync(JSON_TEXT)), DATA],
  ])("%s", async (_, answer, data) => {
    const { send } = await start([answer]);
    expect(await send(READ)).toMatchObject({ status: 200, data });
  });

  test.each([
    [typed("application/octet-stream", PNG), { mediaType: "image/png" }],
    [typed("application/json", PNG), { mediaType: "image/png" }],
    [typed("application/x-thing", Buffer.from([0, 255])), { mediaType: "application/x-thing" }],
    [
      typed("application/pdf", "%PDF-1.4", {
        "content-disposition": "attachment; filename*=UTF-8''..%2FZo%C3%AB.pdf",
      }),
      { mediaType: "application/pdf", name: "Zoë.pdf" },
    ],
  ])("file %#", async (answer, file) => {
    const { send } = await start([answer]);
    expect((await send(READ)).file).toEqual({ ...file, base64: Buffer.from(answer.body).toString("base64") });
  });

  test("an event stream that stays open gives its events so far", async () => {
    const { send } = await start(
      (_, response) =>
        void response.writeHead(200, { "content-type": "text/event-stream" }).write("data: 1\n\ndata: 2"),
      { variables: { STREAM_MS: "50" } },
    );
    const scope = scopeOf();
    expect((await send(READ, {}, scope)).data).toEqual([{ data: 1 }]);
    expect(scope.warnings).toEqual([expect.stringContaining("still open")]);
  });

  test.each([
    ["broken JSON", typed("application/json", '{"a":'), "transient"],
    ["damaged gzip", packed("gzip", gzipSync(JSON_TEXT).subarray(0, 15)), "transient"],
    ["a sign-in page", typed("text/html", "<html><title>Sign in</title></html>"), "auth"],
    ["a web page", typed("text/html", "<!DOCTYPE html><h1>Welcome</h1>"), "internal"],
  ])("%s is a failure, which leaves a write in doubt", async (_, answer, errorCategory) => {
    const { fail } = await start([answer], once);
    const responseTypes = ["application/json"];
    expect(await fail({ ...READ, responseTypes })).toMatchObject({ errorCategory, outcome: "not_applied" });
    expect(await fail({ ...WRITE, responseTypes })).toMatchObject({
      errorCategory,
      outcome: "unknown",
      isRetryable: false,
    });
  });
});

describe("the size limit", () => {
  const variables = { MAX_RESPONSE_BYTES: "10000" };

  test("stops an endless body", async () => {
    let isClosed = false;
    const { fail, seen } = await start(
      (_, response) => {
        const pour = () => response.write("x".repeat(100_000));
        response.on("drain", pour).on("close", () => (isClosed = true));
        pour();
        return undefined;
      },
      { variables },
    );
    expect((await fail(READ)).suggestion).toContain("T_MAX_RESPONSE_BYTES");
    await vi.waitFor(() => expect(isClosed).toBe(true));
    expect(seen).toHaveLength(1);
  });

  test("believes a stated length, and counts unpacked bytes", async () => {
    const stated = await start(
      (_, response) => void response.writeHead(200, { "content-length": 20_000 }).write("x"),
      { variables },
    );
    expect(await stated.fail(WRITE)).toMatchObject({
      message: expect.stringContaining("too large"),
      outcome: "unknown",
    });
    const bomb = await start([packed("gzip", gzipSync(Buffer.alloc(1_000_000)))], { variables });
    expect((await bomb.fail(READ)).message).toContain("too large");
  });
});

describe("refusals", () => {
  test.each([
    [400, "validation", false, "not_applied"],
    [401, "auth", false, "not_applied"],
    [402, "business", false, "not_applied"],
    [403, "permission", false, "not_applied"],
    [410, "not_found", false, "not_applied"],
    [409, "conflict", false, "not_applied"],
    [429, "rate_limit", true, "not_applied"],
    [500, "transient", true, "unknown"],
    [501, "internal", false, "unknown"],
    [504, "timeout", true, "unknown"],
  ])("%i is %s", async (status, errorCategory, isRetryable, outcome) => {
    const { fail } = await start([{ status }], once);
    const common = { errorCategory, refusal: { status }, suggestion: expect.any(String) };
    expect(await fail(READ)).toMatchObject({
      ...common,
      isRetryable,
      outcome: "not_applied",
      attempted: "GET /items",
    });
    expect(await fail(WRITE)).toMatchObject({
      ...common,
      isRetryable: isRetryable && outcome !== "unknown",
      outcome,
    });
  });

  test.each([
    [
      { json: { error: { message: "No such plan", code: "missing", stack: null } } },
      "No such plan; code: missing.",
      ["missing"],
    ],
    [
      { json: { errors: { title: ["is blank"], status: ["is odd"] } } },
      "title: is blank; status: is odd.",
      [],
    ],
    [{ json: { Fehler: "kaputt", status: 400, trace: "at a.b" } }, "Fehler: kaputt.", ["400"]],
    [{ json: ["a is bad", "b too"] }, "a is bad, b too.", []],
    [typed("text/plain", "Bad\n zone"), "Bad zone.", []],
    [
      typed("application/xml", "<Error><Code>NoKey</Code><Message>a &amp; b</Message></Error>"),
      "NoKey; a & b.",
      ["NoKey"],
    ],
    [
      typed("text/html", "<title>Oops</title><style>p{}</style><h1>Oops</h1><p>Not <b>now</b></p>"),
      "Oops; Not now.",
      [],
    ],
    [typed("application/json", '{"message":"cut sho'), '{"message":"cut sho.', []],
  ])("carry the API's own words, case %#", async (answer, words, codes) => {
    const { fail } = await start([{ status: 400, ...answer }]);
    expect(await fail(READ)).toMatchObject({
      message: `The API answered 400 Bad Request: ${words}`,
      refusal: { codes },
    });
  });

  test("a complaint about a field names its argument", async () => {
    const errors = [
      { source: { pointer: "/e-mail" }, detail: "is taken" },
      { loc: ["body", "age"], msg: "too low" },
    ];
    const { fail } = await start([{ status: 422, json: { errors } }]);
    const fields = { e_mail: field("body", "e-mail"), age: field("body", "age") };
    expect((await fail(endpoint("POST /a", { fields }))).issues).toEqual([
      { argument: "e_mail", problem: "is taken" },
      { argument: "age", problem: "too low" },
    ]);
  });

  test("a long explanation is cut", async () => {
    const { fail } = await start([{ status: 400, body: "word ".repeat(100_000) }]);
    expect((await fail(READ)).message.length).toBeLessThan(1300);
  });

  test.each([
    [{ ok: false, error: "channel_not_found" }, "not_found", "not_applied"],
    [{ ok: false, error: "invalid_auth" }, "auth", "not_applied"],
    [{ ok: false, error: "missing_scope", needed: "chat" }, "permission", "not_applied"],
    [{ ok: false, error: "is_archived" }, "business", "not_applied"],
    [{ ok: false, error: "fatal_error" }, "transient", "unknown"],
    [{ success: false, message: "1 of 2", created: [1], failed: [2] }, "business", "unknown"],
    [{ status: "error", message: "Name is required" }, "validation", "not_applied"],
    [{ error: { code: 404, message: "gone" } }, "not_found", "not_applied"],
    [{ data: null, errors: [{ message: "Access denied" }] }, "permission", "not_applied"],
    [
      { jsonrpc: "2.0", id: 1, error: { code: -32602, message: "Invalid params" } },
      "validation",
      "not_applied",
    ],
  ])("a 200 with %j is a failure", async (json, errorCategory, outcome) => {
    const { fail } = await start([{ json }], once);
    expect(await fail(WRITE)).toMatchObject({ errorCategory, outcome, refusal: { status: 200 } });
    expect(await fail(READ)).toMatchObject({ errorCategory, outcome: "not_applied" });
  });

  test.each([
    { status: "failed", error: "disk full" },
    { id: 7, status: "error", success: false },
    { job_id: 7, success: false, started_at: "2020-01-01" },
    { name: "build", status: "error" },
    { valid: false, errors: ["no title"] },
    { data: { a: 1 }, errors: [{ message: "b is hidden" }] },
    { error: null, errors: [], errcode: 0 },
    { errors: 3 },
    { ok: true, error: "minor" },
  ])("reading %j is a success", async (json) => {
    const { send } = await start([{ json }]);
    expect((await send(READ)).data).toEqual(json);
  });
});

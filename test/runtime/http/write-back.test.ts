import { describe, expect, test } from "vitest";
import { chooseIfMatch } from "../../../src/runtime/http/etag.js";
import { createMemoryStore } from "../../../src/runtime/store/memory.js";
import { Reply } from "../../support/api.js";
import { startRuntime } from "../../support/runtime.js";
import { clientFor, endpoint, field, flakyStore, READ, scopeOf, start, WRITE } from "./harness.js";

describe("[redacted]", () => {
  const SECRET = "sk-made-up-4242";
  const setup = {
    credentials: { token: { type: "http", scheme: "bearer", variable: "TOKEN" } },
    variables: { TOKEN: SECRET },
  } as const;
  const script = ({ method }) => ({ json: method === "GET" ? { url: `https://a.test/?key=${SECRET}` } : {} });
  const writeIn = (place, mediaType = "application/json") =>
    endpoint("POST /items", {
      fields: { url: field(place, "url") },
      ...(place === "body" && { body: { mediaType } }),
    });

  test.each([
    ["JSON", writeIn("body")],
    ["a form", writeIn("body", "application/x-www-form-urlencoded")],
    ["the query", writeIn("query")],
    ["a header", writeIn("header")],
  ])("that was read is not written back in %s", async (_, write) => {
    const { send, fail, seen } = await start(script, setup);
    const { data } = await send(READ);
    expect(await fail(write, data)).toMatchObject({ errorCategory: "validation", outcome: "not_applied" });
    expect(seen).toHaveLength(1);
  });

  test("may be written by a caller who has seen no redaction, and searched for by any", async () => {
    const { send, seen } = await start(script, setup);
    await send(READ, {}, scopeOf({ caller: { id: "other" } }));
    await send(writeIn("body"), { url: "[redacted]" });
    await send(READ);
    await send({ ...READ, fields: { q: field("query", "q") } }, { q: "[redacted]" });
    expect(seen).toHaveLength(4);
  });

  test("is refused by another replica, and while the store is down", async () => {
    const store = createMemoryStore();
    const { send, url } = await start(script, { ...setup, store });
    const { data } = await send(READ);
    for (const other of [store, flakyStore(() => true)])
      expect((await clientFor(url, { store: other }).fail(writeIn("body"), data)).message).toContain(
        "[redacted]",
      );
  });
});

describe("If-Match", () => {
  const declared = { ...WRITE, fields: { version: field("header", "If-Match") } };

  test.each([
    ['"a"', {}, WRITE, '"a"'],
    ['W/"a"', {}, WRITE, undefined],
    ['W/"a"', {}, declared, 'W/"a"'],
    ['W/"a"', { "@odata.etag": 'W/"a"' }, WRITE, 'W/"a"'],
  ])("after the ETag %s and the body %j, case %#", async (etag, json, write, expected) => {
    const { send, seen } = await start([{ json, headers: { etag } }]);
    await send(write, {}, scopeOf(), { ifMatch: chooseIfMatch(await send(READ), write) });
    expect(seen[1].headers["if-match"]).toBe(expected);
  });

  test("an argument wins", async () => {
    const { send, seen } = await start();
    await send(declared, { version: "*" }, scopeOf(), { ifMatch: '"a"' });
    expect(seen[0].headers["if-match"]).toBe("*");
  });
});

test("the repeatability headers go as a pair, the same on each attempt, though the spec requires them", async () => {
  const header = (name: string) => ({ name, in: "header", required: true, schema: { type: "string" } });
  const parameters = [header("Repeatability-Request-ID"), header("Repeatability-First-Sent")];
  const { call, api } = await startRuntime({
    spec: { paths: { "/calls": { post: { operationId: "dial", parameters, responses: {} } } } },
    manifest: { tools: { dial: { usecase: "Start a call.", operation: "dial" } } },
    variables: { RETRY_DELAY_MS: "1" },
    answer: () => (api.requests.length === 1 ? new Reply(502) : {}),
  });
  await call("dial");
  const [first, second] = api.requests.map(({ headers }) => [
    headers["repeatability-request-id"],
    headers["repeatability-first-sent"],
  ]);
  expect(first).toEqual([
    expect.stringMatching(/^[\da-f-]{36}$/),
    expect.stringMatching(/^\w{3}, \d\d .* GMT$/),
  ]);
  expect(second).toEqual(first);
});

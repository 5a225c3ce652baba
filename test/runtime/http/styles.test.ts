import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { WireRequest } from "../../../src/runtime/http/wire/wire.js";
import type { Endpoint, Field, Values } from "../../../src/runtime/plan/endpoint.js";
import { clientFor, endpoint, field } from "./harness.js";

/** What would go on the wire. */
function recorder(baseUrl = "http://127.0.0.1", variables = {}) {
  let last: WireRequest;
  const wire = async (request: WireRequest) => {
    last = request;
    return { status: 204, headers: {}, body: Buffer.alloc(0) };
  };
  const { send, fail } = clientFor(baseUrl, { wire, variables });
  return { fail, sent: (target: Endpoint, values: Values) => send(target, values).then(() => last) };
}

const withColor = (place: Field["in"], more: Partial<Field> = {}) =>
  endpoint(place === "path" ? "GET /a/{color}" : "GET /a", {
    fields: { color: field(place, "color", more) },
  });

const LIST = ["blue", "black"];
const OBJECT = { R: 100, G: 200 };

describe("OpenAPI's table of styles", () => {
  test.each([
    ["path", "matrix", false, "/a/;color=blue", "/a/;color=blue,black", "/a/;color=R,100,G,200"],
    ["path", "matrix", true, "/a/;color=blue", "/a/;color=blue;color=black", "/a/;R=100;G=200"],
    ["path", "label", false, "/a/.blue", "/a/.blue,black", "/a/.R,100,G,200"],
    ["path", "label", true, "/a/.blue", "/a/.blue.black", "/a/.R=100.G=200"],
    ["path", "simple", false, "/a/blue", "/a/blue,black", "/a/R,100,G,200"],
    ["path", "simple", true, "/a/blue", "/a/blue,black", "/a/R=100,G=200"],
    ["query", "form", false, "/a?color=blue", "/a?color=blue,black", "/a?color=R,100,G,200"],
    ["query", "form", true, "/a?color=blue", "/a?color=blue&color=black", "/a?R=100&G=200"],
    [
      "query",
      "spaceDelimited",
      false,
      "/a?color=blue",
      "/a?color=blue%20black",
      "/a?color=R%20100%20G%20200",
    ],
    ["query", "pipeDelimited", false, "/a?color=blue", "/a?color=blue%7Cblack", "/a?color=R%7C100%7CG%7C200"],
    ["query", "tabDelimited", false, "/a?color=blue", "/a?color=blue%09black", "/a?color=R%09100%09G%09200"],
  ] as const)("%s %s, explode %s", async (place, style, explode, ...expected) => {
    const { sent } = recorder();
    const targets = [];
    for (const color of ["blue", LIST, OBJECT])
      targets.push((await sent(withColor(place, { style, explode }), { color })).target);
    expect(targets).toEqual(expected);
  });

  test.each([
    ["header", {}, LIST, { color: "blue,black" }],
    ["header", { explode: true }, OBJECT, { color: "R=100,G=200" }],
    ["header", { mediaType: "application/json" }, { path: "/é" }, { color: '{"path":"/\\u00e9"}' }],
    ["cookie", {}, "a b;c", { cookie: "color=a%20b%3Bc" }],
    ["cookie", { explode: false }, LIST, { cookie: "color=blue,black" }],
    ["cookie", { style: "cookie" }, OBJECT, { cookie: "R=100; G=200" }],
  ] as const)("%s %j", async (place, how, color, headers) => {
    expect((await recorder().sent(withColor(place, how), { color })).headers).toMatchObject(headers);
  });

  test.each([
    ["query", { style: "deepObject" }, [{ sku: "a" }], "color%5B0%5D%5Bsku%5D=a"],
    ["query", { allowReserved: true }, "a/b:c&d=e#f+%2F", "color=a/b:c%26d=e%23f%2B%2F"],
    ["query", {}, 1e21, "color=1000000000000000000000"],
    ["query", {}, 9007199254740993n, "color=9007199254740993"],
    ["query", {}, "\ud800", "color=%EF%BF%BD"],
    [
      "querystring",
      { mediaType: "application/x-www-form-urlencoded" },
      { a: "1 2", b: LIST },
      "a=1%202&b=blue&b=black",
    ],
    ["querystring", { mediaType: "application/json" }, { a: 1 }, "%7B%22a%22%3A1%7D"],
  ] as const)("%s %j, case %#", async (place, how, color, query) => {
    expect((await recorder().sent(withColor(place, how), { color })).target).toBe(`/a?${query}`);
  });
});

describe("a value stays in its place", () => {
  test.each(["", ".", "..", "../admin", "a/../b", "a\\..\\b", "..;x", null, []])(
    "path value %j is refused",
    async (color) => {
      expect(await recorder().fail(withColor("path"), { color })).toMatchObject({
        errorCategory: "validation",
        issues: [{ argument: "color" }],
      });
    },
  );

  test("dots that only add up to a dot segment are refused too", async () => {
    const { fail } = recorder();
    const fields = { a: field("path", "a"), b: field("path", "b") };
    await fail(endpoint("GET /x/{a}{b}", { fields }), { a: ".", b: "." });
    await fail(withColor("path", { style: "label" }), { color: "." });
    await fail(withColor("path", { allowReserved: true }), { color: "%2e%2E" });
  });

  test("only a catch-all parameter takes several segments", async () => {
    const { sent, fail } = recorder();
    const greedy = endpoint("GET /v1/{+name}", {
      fields: { name: field("path", "+name", { allowReserved: true, isMultiSegment: true }) },
    });
    expect((await sent(greedy, { name: "projects/a b?" })).target).toBe("/v1/projects/a%20b%3F");
    expect((await sent(withColor("path", { allowReserved: true }), { color: "a/b:c" })).target).toBe(
      "/a/a%2Fb:c",
    );
    await fail(greedy, { name: "a/../b" });
    await fail(greedy, { name: "a//b" });
  });

  test("a value that looks like a placeholder is not filled again", async () => {
    const fields = { a: field("path", "a"), b: field("path", "b") };
    const { target } = await recorder().sent(endpoint("GET /{a}/{b}", { fields }), { a: "{b}", b: "$&" });
    expect(target).toBe("/%7Bb%7D/%24%26");
  });

  test.each(["a\r\nX-Admin: 1", "a\nb", "a\0"])("header value %j is refused", async (color) => {
    expect(await recorder().fail(withColor("header"), { color })).toMatchObject({
      errorCategory: "validation",
    });
  });

  test("an unescaped cookie cannot add another", async () => {
    await recorder().fail(withColor("cookie", { style: "cookie" }), { color: "a; admin=1" });
  });

  test("an exploded object cannot repeat another parameter", async () => {
    const fields = { owner: field("query", "owner"), filter: field("query", "filter") };
    const failure = await recorder().fail(endpoint("GET /a", { fields }), {
      owner: "me",
      filter: { owner: "you" },
    });
    expect(failure.message).toBe("filter repeats the parameter owner.");
  });

  test("no argument frames the request", async () => {
    const fields = { host: field("header", "Host"), length: field("header", "Content-Length") };
    const { headers } = await recorder().sent(endpoint("GET /a", { fields }), {
      host: "elsewhere",
      length: 9,
    });
    expect(Object.keys(headers)).toEqual(["user-agent", "accept"]);
  });

  test("a path's own query stays, and its fragment goes", async () => {
    const fields = { id: field("path", "id"), q: field("query", "q") };
    const { target } = await recorder().sent(endpoint("GET /ü/{id}?acl&v=2#x", { fields }), {
      id: 1,
      q: "a",
    });
    expect(target).toBe("/%C3%BC/1?acl&v=2&q=a");
  });
});

describe("the base URL", () => {
  test.each([
    ["http://127.0.0.1:1/v1/", undefined, undefined, "http://127.0.0.1:1/v1/a"],
    ["http://127.0.0.1:1/v1", undefined, "http://127.0.0.1:3/up", "http://127.0.0.1:3/up/a"],
    ["http://127.0.0.1:1/v1", undefined, "/v2", "http://127.0.0.1:1/v2/a"],
    ["http://127.0.0.1:1/v1", "http://127.0.0.1:2", undefined, "http://127.0.0.1:2/v1/a"],
    ["http://127.0.0.1:1/v1", "http://127.0.0.1:2/", undefined, "http://127.0.0.1:2/a"],
    ["http://127.0.0.1:1/v1", "http://127.0.0.1:2/test/", undefined, "http://127.0.0.1:2/test/a"],
    ["http://127.0.0.1:1/v1", "http://127.0.0.1:2", "http://127.0.0.1:3/up", "http://127.0.0.1:2/up/a"],
    ["/api/v1", "http://127.0.0.1:2", undefined, "http://127.0.0.1:2/api/v1/a"],
  ])("spec %s, variable %s, operation %s", async (spec, variable, baseUrl, expected) => {
    const { origin, target } = await recorder(spec, { BASE_URL: variable }).sent(
      endpoint("GET /a", { baseUrl }),
      {},
    );
    expect(origin + target).toBe(expected);
  });

  test.each(["", "/api", "https://{tenant}.example/v1"])(
    "a call names the variable where the spec has %j",
    async (spec) => {
      expect((await recorder(spec).fail(endpoint("GET /a"))).suggestion).toContain("T_BASE_URL");
    },
  );

  test.each([
    "localhost:80",
    "ftp://127.0.0.1",
    "http://me:hunter22@127.0.0.1",
    "http://127.0.0.1/?key=hunter22",
  ])("%s stops the start, unrepeated", (url) =>
    expect(() => recorder("", { BASE_URL: url })).toThrow(/^T_BASE_URL (?!.*hunter22)/),
  );
});

describe("what is serialised decodes to the same value", () => {
  const text = fc.string({
    unit: fc.oneof(
      fc.constantFrom(..."&=+%,;/?#[] .|\"'\r\n"),
      fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
    ),
  });
  const list = fc.array(text, { minLength: 1 });
  const record = fc.dictionary(text.filter(Boolean), text, { minKeys: 1, noNullPrototype: true });
  const check = <T>(values: fc.Arbitrary<T>, holds: (value: T) => Promise<void>) =>
    fc.assert(fc.asyncProperty(values, holds), { seed: 7, numRuns: 150 });
  const queryOf = ({ target }: WireRequest) => new URL(target, "http://127.0.0.1").searchParams;
  const posting = (mediaType: string, more: Partial<Field> = {}) =>
    endpoint("POST /a", { body: { mediaType }, fields: { color: field("body", "color", more) } });
  const formOf = ({ body, headers }: WireRequest) => new Response(body, { headers }).formData();

  test("in a query", async () => {
    const { sent } = recorder();
    await check(list, async (color) => {
      expect(queryOf(await sent(withColor("query"), { color })).getAll("color")).toEqual(color);
      const { target } = await sent(withColor("query", { explode: false }), { color });
      expect(target.slice("/a?color=".length).split(",").map(decodeURIComponent)).toEqual(color);
    });
    await check(record, async (color) => {
      expect([...queryOf(await sent(withColor("query"), { color }))]).toEqual(Object.entries(color));
      const deep = queryOf(await sent(withColor("query", { style: "deepObject" }), { color }));
      expect([...deep]).toEqual(Object.entries(color).map(([key, value]) => [`color[${key}]`, value]));
    });
  });

  test("in a path, which keeps its route", async () => {
    const { sent } = recorder();
    const isSendable = (value: string) => value !== "" && !/(^|[/\\])\.\.?($|[/\\;])/.test(value);
    await check(text.filter(isSendable), async (color) => {
      const { pathname } = new URL((await sent(withColor("path"), { color })).target, "http://127.0.0.1");
      expect(pathname.split("/").map(decodeURIComponent)).toEqual(["", "a", color]);
    });
  });

  test("in a cookie", async () => {
    const { sent } = recorder();
    await check(text, async (color) => {
      const cookie = (await sent(withColor("cookie"), { color })).headers.cookie ?? "";
      expect(cookie.split(/[;=]/).map(decodeURIComponent)).toEqual(["color", color]);
    });
  });

  test("as JSON, in a body, a query and a header", async () => {
    const { sent } = recorder();
    const how = { mediaType: "application/json" };
    await check(fc.jsonValue({ stringUnit: "binary" }), async (value) => {
      const color = JSON.parse(JSON.stringify([value]));
      expect(JSON.parse(String((await sent(posting("application/json"), { color })).body))).toEqual({
        color,
      });
      expect(JSON.parse(queryOf(await sent(withColor("query", how), { color })).get("color") ?? "")).toEqual(
        color,
      );
      expect(JSON.parse((await sent(withColor("header", how), { color })).headers.color ?? "")).toEqual(
        color,
      );
    });
  });

  test.each(["application/x-www-form-urlencoded", "multipart/form-data"])("in %s", async (mediaType) => {
    const { sent } = recorder();
    await check(list, async (color) => {
      expect((await formOf(await sent(posting(mediaType), { color }))).getAll("color")).toEqual(color);
    });
  });

  test("as a file", async () => {
    const { sent } = recorder();
    const upload = posting("multipart/form-data", { schema: { type: "string", format: "binary" } });
    await check(fc.uint8Array({ size: "medium" }), async (bytes) => {
      const form = await formOf(
        await sent(upload, { color: `data:;base64,${Buffer.from(bytes).toString("base64")}` }),
      );
      expect(new Uint8Array(await (form.get("color") as File).arrayBuffer())).toEqual(bytes);
    });
  });
});

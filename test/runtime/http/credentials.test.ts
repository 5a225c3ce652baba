import { describe, expect, test } from "vitest";
import { listConnectionVariables } from "../../../src/runtime/http/variables.js";
import type { Credential, Requirement } from "../../../src/runtime/plan/endpoint.js";
import { endpoint, field, listen, READ, scopeOf, start, WRITE } from "./harness.js";

const KEY = "k3y/with+odd=1";
const credentials = {
  header: { type: "apiKey", in: "header", name: "X-Key", prefix: "token ", variable: "KEY" },
  query: { type: "apiKey", in: "query", name: "key", variable: "KEY" },
  cookie: { type: "apiKey", in: "cookie", name: "sid", variable: "KEY" },
  body: { type: "parameter", in: "body", name: "token", variable: "KEY" },
  path: { type: "parameter", in: "path", name: "token", variable: "KEY" },
  bearer: { type: "http", scheme: "bearer", variable: "TOKEN" },
  basic: { type: "http", scheme: "Basic", variable: "LOGIN" },
  oauth: { type: "oauth2", clientCredentials: true, tokenUrl: "/token", variable: "OAUTH" },
  tls: { type: "mutualTLS", variable: "TLS" },
} satisfies Record<string, Credential>;

const all = (...schemes: string[]): Requirement => Object.fromEntries(schemes.map((scheme) => [scheme, []]));
const needing = (...security: Requirement[]) => ({ ...READ, security });
const withKey = { credentials, variables: { KEY } };

describe("credentials", () => {
  test("go in every place, and replace an argument of their name", async () => {
    const { send, client, seen } = await start(undefined, withKey);
    const target = endpoint("POST /bot{token}/send", {
      security: [all("header", "query", "cookie", "body", "path")],
      body: { mediaType: "application/x-www-form-urlencoded" },
      fields: { key: field("query", "key"), theme: field("cookie", "theme") },
    });
    const values = { key: "the model's", theme: "dark" };
    const answer = await send(target, values);
    const encoded = encodeURIComponent(KEY);
    expect(seen[0]).toMatchObject({
      url: `/bot${encoded}/send?key=${encoded}`,
      headers: { "x-key": `token ${KEY}`, cookie: `theme=dark; sid=${KEY}` },
      body: Buffer.from(`token=${encoded}`),
    });
    expect(JSON.stringify([answer, await client.preview(target, values)])).not.toContain("k3y");
  });

  test.each([
    [{ TOKEN: " abc123\n" }, "bearer", "Bearer abc123"],
    [{ TOKEN: "Bearer abc123" }, "bearer", "Bearer abc123"],
    [{ OAUTH: "ready" }, "oauth", "Bearer ready"],
    [
      { LOGIN_USERNAME: "zoë", LOGIN_PASSWORD: "a:b " },
      "basic",
      `Basic ${Buffer.from("zoë:a:b ").toString("base64")}`,
    ],
    [{ LOGIN_USERNAME: "key", LOGIN_PASSWORD: "" }, "basic", `Basic ${btoa("key:")}`],
  ])("%j", async (variables, scheme, authorization) => {
    const { send, seen } = await start(undefined, { credentials, variables });
    await send(needing(all(scheme)));
    await send(READ);
    expect(seen.map(({ headers }) => headers.authorization)).toEqual([authorization, undefined]);
  });

  test("the first alternative that is whole is used, before going without", async () => {
    const { send, seen } = await start(undefined, withKey);
    await send(needing({}, all("header", "bearer"), all("query"), all("cookie")));
    await send(needing(all("bearer"), {}));
    expect(seen.map(({ url, headers }) => [url.split("=")[0], headers["x-key"], headers.cookie])).toEqual([
      ["/items?key", undefined, undefined],
      ["/items", undefined, undefined],
    ]);
  });

  test.each([
    [[all("header", "bearer")], "T_TOKEN."],
    [[all("basic"), all("bearer")], "T_LOGIN_PASSWORD (which may be empty), or T_TOKEN."],
    [[all("oauth")], "T_OAUTH_CLIENT_ID and T_OAUTH_CLIENT_SECRET (or a ready token in T_OAUTH)."],
    [[all("tls")], "T_CLIENT_CERT_FILE."],
  ])("a missing one is named, case %#", async (security, names) => {
    const { fail, seen } = await start(undefined, {
      credentials,
      variables: { KEY, TOKEN: " ", LOGIN_USERNAME: "ada" },
    });
    expect(await fail(needing(...security))).toMatchObject({
      errorCategory: "auth",
      message: `This call needs a credential that is not set: ${names}`,
    });
    expect(seen).toEqual([]);
  });

  test("a 401 names the variable that was used, or the one that would help", async () => {
    const { fail } = await start([{ status: 401 }], withKey);
    expect((await fail(needing(all("header")))).suggestion).toContain("check T_KEY");
    expect((await fail(needing(all("bearer"), {}))).suggestion).toContain("set T_TOKEN");
  });

  test("a caller's own replaces the server's, with no way back", async () => {
    const { send, fail, seen } = await start(undefined, withKey);
    const bringing = (key?: string) => scopeOf({ caller: { id: "ada", credential: async () => key } });
    await send(needing(all("header")), {}, bringing("hers"));
    expect((await fail(needing(all("header")), {}, bringing())).errorCategory).toBe("auth");
    expect((await fail(needing(all("header")), {}, bringing("a\r\nb: c"))).errorCategory).toBe("auth");
    expect(seen.map(({ headers }) => headers["x-key"])).toEqual(["token hers"]);
  });

  test("every variable is listed once", () => {
    const variables = listConnectionVariables({ prefix: "T", baseUrl: "/v1", credentials });
    expect(
      variables.map(
        ({ name, secret, required }) => `${name}${secret ? " secret" : ""}${required ? " required" : ""}`,
      ),
    ).toEqual([
      "T_BASE_URL required",
      "T_TOKEN_URL",
      "T_KEY secret",
      "T_TOKEN secret",
      "T_LOGIN_USERNAME",
      "T_LOGIN_PASSWORD secret",
      "T_OAUTH secret",
      "T_OAUTH_CLIENT_ID",
      "T_OAUTH_CLIENT_SECRET secret",
      "T_OAUTH_REFRESH_TOKEN secret",
    ]);
  });
});

describe("a URL from the API", () => {
  test("gets its credential back, once", async () => {
    const { send, seen } = await start(({ url }) => ({ json: { next: `${url}&page=2` } }), withKey);
    const target = endpoint("GET /{token}/items", { security: [all("query", "path")] });
    const { next } = (await send(target)).data as { next: string };
    expect(next).not.toContain("k3y");
    await send(target, {}, scopeOf(), { url: next });
    const encoded = encodeURIComponent(KEY);
    expect(seen[1]?.url).toBe(`/${encoded}/items?page=2&key=${encoded}`);
  });

  test("is refused on another origin", async () => {
    const other = await listen();
    const { fail } = await start(undefined, withKey);
    expect((await fail(needing(all("header")), {}, scopeOf(), { url: other.url })).message).toContain(
      "not followed",
    );
    expect(other.seen).toEqual([]);
  });
});

describe("redirects", () => {
  const to = (location: string, status = 302) => ({ status, headers: { location } });
  const posting = { ...WRITE, fields: { a: field("body", "a") } };

  test("keep the credentials on the same origin", async () => {
    const { send, seen } = await start([to("moved?x=1"), { json: 1 }], withKey);
    await send(needing(all("header", "query")));
    expect(seen[1]).toMatchObject({
      url: `/moved?x=1&key=${encodeURIComponent(KEY)}`,
      headers: { "x-key": `token ${KEY}` },
    });
  });

  test("carry none to another origin, nor back from it", async () => {
    const other = await listen(() => to(`${api.url}/back`));
    const api = await start(
      ({ url }) => (url === "/back" ? { status: 401 } : to(`${other.url}${url}&sig=1`)),
      withKey,
    );
    const target = {
      ...needing(all("header", "query", "cookie")),
      fields: { tenant: field("header", "X-Tenant") },
    };
    expect((await api.fail(target, { tenant: "acme" })).suggestion).toContain("T_BASE_URL");
    expect(other.seen[0]?.url).toBe("/items?sig=1");
    expect(JSON.stringify([other.seen, api.seen[1]])).not.toMatch(/k3y|acme/);
  });

  test.each([
    ["a write", posting, "not_applied"],
    ["a credential in the body", { ...posting, risk: "read", security: [all("body")] }, "not_applied"],
    ["a credential in the path", endpoint("GET /{token}", { security: [all("path")] }), "not_applied"],
  ] as const)("take %s to no other origin", async (_, target, outcome) => {
    const other = await listen();
    const { fail } = await start(({ url }) => to(other.url + url, 307), withKey);
    const failure = await fail(target as typeof posting);
    expect(failure.outcome).toBe(outcome);
    expect(JSON.stringify(failure)).not.toContain("k3y");
    expect(other.seen).toEqual([]);
  });

  test("a 307 repeats the write, and a 303 reads its result", async () => {
    const { send, seen } = await start([to("/b", 307), to("/c", 303), { json: 1 }]);
    await send(posting, { a: 1 });
    expect(seen.map(({ method, url, body }) => `${method} ${url} ${body}`)).toEqual([
      'POST /items {"a":1}',
      'POST /b {"a":1}',
      "GET /c ",
    ]);
  });

  test.each([[[to("/b", 301)]], [[to("/b", 303), { status: 404 }]], [[to("/b", 303), "reset" as const]]])(
    "a write whose redirect tells nothing stays in doubt, case %#",
    async (script) => {
      const { fail, seen } = await start(script);
      expect((await fail(WRITE)).outcome).toBe("unknown");
      expect(seen).toHaveLength(script.length);
    },
  );

  test.each(["/items", "file:///a", "http://"])("to %s come to an end", async (location) => {
    const { fail, seen } = await start([to(location)]);
    expect((await fail(READ)).message).toContain("not followed");
    expect(seen.length).toBeLessThanOrEqual(6);
  });
});

import { ClientCredentialsProvider, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { generateKeyPair, UnsecuredJWT } from "jose";
import { describe, expect, it } from "vitest";
import { bearer, connectHttp, createClient, LINES, rpc, send } from "./clients.js";
import { DESK_MANIFEST } from "./desk.js";
import { PUBLIC_KEY, startIssuer } from "./issuer.js";
import { deskProgram, serveDesk } from "./serve-desk.js";

const callOf = (name: string, input = {}) => rpc("tools/call", { name, arguments: input });
const OPEN = callOf("open_ticket", { title: "No" });

describe("a static token", () => {
  it("lets in only those who send it in the header", async () => {
    const { desk, url } = await serveDesk({ DESK_MCP_TOKEN: "a-long-token" });
    for (const headers of [{}, bearer("a-long-toke"), bearer(""), { authorization: "Basic a-long-token" }]) {
      expect(await send(`${url}?access_token=a-long-token`, headers, OPEN)).toMatchObject({
        status: 401,
        headers: { "www-authenticate": expect.stringMatching(/^Bearer /) },
      });
    }
    expect(desk.requests).toEqual([]);
    const client = await connectHttp(url, { headers: { authorization: "bearer a-long-token" } });
    expect((await client.call("get_ticket", { id: 1 })).data.id).toBe(1);
    expect(JSON.stringify(desk.requests)).not.toContain("a-long-token");
  });
});

async function serveWithIssuer(variables = {}, options = {}) {
  const issuer = await startIssuer();
  const served = await serveDesk({ DESK_MCP_ISSUER: issuer.url, ...variables }, options);
  const withClaims = async (claims) => bearer(await issuer.sign(served.url, claims));
  return { ...served, issuer, withClaims };
}

describe("OAuth", () => {
  it("leads a client with no token to the issuer", async () => {
    const { url, at, issuer } = await serveWithIssuer();
    const { status, headers } = await send(url);
    const scopes = "mcp:read mcp:write mcp:destructive mcp:all-tools mcp:toolset:triage mcp:toolset:billing";
    const metadataUrl = at("/.well-known/oauth-protected-resource/mcp");
    expect(status).toBe(401);
    expect(headers["www-authenticate"]).toBe(`Bearer scope="${scopes}", resource_metadata="${metadataUrl}"`);
    for (const place of [metadataUrl, at("/.well-known/oauth-protected-resource")]) {
      expect(await (await fetch(place)).json()).toMatchObject({
        resource: url,
        authorization_servers: [issuer.url],
        scopes_supported: scopes.split(" "),
      });
    }
  });

  it("is enough for the SDK's client to sign in by itself", async () => {
    const { url, issuer } = await serveWithIssuer();
    const authProvider = new ClientCredentialsProvider({
      clientId: "robot",
      clientSecret: "secret",
      expectedIssuer: issuer.url,
    });
    const client = createClient({});
    await client.connect(new StreamableHTTPClientTransport(new URL(url), { authProvider }));
    expect((await client.call("open_ticket", { title: "Signed in" })).data.title).toBe("Signed in");
  });

  it("refuses every token that is not its issuer's, for it, and in date", async () => {
    const { desk, url, issuer } = await serveWithIssuer();
    const now = Math.floor(Date.now() / 1000);
    const stranger = await generateKeyPair("ES256");
    const good = await issuer.sign(url);
    const [header, , signature] = good.split(".");
    const [, otherClaims] = (await issuer.sign(url, { sub: "ben" })).split(".");
    const tokens = {
      expired: await issuer.sign(url, { exp: now - 3600 }),
      justExpired: await issuer.sign(url, { exp: now - 1 }),
      endless: await issuer.sign(url, { exp: undefined }),
      early: await issuer.sign(url, { nbf: now + 3600 }),
      unsigned: new UnsecuredJWT(issuer.claimsFor(url)).encode(),
      otherKey: await issuer.sign(url, {}, stranger.privateKey),
      publicKeyAsSecret: await issuer.sign(url, {}, Buffer.from(JSON.stringify(PUBLIC_KEY)), "HS256"),
      altered: `${header}.${otherClaims}.${signature}`,
      otherAudience: await issuer.sign(desk.variables.DESK_BASE_URL),
      noAudience: await issuer.sign(url, { aud: undefined }),
      otherIssuer: await issuer.sign(url, { iss: `${issuer.url}2` }),
      noOne: await issuer.sign(url, { sub: undefined }),
      opaque: "abc",
    };
    for (const [kind, token] of Object.entries(tokens)) {
      expect(await send(url, bearer(token), OPEN), kind).toMatchObject({
        status: 401,
        headers: { "www-authenticate": expect.stringMatching(/error="invalid_token".*resource_metadata=/) },
      });
    }
    expect(desk.requests).toEqual([]);
    expect((await send(url, bearer(good), OPEN)).status).toBe(200);
    expect(desk.writes()).toEqual(["POST /tickets"]);
  });

  it("takes another audience, scope prefix and scope claim, and a client with no user", async () => {
    const { url, withClaims } = await serveWithIssuer({
      DESK_MCP_AUDIENCE: "desk",
      DESK_MCP_SCOPE_PREFIX: "desk.",
    });
    const claims = {
      sub: undefined,
      client_id: "robot",
      scope: undefined,
      scp: ["desk.read", "desk.all-tools"],
    };
    expect((await send(url, await withClaims({ ...claims, aud: ["other", "desk"] }))).status).toBe(200);
    expect((await send(url, await withClaims(claims))).status).toBe(401);
  });

  it("answers 503 while the issuer is down, and recovers", async () => {
    const { url, issuer, withClaims } = await serveWithIssuer();
    issuer.isDown = true;
    expect((await send(url, await withClaims({}))).status).toBe(503);
    issuer.isDown = false;
    expect((await send(url, await withClaims({}))).status).toBe(200);
  });
});

describe("scopes", () => {
  it.each([
    "",
    "openid profile",
    "mcp:read",
    "mcp:all-tools",
    "mcp:write mcp:toolset:constructor",
    "read all-tools",
  ])("open nothing with %j", async (scope) => {
    const { url, withClaims } = await serveWithIssuer();
    expect(await send(url, await withClaims({ scope }), rpc("tools/list"))).toMatchObject({
      status: 403,
      headers: { "www-authenticate": expect.stringContaining('error="insufficient_scope"') },
    });
  });

  it.each(LINES)("choose what a %s client is shown", async (line) => {
    const { url, withClaims } = await serveWithIssuer();
    const as = async (scope) => connectHttp(url, { line, headers: await withClaims({ scope }) });
    expect(await (await as("mcp:read mcp:all-tools")).toolNames()).toEqual([
      "list_tickets",
      "get_ticket",
      "read_tickets",
    ]);
    expect(await (await as("mcp:destructive mcp:all-tools")).toolNames()).toEqual(
      Object.keys(DESK_MANIFEST.tools),
    );
    const billing = await as("mcp:write mcp:toolset:billing");
    expect(await billing.toolNames()).toEqual(["get_ticket", "refund_ticket"]);
    expect((await billing.listResources()).resources).toEqual([]);
    await expect(billing.readResource({ uri: "desk://tickets" })).rejects.toThrow("no resource");
  });

  it.each([
    ["mcp:read mcp:toolset:triage", "my_refund_ticket", "mcp:write mcp:toolset:billing"],
    ["mcp:read mcp:toolset:billing", "my_list_tickets", "mcp:read mcp:toolset:triage"],
    ["mcp:read mcp:all-tools", "my_refund_ticket", "mcp:write mcp:all-tools"],
    ["mcp:write mcp:toolset:triage", "my_delete_ticket", "mcp:destructive mcp:all-tools"],
  ])("of %s are challenged for %s, alone or in a batch", async (scope, tool, needed) => {
    const { desk, url, withClaims } = await serveWithIssuer({ DESK_TOOL_PREFIX: "my_" });
    for (const body of [callOf(tool, { id: 1 }), [rpc("ping"), { ...callOf(tool, { id: 1 }), id: 2 }]]) {
      const { status, headers } = await send(url, await withClaims({ scope }), body);
      expect(status).toBe(403);
      expect(headers["www-authenticate"]).toMatch(/^Bearer error="insufficient_scope".*resource_metadata=/);
      expect(headers["www-authenticate"]).toContain(` scope="${needed}"`);
    }
    expect(desk.requests).toEqual([]);
  });

  it("are not asked for where none would help", async () => {
    const { desk, url, withClaims } = await serveWithIssuer({ DESK_READ_ONLY: "true" });
    expect(await send(url, await withClaims({}), OPEN)).toMatchObject({
      status: 200,
      text: expect.stringContaining("There is no tool called"),
    });
    expect(desk.requests).toEqual([]);
  });

  it("are of risk alone where the manifest has no toolsets", async () => {
    const { url, withClaims } = await serveWithIssuer({}, { serve: deskProgram({ toolsets: undefined }) });
    const names = await (
      await connectHttp(url, { headers: await withClaims({ scope: "mcp:write" }) })
    ).toolNames();
    expect(names).toEqual(Object.keys(DESK_MANIFEST.tools).filter((name) => name !== "delete_ticket"));
  });
});

import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { bearer, connectHttp, rpc, send } from "./clients.js";
import { serveDesk } from "./serve-desk.js";

const statusOf = async (...request: Parameters<typeof send>) => (await send(...request)).status;

describe("hosts and origins", () => {
  it("takes its own, and gives 403 to any other", async () => {
    const { url, at } = await serveDesk();
    const { port, origin } = new URL(url);
    expect(await statusOf(url, { origin })).toBe(200);
    expect(await statusOf(url, { host: `localhost:${port}`, origin: `http://localhost:${port}` })).toBe(200);
    for (const foreign of [
      "http://127.0.0.1:1",
      "https://other.example",
      `${origin}.other.example`,
      "null",
      "",
    ]) {
      expect(await statusOf(url, { origin: foreign }), foreign).toBe(403);
      expect(await statusOf(at("/health"), { origin: foreign }, "", "GET")).toBe(403);
    }
    expect(await send(url, { host: `rebound.example:${port}` })).toMatchObject({
      status: 403,
      text: expect.stringContaining("DESK_MCP_ALLOWED_HOSTS"),
    });
  });

  it("takes those that the operator names, with CORS for their pages", async () => {
    const { url, at } = await serveDesk({
      DESK_MCP_URL: "https://tools.example/desk/mcp",
      DESK_MCP_ALLOWED_HOSTS: "Desk.internal:8080, [fd00::1]",
      DESK_MCP_ALLOWED_ORIGINS: "https://app.example/",
      DESK_MCP_TOKEN: "a-long-token",
    });
    for (const host of ["tools.example", "desk.internal", "[fd00::1]:80"]) {
      expect(await statusOf(at("/desk/mcp"), { host, ...bearer("a-long-token") }), host).toBe(200);
    }
    const preflight = { origin: "https://app.example", "access-control-request-headers": "authorization" };
    expect(await send(url, preflight, "", "OPTIONS")).toMatchObject({
      status: 204,
      headers: {
        "access-control-allow-origin": "https://app.example",
        "access-control-allow-headers": "authorization",
      },
    });
    expect(await statusOf(url, { origin: "http://app.example" })).toBe(403);
  });
});

describe("requests", () => {
  it("keeps no session, and answers bad requests in JSON", async () => {
    const { url, at } = await serveDesk();
    const clientInfo = { name: "test", version: "1" };
    const opened = await send(
      url,
      {},
      rpc("initialize", { protocolVersion: "2025-03-26", capabilities: {}, clientInfo }),
    );
    expect(opened.text).toContain('"protocolVersion":"2025-03-26"');
    expect(opened.headers["mcp-session-id"]).toBeUndefined();
    for (const [answer, status, code] of [
      [await send(url, {}, "{"), 400, -32700],
      [await send(url, {}, ""), 400, -32700],
      [await send(url, {}, "null"), 400, -32600],
      [await send(url, { "content-type": "text/plain" }), 415, -32000],
      [await send(url, {}, "", "GET"), 405, -32000],
      [await send(at("/sse"), {}, "", "GET"), 404, -32000],
    ]) {
      expect([answer.status, JSON.parse(answer.text).error.code]).toEqual([status, code]);
    }
  });

  it("refuses a body past the limit, declared or streamed, and goes on", async () => {
    const { url } = await serveDesk({ DESK_MCP_MAX_BODY_BYTES: "1000" });
    const large = rpc("ping", { padding: "x".repeat(2_000_000) });
    expect(await statusOf(url, {}, large)).toBe(413);
    expect(await statusOf(url, { "transfer-encoding": "chunked" }, large)).toBe(413);
    expect(await statusOf(url)).toBe(200);
  });

  it("takes a body past the SDK's own limit where the operator allows it", async () => {
    const { url } = await serveDesk({ DESK_MCP_MAX_BODY_BYTES: "6000000" });
    expect(await statusOf(url, {}, rpc("ping", { padding: "x".repeat(5_000_000) }))).toBe(200);
  });

  it("limits the rate for each caller, batches and failed sign-ins included", async () => {
    vi.useFakeTimers({ toFake: ["Date"], now: 45_000 });
    onTestFinished(() => void vi.useRealTimers());
    const { url, at } = await serveDesk({
      DESK_MCP_REQUESTS_PER_MINUTE: "2",
      DESK_MCP_TOKEN: "ana, ben, cy",
    });
    const thrice = async (token) => [
      await statusOf(url, bearer(token)),
      await statusOf(url, bearer(token)),
      await statusOf(url, bearer(token)),
    ];
    expect(await thrice("ana")).toEqual([200, 200, 429]);
    expect((await send(url, bearer("ana"))).headers["retry-after"]).toBe("15");
    expect(await thrice("guess")).toEqual([401, 401, 429]);
    expect(await thrice("ben")).toEqual([200, 200, 429]);
    expect(
      await statusOf(
        url,
        bearer("cy"),
        [1, 2, 3].map((id) => ({ ...rpc("ping"), id })),
      ),
    ).toBe(429);
    expect(await statusOf(at("/health"), {}, "", "GET")).toBe(200);
  });

  it("tells its health to a probe with no token, under any host name", async () => {
    const { at } = await serveDesk({ DESK_MCP_TOKEN: "a-long-token" });
    expect(await send(at("/health"), { host: "replica-2:3000" }, "", "GET")).toMatchObject({
      status: 200,
      text: '{"status":"ok"}',
    });
  });

  it("lets no caller cancel another's call", async () => {
    const { desk, url } = await serveDesk({ DESK_MCP_TOKEN: "ana,ben" });
    const held = desk.hold();
    const call = send(url, bearer("ana"), rpc("tools/call", { name: "get_ticket", arguments: { id: 1 } }));
    const { release } = await held;
    const cancel = { jsonrpc: "2.0", method: "notifications/cancelled", params: { requestId: 1 } };
    expect(await statusOf(url, bearer("ben"), cancel)).toBe(202);
    release();
    expect((await call).text).toContain("Printer is jammed");
  });
});

describe("starting", () => {
  it.each([
    [{}, "0.0.0.0", /DESK_MCP_TOKEN.*DESK_MCP_ISSUER.*DESK_MCP_ALLOW_ANONYMOUS/],
    [{}, "::", /anyone could call/],
    [{}, "127.0.0.1.example", /anyone could call/],
    [{ DESK_MCP_ISSUER: "https://127.0.0.1:1" }, "0.0.0.0", /Set DESK_MCP_URL/],
    [{ DESK_MCP_ISSUER: "http://login.example" }, "127.0.0.1", /DESK_MCP_ISSUER is plain HTTP/],
    [{ DESK_MCP_ISSUER: "https://127.0.0.1:1", DESK_MCP_TOKEN: "x" }, "127.0.0.1", /not both/],
    [{ DESK_MCP_URL: "tools.example" }, "127.0.0.1", /DESK_MCP_URL is "tools.example"/],
    [{ DESK_MCP_ALLOWED_ORIGINS: "*" }, "127.0.0.1", /DESK_MCP_ALLOWED_ORIGINS holds "\*"/],
    [{ DESK_MCP_CREDENTIALS: "exchange" }, "127.0.0.1", /needs DESK_MCP_ISSUER/],
  ])("refuses %j on %s", async (variables, host, message) => {
    await expect(serveDesk(variables, { host })).rejects.toThrow(message);
  });

  it.each([{ DESK_MCP_TOKEN: "a-long-token" }, { DESK_MCP_ALLOW_ANONYMOUS: "true" }])(
    "binds every interface with %j",
    async (variables) => {
      const { url } = await serveDesk(variables, { host: "0.0.0.0" });
      expect(await statusOf(url.replace("0.0.0.0", "127.0.0.1"), bearer("a-long-token"))).toBe(200);
    },
  );

  it.runIf(process.platform === "linux")(
    "answers to the address that it is dialled on, and no other",
    async () => {
      const { url } = await serveDesk({ DESK_MCP_URL: "https://tools.example/mcp" }, { host: "127.0.0.2" });
      expect([await statusOf(url), await statusOf(url, { host: "127.0.0.3" })]).toEqual([200, 403]);
    },
  );

  it("says when the port is taken", async () => {
    const port = Number(new URL((await serveDesk()).url).port);
    await expect(serveDesk({}, { port })).rejects.toThrow("the port is in use");
  });
});

describe("stopping", () => {
  it("finishes the calls under way, takes no more, and waits for no idle client", async () => {
    const { desk, url, stop, stopped } = await serveDesk({ DESK_MCP_SHUTDOWN_MS: "600000" });
    const client = await connectHttp(url);
    const idle = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
    await once(idle, "connect");
    const held = desk.hold();
    const call = client.call("open_ticket", { title: "Last one" });
    const { release } = await held;
    stop();
    const [error] = await once(request(url, { agent: false }).end(), "error");
    expect(error.code).toBe("ECONNREFUSED");
    release();
    expect((await call).data.title).toBe("Last one");
    await stopped;
  });

  it("gives up on a call that outlasts the grace", async () => {
    const { desk, url, stop, stopped } = await serveDesk({ DESK_MCP_SHUTDOWN_MS: "1" });
    const held = desk.hold();
    const failed = expect((await connectHttp(url)).call("get_ticket", { id: 1 })).rejects.toThrow();
    await held;
    stop();
    await Promise.all([stopped, failed]);
  });
});

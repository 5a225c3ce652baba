import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { removeFolder, workspace } from "../../../support/generated.js";
import { bearer, connectHttp } from "./clients.js";
import { SERVER_KEY } from "./desk.js";
import { startIssuer } from "./issuer.js";
import { serveDesk } from "./serve-desk.js";

const MODES = {
  server: {},
  header: { DESK_MCP_CREDENTIALS: "header" },
  exchange: {
    DESK_MCP_CREDENTIALS: "exchange",
    DESK_MCP_EXCHANGE_CLIENT_ID: "desk server",
    DESK_MCP_EXCHANGE_CLIENT_SECRET: "s3cret:of/the-client",
    DESK_MCP_EXCHANGE_AUDIENCE: "desk-api",
  },
};

async function serveShared(mode: keyof typeof MODES, variables = {}) {
  const issuer = await startIssuer();
  const { desk, url } = await serveDesk({ DESK_MCP_ISSUER: issuer.url, ...MODES[mode], ...variables });
  const signIn = async (sub: string, headers: object = { "x-desk-api-key": `api-token-of-${sub}` }) => {
    const token = await issuer.sign(url, { sub });
    return Object.assign(await connectHttp(url, { headers: { ...bearer(token), ...headers } }), { token });
  };
  return { desk, url, issuer, signIn };
}

const titles = async (client) => ((await client.call("list_tickets")).data ?? []).map(({ title }) => title);
const follow = (client, hint) => client.call(hint.tool, hint.arguments);

describe.each(["header", "exchange"] as const)("with credentials by %s", (mode) => {
  it("two callers never see each other's data, cached or at the same time", async () => {
    const { desk, signIn } = await serveShared(mode);
    const [ana, ben] = [await signIn("ana"), await signIn("ben")];
    const { data } = await ana.call("open_ticket", { title: "Ana's" });
    await ben.call("open_ticket", { title: "Ben's" });
    for (let round = 0; round < 3; round++) {
      expect(await Promise.all([titles(ana), titles(ben)])).toEqual([["Ana's"], ["Ben's"]]);
    }
    expect(desk.requests.filter(({ line }) => line === "GET /tickets")).toHaveLength(2);
    expect((await ben.call("get_ticket", { id: data.id })).errorCategory).toBe("not_found");

    const sent = JSON.stringify(desk.requests);
    for (const secret of [ana.token, ben.token, SERVER_KEY]) expect(sent).not.toContain(secret);
  });

  it("hides the credential when the API echoes it, and audits by caller", async () => {
    const folder = workspace();
    onTestFinished(() => removeFolder(folder));
    const { signIn } = await serveShared(mode, { DESK_AUDIT_FILE: join(folder, "audit") });
    const { data } = await (await signIn("ana")).call("open_ticket", { title: "Ana's" });
    await (await signIn("ben")).call("open_ticket", { title: "Ben's" });
    expect(data.owner).toBe("[redacted]");
    const audit = readFileSync(join(folder, "audit"), "utf8");
    const callers = audit
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).caller.split("#")[0]);
    expect([...new Set(callers)]).toEqual(["user/ana", "user/ben"]);
    expect(audit).not.toContain("api-token-of");
  });
});

describe("with the server's credential", () => {
  it("one caller's confirmation is no good to another", async () => {
    const { desk, signIn } = await serveShared("server");
    const [ana, ben] = [await signIn("ana"), await signIn("ben")];
    const [confirmed] = (await ana.call("delete_ticket", { id: 1 })).next;
    expect((await follow(ben, confirmed)).isError).toBe(true);
    expect(desk.writes()).toEqual([]);
    // With a new token, as after a refresh.
    expect((await follow(await signIn("ana"), confirmed)).isError).toBeUndefined();
    expect(desk.writes()).toEqual(["DELETE /tickets/1"]);
    expect(desk.requests.map(({ headers }) => headers["x-key"])).toEqual(desk.requests.map(() => SERVER_KEY));
  });

  it("nor is a stopped workflow", async () => {
    const { desk, signIn } = await serveShared("server");
    desk.intercept = ({ line }) => (line.startsWith("PATCH") ? 409 : undefined);
    const ana = await signIn("ana");
    const stopped = await ana.call("open_and_date", { title: "Private" });
    const resume = stopped.next.find((hint) => hint.arguments.resume);
    desk.intercept = () => undefined;
    expect((await follow(await signIn("ben"), resume)).isError).toBe(true);
    expect(desk.writes()).toEqual(["POST /tickets", "PATCH /tickets/2"]);
    expect((await follow(ana, resume)).data.due).toBe("soon");
  });
});

describe("a credential in a header", () => {
  it("is asked for by name, and the server's own is never lent", async () => {
    const { desk, signIn } = await serveShared("header");
    expect(await (await signIn("ana", {})).call("list_tickets")).toMatchObject({
      errorCategory: "auth",
      suggestion: expect.stringContaining("x-desk-api-key"),
    });
    expect(desk.requests).toEqual([]);
  });

  it("cannot be the token for this server", async () => {
    const { desk, url } = await serveDesk({ ...MODES.header, DESK_MCP_TOKEN: "a-long-token" });
    const client = await connectHttp(url, {
      headers: { ...bearer("a-long-token"), "x-desk-api-key": "a-long-token" },
    });
    expect((await client.call("list_tickets")).message).toContain("never passed on");
    expect(desk.requests).toEqual([]);
  });

  it("keeps apart those who share a sign-in", async () => {
    const { desk, url } = await serveDesk(MODES.header);
    const withKey = (key) => connectHttp(url, { headers: { "x-desk-api-key": key } });
    const [confirmed] = (await (await withKey(SERVER_KEY)).call("delete_ticket", { id: 1 })).next;
    expect((await follow(await withKey("another-key"), confirmed)).isError).toBe(true);
    expect(desk.writes()).toEqual([]);
  });
});

describe("token exchange", () => {
  it("asks once for all of a caller's calls, as RFC 8693 says", async () => {
    const { issuer, signIn } = await serveShared("exchange");
    const ana = await signIn("ana");
    await Promise.all([1, 2, 3].map((id) => ana.call("get_ticket", { id })));
    await ana.call("list_tickets");
    expect(issuer.exchanges).toEqual([
      {
        grant_type: "urn:ietf:params:oauth:grant-type:token-exchange",
        subject_token: ana.token,
        subject_token_type: "urn:ietf:params:oauth:token-type:access_token",
        requested_token_type: "urn:ietf:params:oauth:token-type:access_token",
        audience: "desk-api",
        authorization: `Basic ${btoa("desk%20server:s3cret%3Aof%2Fthe-client")}`,
      },
    ]);
  });

  it.each([
    ["a refusal", (token) => [400, { error: "invalid_target", error_description: token }], "auth"],
    ["the same token", (token) => [200, { access_token: token }], "auth"],
    ["no token", () => [200, {}], "auth"],
    ["an outage", () => [502, {}], "transient"],
  ])("sends nothing to the API after %s, and tries again next time", async (_, exchange, errorCategory) => {
    const { desk, issuer, signIn } = await serveShared("exchange");
    const [ana, working] = [await signIn("ana"), issuer.exchange];
    issuer.exchange = exchange;
    const result = await ana.call("open_ticket", { title: "No" });
    expect(result).toMatchObject({ errorCategory, outcome: "not_applied" });
    expect(JSON.stringify(result)).not.toContain(ana.token);
    expect(desk.requests).toEqual([]);
    issuer.exchange = working;
    expect((await ana.call("open_ticket", { title: "Yes" })).data.title).toBe("Yes");
  });
});

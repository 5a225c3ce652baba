import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { type BuiltServer, buildServer, removeFolder, workspace } from "../../../support/generated.js";
import { MANIFEST, specWithScheme, startCommand } from "../../../support/login.js";
import { listen, type Scripted } from "../../http/harness.js";

let server: BuiltServer;
let home: string;
beforeAll(async () => {
  const flows = {
    authorizationCode: {
      authorizationUrl: "/authorize?tenant=1",
      tokenUrl: "/token",
      refreshUrl: "/refresh",
      scopes: {},
    },
  };
  server = await buildServer({ spec: specWithScheme("/", { type: "oauth2", flows }), manifest: MANIFEST });
});
afterAll(() => server?.remove());
beforeEach(() => {
  home = workspace();
  return () => removeFolder(home);
});

/** An API whose token endpoint gives `issued`, and which takes only the token `access-1`. */
async function startApi(issued: Scripted) {
  const api = await listen(({ url, headers }) => {
    if (url === "/token") return issued;
    if (url === "/refresh") return { status: 400, json: { error: "invalid_grant" } };
    return { status: headers.authorization === "Bearer access-1" ? 200 : 401, json: { name: "ada" } };
  });
  const cli = (args: string[], more = {}) =>
    startCommand([join(server.folder, "dist", "cli.js"), ...args], {
      HOME: home,
      USERPROFILE: home,
      NOTES_BASE_URL: api.url,
      ...more,
    });
  /** Plays the browser, which comes back with a code. */
  async function logIn() {
    const login = cli(["login", "--client-id", "app", "--no-browser"]);
    const asked = new URL(await login.pageUrl()).searchParams;
    await fetch(`${asked.get("redirect_uri")}?code=c1&state=${asked.get("state")}`);
    return { asked, ...(await login.ended) };
  }
  const callMe = async (more = {}) => JSON.parse((await cli(["me"], more).ended).stdout);
  return { ...api, cli, logIn, callMe };
}

test("login proves its code with PKCE, and takes a token response that bends the standard", async () => {
  const { logIn, callMe, seen } = await startApi({
    body: "access_token=access-1&token_type=user&id_token=junk",
  });
  const { asked, code } = await logIn();
  const verifier = new URLSearchParams(String(seen[0].body)).get("code_verifier") ?? "";
  expect(Object.fromEntries(asked)).toMatchObject({
    tenant: "1",
    scope: "notes",
    code_challenge: createHash("sha256").update(verifier).digest("base64url"),
  });
  expect([code, (await callMe()).data]).toEqual([0, { name: "ada" }]);
});

test("the tokens go to no other origin, and a token in a variable wins", async () => {
  const { logIn, callMe } = await startApi({ json: { access_token: "access-1" } });
  await logIn();
  const other = await listen();
  expect((await callMe({ NOTES_BASE_URL: other.url })).suggestion).toContain(
    "login` with the server's NOTES_BASE_URL",
  );
  expect(other.seen).toEqual([]);
  expect((await callMe({ NOTES_OAUTH: "stale-token" })).suggestion).toContain("unset the token and sign in");
});

test.each([
  ["no refresh token", {}, ["/token", "/me"]],
  ["a refused refresh token", { refresh_token: "refresh-1" }, ["/token", "/me", "/refresh"]],
])("an expired sign-in with %s asks for another", async (_, more, requests) => {
  const { logIn, callMe, seen } = await startApi({ json: { access_token: "access-0", ...more } });
  await logIn();
  expect((await callMe()).suggestion).toMatch(/sign in again by running `node .*cli.js login`/);
  expect(seen.map(({ url }) => url)).toEqual(requests);
});

test.skipIf(process.platform === "win32")("the page is opened with the program in BROWSER", async () => {
  const { cli } = await startApi({ json: { access_token: "access-1" } });
  const BROWSER = join(home, "a browser.cjs");
  const script = `const asked = new URL(process.argv[2]).searchParams;
    fetch(asked.get("redirect_uri") + "?code=c1&state=" + asked.get("state"));`;
  writeFileSync(BROWSER, `#!${process.execPath}\n${script}`, { mode: 0o755 });
  expect((await cli(["login", "--client-id=app"], { BROWSER }).ended).stdout).toContain("Signed in");
});

test("an error that comes with a 200 is reported", async () => {
  const { logIn } = await startApi({ json: { error: "bad_verification_code" } });
  expect(await logIn()).toMatchObject({ code: 1, stdout: expect.stringContaining("bad_verification_code") });
});

test.each([
  [[], {}, "NOTES_OAUTH_CLIENT_ID"],
  [["--client-id=app"], { NOTES_BASE_URL: "" }, "Set NOTES_BASE_URL"],
  [["--client-id=app", "--device"], {}, "No device authorization URL"],
  [["--client-id=app", "--redirect-uri=https://app.example.com/"], {}, "must be a loopback URL"],
  [["--client-id=app", "--issuer=/nowhere"], {}, "metadata cannot be read"],
  [["--client-id=app", "--issuer=file:///tmp"], {}, "is not an https:// URL"],
  [["--client-id=app", "--scheme=other"], {}, "--scheme: oauth"],
  [["--client-id=app"], { NOTES_TOKEN_FILE: "~/" }, "set NOTES_TOKEN_FILE"],
  [["--client"], {}, "Unknown option"],
])("login %j with %j says: %s", async (args, variables, message) => {
  const { cli } = await startApi(undefined);
  expect(await cli(["login", "--no-browser", ...args], variables).ended).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(message),
  });
});

test("help lists the commands and their flags", async () => {
  const { cli } = await startApi(undefined);
  expect((await cli(["--help"]).ended).stdout).toMatch(/^ +logout /m);
  expect((await cli(["login", "--help"]).ended).stdout).toContain("--redirect-uri <url>");
});

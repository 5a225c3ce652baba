import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import {
  BIN,
  type BuiltServer,
  buildCli,
  buildServer,
  removeFolder,
  workspace,
} from "../support/generated.js";
import { MANIFEST, specWithScheme, startCommand } from "../support/login.js";
import { launchBrowser } from "./browser.js";
import { startIssuer } from "./oidc-issuer.js";

let browser: Browser;
let issuer: Awaited<ReturnType<typeof startIssuer>>;
let server: BuiltServer;
let env: { HOME: string };

beforeAll(async () => {
  // The provider warns of each default that a production server should replace.
  for (const level of ["info", "warn"] as const) vi.spyOn(console, level).mockImplementation(() => {});
  [browser, issuer] = await Promise.all([launchBrowser(), startIssuer()]);
  const scheme = {
    type: "openIdConnect",
    openIdConnectUrl: `${issuer.url}/.well-known/openid-configuration`,
  };
  server = await buildServer({ spec: specWithScheme(`${issuer.url}/api`, scheme), manifest: MANIFEST });
});
afterAll(() => Promise.all([browser?.close(), issuer?.close(), server?.remove()]));
beforeEach(() => {
  env = { HOME: workspace() };
  issuer.grants.length = 0;
  issuer.revocations.length = 0;
  return () => removeFolder(env.HOME);
});

const cli = (...args: string[]) => startCommand([join(server.folder, "dist", "cli.js"), ...args], env);
const tokenFile = () => join(env.HOME, ".intentgen", "tokens.json");

async function open(url: string) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  // The provider's pages link to a web font.
  await page.route(
    ({ hostname }) => hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  await page.goto(url);
  return page;
}

async function signIn(page: Page, name: string) {
  await page.fill("[name=login]", name);
  await page.fill("[name=password]", "any");
  await page.getByRole("button", { name: "Sign-in" }).click();
  await page.getByRole("button", { name: "Continue" }).click();
}

async function logIn(name: string) {
  const login = cli("login", "--client-id", "public", "--no-browser");
  const page = await open(await login.pageUrl());
  await signIn(page, name);
  await page.getByText("You are signed in.").waitFor();
  expect(await login.ended).toMatchObject({ code: 0, stdout: expect.stringContaining(tokenFile()) });
}

test("a running server names the command, and follows a login, a second login and a logout", async () => {
  const { call } = await server.connect(env);
  const command = `node ${join(server.folder, "dist", "cli.js")} login`;
  expect((await call("me")).suggestion).toContain(command);

  await logIn("ada");
  expect(statSync(tokenFile()).mode & 0o777).toBe(0o600);
  expect((await call("me")).data).toMatchObject({
    name: "ada",
    scope: expect.stringContaining("notes"),
    echo: "[redacted]",
  });
  await logIn("bo");
  expect((await call("me")).data.name).toBe("bo");

  expect(await cli("logout").ended).toMatchObject({ code: 0, stderr: "" });
  expect([readFileSync(tokenFile(), "utf8"), issuer.revocations.length]).toEqual(["{}", 1]);
  expect((await call("me")).suggestion).toContain(command);
});

test("several processes rotate the refresh token once for each expiry", async () => {
  await logIn("ada");
  const servers = [await server.connect(env), await server.connect(env)];
  for (let round = 0; round < 3; round++) {
    const inShell = cli("me").ended.then(({ stdout }) => JSON.parse(stdout));
    const results = await Promise.all([inShell, ...servers.map(({ call }) => call("me"))]);
    expect(results.map(({ data }) => data?.name)).toEqual(["ada", "ada", "ada"]);
    issuer.expireTokens();
  }
  // The provider revokes the whole grant if a refresh token is used twice.
  expect([issuer.grants, issuer.revocations]).toEqual([
    ["authorization_code", "refresh_token", "refresh_token"],
    [],
  ]);
});

test("a redirect with a wrong state is refused, and the right one still works", async () => {
  const login = cli("login", "--client-id", "public", "--no-browser");
  const right = await login.pageUrl();
  const forged = await open(right.replace(/state=[^&]+/, "state=forged"));
  await signIn(forged, "eve");
  await forged.getByText("its state is wrong").waitFor();
  expect(issuer.grants).toEqual([]);

  await signIn(await open(right), "ada");
  expect(await login.ended).toMatchObject({ code: 0, stderr: expect.stringContaining("wrong state") });
  expect(JSON.parse((await cli("me").ended).stdout).data.name).toBe("ada");
});

test("a refusal saves nothing, and says why", async () => {
  const login = cli("login", "--client-id", "public", "--no-browser");
  const page = await open(await login.pageUrl());
  await page.getByText("Cancel").click();
  await page.getByText("You are not signed in.").waitFor();
  expect(await login.ended).toMatchObject({ code: 1, stdout: expect.stringContaining("access_denied") });
  expect(readFileSync(tokenFile(), "utf8")).toBe("{}");
});

test("the device flow signs in without a redirect", async () => {
  const login = cli("login", "--client-id", "public", "--device");
  const page = await open(await login.pageUrl());
  await page.fill("[name=user_code]", await login.waitFor(/[A-Z]{4}-[A-Z]{4}/));
  await page.getByRole("button", { name: "Continue" }).click();
  await page.getByText("Confirm Device").waitFor();
  await page.getByRole("button", { name: "Continue" }).click();
  await signIn(page, "ada");
  expect((await login.ended).code).toBe(0);
  expect(JSON.parse((await cli("me").ended).stdout).data.name).toBe("ada");
});

test("`intentgen login` signs in for `call`, from a spec's own URLs and with a client secret", async () => {
  const flow = {
    authorizationUrl: `${issuer.url}/auth`,
    tokenUrl: `${issuer.url}/token`,
    scopes: { offline_access: "" },
  };
  const spec = specWithScheme(`${issuer.url}/api`, { type: "oauth2", flows: { authorizationCode: flow } });
  const cwd = workspace({ "openapi.json": spec, "intentgen.yaml": { ...MANIFEST, spec: "openapi.json" } });
  onTestFinished(() => removeFolder(cwd));
  await buildCli();
  const callMe = async () => JSON.parse((await startCommand([BIN, "call", "me"], env, cwd).ended).stdout);
  expect((await callMe()).suggestion).toContain("`intentgen login`");
  expect(existsSync(tokenFile())).toBe(false);

  const client = { NOTES_OAUTH_CLIENT_ID: "private", NOTES_OAUTH_CLIENT_SECRET: "made-up-secret" };
  const args = [BIN, "login", "--no-browser", "--scope", "openid offline_access notes"];
  const login = startCommand(args, { ...env, ...client }, cwd);
  await signIn(await open(await login.pageUrl()), "ada");
  expect((await login.ended).code).toBe(0);
  expect((await callMe()).data.name).toBe("ada");
  issuer.expireTokens();
  expect((await callMe()).data.name).toBe("ada");
  expect((await startCommand([BIN, "logout"], env, cwd).ended).stdout).toContain("Signed out");
});

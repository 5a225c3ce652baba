import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { createMemoryStore } from "../../../src/runtime/store/memory.js";
import {
  clientFor,
  flakyStore,
  gate,
  listen,
  type Scripted,
  type Seen,
  type Setup,
  scopeOf,
  WRITE,
} from "./harness.js";

const TARGET = { ...WRITE, security: [{ oauth: ["a", "b"] }] };
const CLIENT = { OAUTH_CLIENT_ID: "my id", OAUTH_CLIENT_SECRET: "client-secret-1" };
const USER = { OAUTH_CLIENT_ID: "app", OAUTH_REFRESH_TOKEN: "refresh-0" };

/** An issuer whose refresh tokens work once, and an API that takes only its latest token and echoes it. */
async function world(before?: (seen: Seen) => Scripted | Promise<Scripted>) {
  let issued = 0;
  let valid = "";
  const issuer = await listen(async (seen) => {
    const refresh = new URLSearchParams(String(seen.body)).get("refresh_token");
    const special = await before?.(seen);
    if (special) return special;
    if (refresh && refresh !== `refresh-${issued}`) return { status: 400, json: { error: "invalid_grant" } };
    valid = `access-${++issued}`;
    return { json: { access_token: valid, expires_in: 3600, refresh_token: refresh && `refresh-${issued}` } };
  });
  const api = await listen(({ headers: { authorization } }) => ({
    status: authorization === `Bearer ${valid}` ? 200 : 401,
    json: { authorization },
  }));
  const credentials = {
    oauth: { type: "oauth2", clientCredentials: true, tokenUrl: "/unused", variable: "OAUTH" },
  } as const;
  const replica = (variables: Record<string, string>, setup?: Setup) =>
    clientFor(api.url, {
      credentials,
      variables: { TOKEN_URL: `${issuer.url}/token`, ...variables },
      ...setup,
    });
  const revoke = () => {
    valid = "";
  };
  return { issuer, api, replica, revoke };
}

test("one token serves all waiting calls, and one renewal too", async () => {
  const { issuer, replica, revoke } = await world();
  const { send } = replica(CLIENT);
  const burst = () => Promise.all(Array.from({ length: 8 }, () => send(TARGET)));
  expect((await burst())[0]?.data).toEqual({ authorization: "Bearer [redacted]" });
  expect(issuer.seen).toMatchObject([
    {
      url: "/token",
      headers: { authorization: `Basic ${btoa("my%20id:client-secret-1")}` },
      body: Buffer.from("grant_type=client_credentials&scope=a+b"),
    },
  ]);
  revoke();
  await burst();
  expect(issuer.seen).toHaveLength(2);
});

test("a token is renewed before it expires", async () => {
  const { issuer, api, replica } = await world();
  const { send } = replica(CLIENT);
  await send(TARGET);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3_590_000 });
  await send(TARGET).finally(vi.useRealTimers);
  expect([issuer.seen.length, api.seen.length]).toEqual([2, 2]);
});

test("a token that is refused again is an error, not a loop", async () => {
  const { issuer, replica } = await world(({ number }) => ({ json: { access_token: `useless-${number}` } }));
  const failure = await replica(CLIENT).fail(TARGET);
  expect(failure).toMatchObject({ errorCategory: "auth", outcome: "not_applied" });
  expect(JSON.stringify(failure)).not.toContain("useless");
  expect(issuer.seen).toHaveLength(2);
});

test("an issuer that wants the client in the body gets it there", async () => {
  const { issuer, replica } = await world(({ headers }) =>
    headers.authorization ? { status: 401 } : undefined,
  );
  await replica(CLIENT).send(TARGET);
  expect(String(issuer.seen[1]?.body)).toContain("client_id=my+id&client_secret=client-secret-1");
});

test("the issuer's refusal is explained without the secret, and its outage is retried", async () => {
  const refusing = await world(() => ({
    status: 401,
    json: { error: "invalid_client", error_description: "client-secret-1?" },
  }));
  expect(await refusing.replica(CLIENT).fail(TARGET)).toMatchObject({
    errorCategory: "auth",
    message: expect.stringContaining("invalid_client; [redacted]?"),
    suggestion: expect.stringContaining("T_OAUTH_CLIENT_SECRET"),
  });
  const flaky = await world(({ number }) => (number === 1 ? { status: 503 } : undefined));
  await flaky.replica(CLIENT).send(TARGET);
  expect(flaky.api.seen).toHaveLength(1);
});

test("a rotated refresh token is used next time, even with the store down", async () => {
  const { issuer, replica, revoke } = await world();
  const { send, logs } = replica({ ...USER, OAUTH: "expired-token" }, { store: flakyStore(() => true) });
  for (let round = 0; round < 3; round++) await send(TARGET).then(revoke);
  expect(issuer.seen.map(({ body }) => /refresh-\d/.exec(String(body))?.[0])).toEqual([
    "refresh-0",
    "refresh-1",
    "refresh-2",
  ]);
  expect(logs).toEqual([expect.stringContaining("T_TOKEN_FILE")]);
});

test("replicas spend a refresh token once between them", async () => {
  const { issuer, replica, revoke } = await world();
  const store = createMemoryStore();
  const replicas = [replica(USER, { store }), replica(USER, { store })];
  for (let round = 0; round < 2; round++)
    await Promise.all(replicas.map(({ send }) => send(TARGET))).then(revoke);
  expect(issuer.seen).toHaveLength(2);
});

test("a rotated refresh token outlives a restart, sealed", async () => {
  const folder = mkdtempSync(join(tmpdir(), "intentgen-tokens-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const variables = { ...USER, TOKEN_FILE: join(folder, "tokens.json") };
  const { replica, revoke } = await world();
  await replica(variables).send(TARGET).then(revoke);
  await replica(variables).send(TARGET);
  const [sealed] = Object.values<string>(JSON.parse(readFileSync(variables.TOKEN_FILE, "utf8")));
  expect(sealed + atob(sealed ?? "")).not.toMatch(/refresh-|access-/);
});

test("cancelling a call does not lose the renewal that it began", async () => {
  const { opened, open } = gate();
  const cancel = new AbortController();
  const { issuer, replica } = await world(() => {
    cancel.abort();
    return opened.then(() => undefined);
  });
  const { send, fail } = replica(USER);
  expect((await fail(TARGET, {}, scopeOf({ signal: cancel.signal }))).outcome).toBe("not_applied");
  open();
  await send(TARGET);
  expect(issuer.seen).toHaveLength(1);
});

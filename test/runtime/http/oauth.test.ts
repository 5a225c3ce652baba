import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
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

let home: string;
beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), "intentgen-home-"));
  for (const name of ["HOME", "USERPROFILE"]) vi.stubEnv(name, home);
  return () => {
    vi.unstubAllEnvs();
    rmSync(home, { recursive: true });
  };
});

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
  expect(logs).toEqual([]);
});

test.each(["store", "token file"])("processes that share a %s spend a refresh token once", async (shared) => {
  const { issuer, replica, revoke } = await world();
  const store = shared === "store" ? createMemoryStore() : undefined;
  const replicas = ["a", "b", "c"].map((name) =>
    replica({ ...USER, ...(store && { TOKEN_FILE: `~/${name}` }) }, { store }),
  );
  for (let round = 0; round < 2; round++)
    await Promise.all(replicas.map(({ send }) => send(TARGET))).then(revoke);
  expect(issuer.seen).toHaveLength(2);
});

test.each([
  [{}, ".intentgen/tokens.json"],
  [{ TOKEN_FILE: "~/new/folder/tokens.json" }, "new/folder/tokens.json"],
])("with %j, a rotated refresh token outlives a restart in %s, sealed", async (setting, path) => {
  const { replica, revoke } = await world();
  await replica({ ...USER, ...setting })
    .send(TARGET)
    .then(revoke);
  await replica({ ...USER, ...setting }).send(TARGET);
  const [sealed] = Object.values<string>(JSON.parse(readFileSync(join(home, path), "utf8")));
  expect(sealed + atob(sealed ?? "")).not.toMatch(/refresh-|access-/);
  expect(readdirSync(join(home, path, ".."))).toEqual(["tokens.json"]);
  if (process.platform !== "win32") expect(statSync(join(home, path)).mode & 0o777).toBe(0o600);
});

test.each(["~/notes/tokens.json", "~/notes", "~/"])(
  "the unusable token file %s spends no token",
  async (TOKEN_FILE) => {
    writeFileSync(join(home, "notes"), "Not JSON.");
    const { issuer, replica } = await world();
    expect((await replica({ ...USER, TOKEN_FILE }).fail(TARGET)).suggestion).toContain("T_TOKEN_FILE");
    expect([issuer.seen, readFileSync(join(home, "notes"), "utf8")]).toEqual([[], "Not JSON."]);
  },
);

test("with no writable home, the call goes on and warns that the new token is not saved", async () => {
  writeFileSync(join(home, ".intentgen"), "");
  const { replica } = await world();
  const scope = scopeOf();
  await replica(USER).send(TARGET, {}, scope);
  expect(scope.warnings).toEqual([expect.stringContaining("T_TOKEN_FILE")]);
});

test("the lock of a process that died is taken over", async () => {
  const lock = join(home, ".intentgen", "tokens.json.lock");
  mkdirSync(lock, { recursive: true });
  utimesSync(lock, 0, 0);
  const { issuer, replica } = await world();
  await Promise.all([replica(USER).send(TARGET), replica(USER).send(TARGET)]);
  expect(issuer.seen).toHaveLength(1);
});

test("closing waits for a renewal, so the next process has its tokens", async () => {
  const { opened, open } = gate();
  const cancel = new AbortController();
  const { issuer, replica } = await world(() => {
    cancel.abort();
    return opened.then(() => undefined);
  });
  const { client, fail } = replica(USER);
  await fail(TARGET, {}, scopeOf({ signal: cancel.signal }));
  const closed = client.close();
  open();
  await closed;
  await replica(USER).send(TARGET);
  expect(issuer.seen).toHaveLength(1);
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
